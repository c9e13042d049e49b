"""`edgeocr binarize CROP OUT`"""

from pathlib import Path

import cv2
import numpy as np

from edgeocr._binarize import METHODS, binarize
from edgeocr._cli.parser import Parser
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole


def main(arguments: list[str]) -> int:
    parser = Parser(prog="edgeocr binarize", description="Save a crop as black text on white.")
    parser.add_argument("crop", type=Path)
    parser.add_argument("out", type=Path, help="a .png file")
    parser.add_argument("--method", choices=METHODS, default="mrf")
    args = parser.parse_args(arguments)
    if args.out.suffix.lower() != ".png" or args.out.resolve() == args.crop.resolve():
        raise InputError(f"the mask needs a .png file of its own, not {args.out}")
    picture = np.where(binarize(args.crop, args.method), np.uint8(0), np.uint8(255))
    write_whole(args.out, cv2.imencode(".png", picture)[1].tobytes())
    return 0
