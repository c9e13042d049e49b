"""How many true cuts the `hog` scorer's over-segmentation finds on synthetic lines."""

# Brief run: --count 10 --fonts {fonts}

import argparse
from pathlib import Path

import numpy as np

from edgeocr._reader import MODELS
from edgeocr_export.hog.segmenter import cut_recall
from edgeocr_export.synth.fonts import FONT_FOLDERS, load_fonts
from edgeocr_export.synth.strips import StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.score.hog import HogScorer

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--model", type=Path, default=MODELS / "hog")
parser.add_argument("--run", type=Path, default=Path("runs"), help="where rendered glyphs are kept")
parser.add_argument("--fonts", type=Path, nargs="+", default=FONT_FOLDERS)
parser.add_argument("--count", type=int, default=1000, help="lines")
args = parser.parse_args()

maker = StripMaker(Typesetter(load_fonts(args.run, args.fonts, unseen=True), Texts()))
rng = np.random.default_rng(12345)
lines = [line for line in (maker.sample(rng) for _ in range(args.count)) if line.text]
recall, cuts = cut_recall(lines, HogScorer(Bundle.open(args.model)).segments)
print(f"{recall:.1%} of true cuts found on {len(lines)} lines, with {cuts:.2f} cuts for each")
