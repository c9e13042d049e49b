"""How often a `Scanner` gives the right value, a wrong one or none, on drawn labels and clips.

python benchmarks/scanner.py stills data/dev/no-text      # a third have one misprinted digit
python benchmarks/scanner.py clips data/dev/no-text
python benchmarks/scanner.py passports data/dev/no-text   # whole pages, small and any way up
python benchmarks/scanner.py plates data/dev/plates       # real photos, by a pattern
python benchmarks/scanner.py false data/dev/scenes data/dev/pages data/dev/no-text

The labels are in fonts that training leaves out, but machine-readable zones are in OCR-B.
"""

# Brief run: stills {dev}/scenes --count 6 --fonts {fonts}
# Brief run: clips {dev}/scenes --count 1 --frames 16 --fonts {fonts}
# Brief run: passports {dev}/scenes --count 1 --fonts {fonts}
# Brief run: plates {dev}/plates --count 1
# Brief run: false {dev}/scenes --count 1

import argparse
import json
import re
from collections import Counter, defaultdict
from pathlib import Path
from time import process_time

import cv2
import numpy as np
from scan_pictures import Camera, Fonts, draw_label, draw_passport
from scan_values import MAKERS, SERIAL_PATTERN, misprinted, serial

import edgeocr
from edgeocr_export.synth.fonts import FONT_FOLDERS, HELD_OUT

OCR_B = Path("/usr/share/fonts/opentype/ocr-b/OCRB.otf")  # Debian's fonts-ocr-b
PLATE_PATTERN = "[A-Z0-9]{5,8}"
_HAIRLINE = re.compile("thin|extralight", re.I)


def pictures_in(folders):
    return [
        p for folder in folders for p in sorted(folder.iterdir()) if p.suffix in (".jpg", ".png")
    ]


def fonts_in(folders, ocr_b):
    paths = sorted(path for folder in folders for path in folder.rglob("*.[ot]tf"))
    unseen = [p for p in paths if HELD_OUT.search(p.stem) and not _HAIRLINE.search(p.stem)]
    if not unseen:
        raise SystemExit(
            "none of the fonts that training leaves out was found: install fonts-tuffy"
        )
    if not ocr_b.exists():
        print(f"{ocr_b} is missing, so zones are drawn in the other fonts")
    return Fonts(unseen, ocr_b if ocr_b.exists() else None)


def stills(args, reader, camera, fonts):
    """All kinds are on, so a value of another kind counts as wrong too."""
    scanner, counts = edgeocr.Scanner(list(MAKERS), reader=reader), defaultdict(Counter)
    kinds, count, draw, shoot = args.kinds, 2000, draw_label, camera.still
    if args.measure == "passports":
        kinds, count, draw, shoot = ["mrz"], 300, draw_passport, camera.document
    for index in range(args.count or count):
        rng, kind = np.random.default_rng([args.seed, index]), kinds[index % len(kinds)]
        valid = index // len(kinds) % 3 < 2
        value = MAKERS[kind](rng) if valid else misprinted(rng, kind)
        picture = shoot(rng, draw(rng, value, fonts))
        texts = [scan.text for scan in scanner.read(picture)]
        found = valid and value.text in texts
        counts[kind].update(
            valid=valid, found=found, misprinted=not valid, wrong=len(texts) - found
        )
        if args.failures and texts != [value.text] * valid:
            cv2.imwrite(str(args.failures / f"{index}-{kind}.png"), picture)
            print(index, "valid" if valid else "misprinted", repr(value.text), texts)
    for kind, own in {**counts, "all": sum(counts.values(), Counter())}.items():
        print(
            f"{kind:10} {own['found'] / max(own['valid'], 1):6.1%} of {own['valid']} valid found; "
            f"{own['wrong']} wrong, with {own['misprinted']} misprinted"
        )


