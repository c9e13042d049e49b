"""Draw the tests' pictures and clips into a folder, with what Python reads in them.

prepare.js runs it, with web/bench and tests/support on the path.
"""

import json
import sys
from pathlib import Path

import cv2
import numpy as np
from clips import write_clip
from labels import VALUES, label
from PIL import Image

import edgeocr
import faces
import pictures
from drawn_sets import write_dev_sets

SIGN = ["Platform seven", "Trains to London", "Total 12.50"]
MARKUP = "<b>Open daily</b>"


def draw(folder):
    def save(name, image):
        cv2.imwrite(str(folder / f"{name}.png"), image)
        sizes[name] = image.shape[1::-1]
        (folder / f"{name}.bgr").write_bytes(image.tobytes())

    sizes = {}
    sign = pictures.coloured(
        pictures.page([(30, 30 + 52 * at, text) for at, text in enumerate(SIGN)], (320, 200))
    )
    save("sign", sign)
    save("word", pictures.coloured(pictures.lines("Harbour", margin=6)))
    save("markup", pictures.coloured(faces.lines(MARKUP, "DejaVuSans", 40)))
    save("serials", pictures.coloured(faces.lines(["SN482917", "SN730554"], "DejaVuSans", 32)))
    for kind in "iban", "card":
        save(kind, label(kind, 0))
    for name, image in ("sign", sign), ("sideways", np.rot90(sign)):
        (folder / f"{name}.i420").write_bytes(cv2.cvtColor(image, cv2.COLOR_BGR2YUV_I420).tobytes())
    exif = Image.Exif()
    exif[274] = 6  # to be turned clockwise
    Image.fromarray(np.rot90(sign[..., ::-1])).save(folder / "turned.jpg", quality=95, exif=exif)

    items = [(340, 150, SIGN[0]), (340, 340, VALUES["iban"][0]), (340, 520, SIGN[1])]
    scene = pictures.coloured(faces.page(items, (1280, 720), "DejaVuSans", 38))
    write_clip(folder / "camera.y4m", [scene], frames_each=10, rate=5)

    (folder / "dev").mkdir()
    write_dev_sets(folder / "dev")
    result = edgeocr.Reader(threads=1).read(sign)
    match = result.find(r"to Lon")[0]
    facts = {"version": edgeocr.__version__, "sizes": sizes, "sign": result.to_dict()}
    facts["match"] = {name: getattr(match, name) for name in ("text", "quad", "box", "confidence")}
    (folder / "python.json").write_text(json.dumps(facts))


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
