"""Peak memory of the command line on a scanned PDF of 20 pages, and on one of 200.

python benchmarks/pdf.py [--lines 40] [FLAG...]

The pages are A4 JPEGs at 200 dpi, each with other text. Each run writes a searchable PDF, with
any further flags, in a process of its own. It needs Linux, and the extra `pdf`.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from edgeocr import Result
from edgeocr_runtime.pdf.sheet import sheet_of
from edgeocr_runtime.pdf.writer import PdfWriter

SIZE, DPI = (1654, 2339), 200
WORDS = "the harbour bakery opens early and sells fresh bread to sailors from every port".split()  # noqa: SIM905
RUN = """
import sys
from edgeocr._cli import coldstart, main
status = main(sys.argv[1:])
print(coldstart._peak_megabytes(), file=sys.stderr)
sys.exit(status)
"""


def write_scan(path: Path, pages: int, lines: int) -> None:
    rng, font, jpeg = np.random.default_rng(0), ImageFont.load_default(32), path.with_suffix(".jpg")
    paper = Image.fromarray(rng.integers(232, 250, SIZE[::-1], np.uint8))
    with path.open("wb") as file:
        writer = PdfWriter(file)
        for _ in range(pages):
            page = paper.copy()
            for row in range(lines):
                text = " ".join(rng.choice(WORDS, 12))
                ImageDraw.Draw(page).text((150, 150 + 50 * row), text, 20, font)
            page.save(jpeg, dpi=(DPI, DPI))
            writer.add(Result((), SIZE), sheet_of(jpeg))
        writer.finish()


def measure(lines: int, flags: list[str]) -> None:
    peaks = []
    with tempfile.TemporaryDirectory() as folder:
        scan, out = Path(folder, "scan.pdf"), Path(folder, "out.pdf")
        for pages in (20, 200):
            write_scan(scan, pages, lines)
            command = [sys.executable, "-c", RUN, scan, "--pdf", out, "--threads", "1", *flags]
            done = subprocess.run(command, capture_output=True, text=True, check=True)
            peaks.append(float(done.stderr.split()[-1]))
            sizes = f"{scan.stat().st_size / 1e6:.1f} MB in, {out.stat().st_size / 1e6:.1f} MB out"
            print(f"{pages} pages, {sizes}: peak {peaks[-1]:.0f} MB", flush=True)
    print(f"ratio {peaks[1] / peaks[0]:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=40, help="on each page")
    args, flags = parser.parse_known_args()
    measure(args.lines, flags)
