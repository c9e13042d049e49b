"""Run `edgeocr-export label` on scenes that are labelled by line, and check what it keeps.

python benchmarks/label.py data/train/scenes-receipts OUT

The command gets each photo's text, and no boxes. A crop is right if its text, case aside, is that
of the labelled line which it overlaps most.
"""

# Brief run: {dev}/receipts {out}/crops

import json
import sys
import tempfile
from pathlib import Path

from edgeocr_export.cli import main
from edgeocr_export.data.labels import read_scenes
from edgeocr_export.tuning.scoring import overlap
from edgeocr_runtime.alphabet import plain


def measure(folder: Path, out: Path) -> None:
    lines = {
        scene.path.name: [region for region in scene.regions if not region.ignore]
        for scene in read_scenes(folder)
    }
    with tempfile.TemporaryDirectory() as texts:
        for name, regions in lines.items():
            text = "\n".join(region.text for region in regions)
            Path(texts, name).with_suffix(".txt").write_text(text, "utf-8")
        if main(["label", str(folder), "--text", texts, "--out", str(out)]):
            sys.exit(1)
    kept = right = 0
    for record in map(json.loads, (out / "sources.jsonl").read_text().splitlines()):
        for crop in record["crops"]:
            regions = lines[Path(record["image"]).name]
            shares = [overlap(crop["quad"], region) for region in regions]
            truth = plain(regions[shares.index(max(shares))].text) if max(shares) > 0.5 else ""
            kept += 1
            right += truth.casefold() == crop["text"].casefold()
    total = sum(map(len, lines.values()))
    print(f"kept {kept:,} of {total:,} lines ({kept / total:.1%}); {right / kept:.2%} are right")


if __name__ == "__main__":
    measure(Path(sys.argv[1]), Path(sys.argv[2]))
