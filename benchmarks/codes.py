"""What the language terms cost on text that no language predicts: random codes and prices.

python benchmarks/codes.py

The strips are synthetic, with the training generator's degradations, in fonts left out of training.
"""

# Brief run: --count 20 --fonts {fonts}

import argparse
from pathlib import Path

import edgeocr
from edgeocr_export.evaluation.crops import score_crops
from edgeocr_export.synth.fonts import FONT_FOLDERS, load_fonts
from edgeocr_export.tuning.cases import code_or_price, synthetic

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run", type=Path, default=Path("runs"), help="keeps rendered glyphs")
    parser.add_argument("--count", type=int, default=4000)
    parser.add_argument("--fonts", type=Path, nargs="+", default=FONT_FOLDERS)
    args = parser.parse_args()
    fonts = load_fonts(args.run, args.fonts, unseen=True)
    crops = list(synthetic(fonts, code_or_price, args.count, seed=7))
    for language in ("en", None):
        score = score_crops(edgeocr.Reader(language=language), crops)
        print(f"language={language}: {score.summary()}")