def clips(args, reader, camera, fonts):
    """Each has a scanner of its own kind, or of a pattern, and is timed against a `Stream`."""
    makers = [*(MAKERS[kind] for kind in args.kinds), serial]
    count, once, wrong, delays, seconds = args.count or 200, 0, 0, [], Counter()
    for index in range(count):
        rng = np.random.default_rng([args.seed, index])
        value = makers[index % len(makers)](rng)
        wanted = {"pattern": SERIAL_PATTERN} if value.kind == "pattern" else {"kinds": value.kind}
        updates = {"scanner": edgeocr.Scanner(**wanted, reader=reader).update}
        if index % args.time_every == 0:
            updates["stream"] = edgeocr.Stream(reader).update
        fired, legible = [], 0
        for frame, is_legible in camera.clip(rng, draw_label(rng, value, fonts), args.frames):
            legible += is_legible
            for name, update in updates.items():
                start, found = process_time(), update(frame)
                seconds[name] += (process_time() - start) * ("stream" in updates)
                fired += [(scan.text, legible) for scan in found] if name == "scanner" else []
        texts = [text for text, _ in fired]
        once, wrong = once + (texts == [value.text]), wrong + len(texts) - texts.count(value.text)
        delays += [delay for text, delay in fired[:1] if text == value.text]
        if args.failures and texts != [value.text]:
            cv2.imwrite(str(args.failures / f"clip-{index}-{value.kind}.png"), frame)
            print(index, repr(value.text), fired)
    print(f"{once / count:.1%} of {count} clips gave the right value once; {wrong} wrong values")
    median, late = np.percentile(delays or [np.nan], [50, 90])
    print(
        f"fired with legible frame {median:.0f} at the median, and {late:.0f} at the 90th centile"
    )
    print(f"{seconds['scanner'] / seconds['stream']:.2f} times the CPU time of a Stream")


def plates(args, reader):
    """Only a scan on the labelled plate counts. As in the labels, O and 0 are one."""
    has_digit, counts, folder = re.compile(r"\d").search, Counter(), args.folders[0]
    scanner = edgeocr.Scanner(pattern=PLATE_PATTERN, check=has_digit, reader=reader)
    for line in (folder / "labels.jsonl").read_text("utf-8").splitlines()[: args.count]:
        label = json.loads(line)
        for plate in label["words"]:
            outline, right = np.float32(plate["points"]), plate["text"].replace("O", "0")
            texts = [
                scan.text.replace("O", "0")
                for scan in scanner.read(folder / label["image"])
                if cv2.pointPolygonTest(outline, np.mean(scan.quad, axis=0).tolist(), False) > 0
            ]
            counts.update(plates=1, right=right in texts, wrong=bool(texts) and right not in texts)
            if args.failures and right not in texts:
                print(label["image"], plate["text"], texts)
    print("{right} right and {wrong} wrong of {plates} plates".format_map(counts))


def false_scans(args, reader):
    scanner, paths = edgeocr.Scanner(list(MAKERS), reader=reader), pictures_in(args.folders)
    paths = paths[: args.count]
    scans = [(path, scan) for path in paths for scan in scanner.read(path)]
    for path, scan in scans:
        print(path, scan)
    print(f"{len(scans)} scans in {len(paths)} pictures")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("measure", choices=["stills", "passports", "clips", "plates", "false"])
    parser.add_argument("folders", type=Path, nargs="+", help="of photos")
    parser.add_argument("--model", default="default")
    parser.add_argument("--kinds", nargs="+", choices=list(MAKERS), default=list(MAKERS))
    parser.add_argument("--count", type=int, help="by default, 2,000 stills or 200 clips")
    parser.add_argument("--frames", type=int, default=30, help="of a clip")
    parser.add_argument("--time-every", type=int, default=1, help="run a Stream on every nth clip")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--fonts", type=Path, nargs="+", default=FONT_FOLDERS)
    parser.add_argument("--ocr-b", type=Path, default=OCR_B)
    parser.add_argument("--failures", type=Path, help="a folder, for the pictures that go wrong")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    reader = edgeocr.Reader(args.model, threads=1)
    if args.measure in ("false", "plates"):
        return (plates if args.measure == "plates" else false_scans)(args, reader)
    if args.failures:
        args.failures.mkdir(parents=True, exist_ok=True)
    camera = Camera(np.random.default_rng(args.seed), pictures_in(args.folders))
    measure = clips if args.measure == "clips" else stills
    return measure(args, reader, camera, fonts_in(args.fonts, args.ocr_b))


if __name__ == "__main__":
    main()
