"""A tiny, drawn stand-in for the dev sets, with their folders and formats."""

import json
import struct

import cv2
import numpy as np
from PIL import ImageFont

import pictures

CROPS = {
    "words": ["Harbour", "STATION", "coffee", "Exit"],
    "meters": ["004298"],
    "plate-crops": ["KT24XPH"],
}
SCENES = {
    "scenes": [["Harbour Bakery", "Open until 18:00"], ["Platform 27", "Trains to London"]],
    "receipts": [["Wholemeal bread 2.40", "Orange juice 3.15", "Total 5.55"]],
    "plates": [["KT24XPH"]],
    **{
        name: [["The ferry leaves at 9:45", "and carries 320 people"]]
        for name in ("scans", "pages", "page-photos", "screens")
    },
    "no-text": [[]],
}
MESSAGES = {
    "de": "Datei nicht gefunden",
    "es": "archivo no encontrado",
    "fr": "fichier introuvable",
    "it": "archivio non trovato",
    "pt": "arquivo não encontrado",
}
_HEIGHT = 28


def write_dev_sets(root):
    for name in *CROPS, *SCENES, "faults", "masks":
        (root / name).mkdir()
    for name, texts in CROPS.items():
        write_crops(root / name / "labels.tsv", texts, "{}\t{}\n")
    write_crops(root / "faults" / "expected.tsv", ["-18.75", "Room 4"], "{0}\t{1}\t{1}\n", 30)
    for name, scenes in SCENES.items():
        suffix = "png" if name in ("pages", "screens") else "jpg"
        paths = [root / name / f"{number:03}.{suffix}" for number in range(len(scenes))]
        rows = [json.dumps(scene) + "\n" for scene in map(write_scene, paths, scenes)]
        (root / name / "labels.jsonl").write_text("".join(rows))
    mask = pictures.lines("Market", margin=6)
    cv2.imwrite(str(root / "masks" / "000.mask.png"), mask)
    cv2.imwrite(str(root / "masks" / "000.png"), pictures.coloured(mask))
    for code, text in MESSAGES.items():
        write_catalog(root / "locale" / code / "LC_MESSAGES" / "coreutils.mo", "missing", text)


def write_crops(labels, texts, row, margin=4):
    for number, text in enumerate(texts):
        cv2.imwrite(str(labels.with_name(f"{number:03}.png")), pictures.lines(text, margin=margin))
    labels.write_text("".join(row.format(f"{n:03}.png", text) for n, text in enumerate(texts)))


def write_scene(path, texts):
    """Return its labels: by line for a receipt, and otherwise by word."""
    font, words = ImageFont.load_default(_HEIGHT), []
    items = [(30, 40 + 56 * row, text) for row, text in enumerate(texts)]
    for x, y, text in items:
        for word in [text] if path.parent.name == "receipts" else text.split():
            left, top, right, bottom = np.add(font.getbbox(word), (x, y, x, y)).tolist()
            points = [[left, top], [right, top], [right, bottom], [left, bottom]]
            words.append({"points": points, "text": word, "ignore": False})
            x += font.getlength(word + " ")
    shading = cv2.resize(np.random.default_rng(0).uniform(0.8, 1, (4, 6)), (400, 240))
    cv2.imwrite(str(path), pictures.coloured(pictures.page(items, (400, 240), _HEIGHT) * shading))
    return {"image": path.name, "source": path.parent.name, "words": words}


def write_catalog(path, original, translated):
    """A gettext .mo file of one message, after the header that names its encoding."""
    strings = [b"", original.encode(), b"Content-Type: text/plain; charset=UTF-8"]
    strings.append(translated.encode())
    table, offset = b"", 28 + 8 * len(strings)
    for string in strings:
        table, offset = table + struct.pack("<2I", len(string), offset), offset + len(string) + 1
    path.parent.mkdir(parents=True)
    header = struct.pack("<7I", 0x950412DE, 0, 2, 28, 44, 0, 0)
    path.write_bytes(header + table + b"\0".join(strings) + b"\0")
