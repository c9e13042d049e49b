"""Measure searchable PDFs. It needs Linux, Poppler, qpdf and the extra `pdf`.

python benchmarks/pdf.py fidelity [PDF...] [--pages N]
    Whether Poppler draws the same pixels before and after, qpdf passes the file, and how it grows.
python benchmarks/pdf.py skew [IMAGE...] [--degrees 0 2 -2]
    The share of three-word phrases that `pdftotext` gives whole, on pages turned by that much.
python benchmarks/pdf.py memory [--pages 20 200] [--lines 40]
    Peak memory of the command, on scans of A4 JPEGs at 200 dpi, each with other text.

Without files, the first two draw a page of their own.
"""

# Brief run: fidelity
# Brief run: skew --degrees 2
# Brief run: memory --pages 1 2 --lines 1

import argparse
import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr
from edgeocr._cli import main as command
from edgeocr_runtime.frame.frame import load_with_original
from edgeocr_runtime.pdf.document import PdfWriter
from edgeocr_runtime.pdf.sheet import sheet_of

SIZE, DPI, DRAWN_DPI = (1654, 2339), 200, 72
WORDS = "the harbour bakery opens early and sells fresh bread to sailors from every port".split()  # noqa: SIM905
RUN = """
import sys
from edgeocr._cli import coldstart, main
status = main(sys.argv[1:])
print(coldstart._peak_megabytes(), file=sys.stderr)
sys.exit(status)
"""


def output_of(*arguments: object) -> bytes:
    return subprocess.run(list(map(str, arguments)), capture_output=True, check=True).stdout


def write_scan(path: Path, pages: int, lines: int) -> Path:
    """Returns the picture of its last page."""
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
            writer.add(edgeocr.Result((), SIZE), sheet_of(*load_with_original(jpeg)))
        writer.finish()
    return jpeg


def drawn(pdf: Path, folder: Path, most: int | None) -> list[bytes]:
    """A digest of each page, or of `most` that are spread evenly."""
    count = int(output_of("qpdf", "--warning-exit-0", "--show-npages", pdf))
    spread = np.unique(np.linspace(1, count, most or count).round().astype(int))
    for first, last in [(page, page) for page in spread] if most else [(1, count)]:
        output_of("pdftoppm", "-r", DRAWN_DPI, "-f", first, "-l", last, pdf, folder / "page")
    digests = []
    for path in sorted(folder.glob("page-*")):
        digests.append(hashlib.sha256(path.read_bytes()).digest())
        path.unlink()
    return digests


def fidelity(args: argparse.Namespace, folder: Path) -> None:
    if not args.files:
        write_scan(folder / "scan.pdf", 1, 5)
    for number, source in enumerate(args.files or [folder / "scan.pdf"]):
        out = folder / str(number) / source.name
        if command([str(source), "--pdf", f"{out.parent}/", "--threads", "1"]):
            sys.exit(1)
        before, after = (drawn(pdf, folder, args.pages) for pdf in (source, out))
        same = sum(a == b for a, b in zip(before, after, strict=True))
        check = subprocess.run(["qpdf", "--check", out], capture_output=True).returncode
        words = [len(output_of("pdftotext", pdf, "-").split()) for pdf in (source, out)]
        print(
            f"{source.name}: {same} of {len(before)} pages the same, "
            f"qpdf {'fails' if check else 'passes'}, {source.stat().st_size:,} to "
            f"{out.stat().st_size:,} bytes, {words[0]:,} to {words[1]:,} words",
            flush=True,
        )


def skew(args: argparse.Namespace, folder: Path) -> None:
    reader, pdf = edgeocr.Reader(threads=1), folder / "out.pdf"
    files = args.files or [write_scan(folder / "scan.pdf", 1, 10)]
    for degrees in args.degrees:
        whole: dict[str, list[bool]] = {"line": [], "block": []}
        for file in files:
            page = Image.open(file).convert("L").rotate(degrees, Image.BICUBIC, fillcolor=255)
            result = reader.read(page)
            pdf.write_bytes(result.to_pdf(page))
            found = f" {' '.join(output_of('pdftotext', pdf, '-').decode().split())} "
            for kind, parts in (("line", result.lines), ("block", result.blocks)):
                for words in (part.text.split() for part in parts):
                    phrases = zip(words, words[1:], words[2:], strict=False)
                    whole[kind] += [f" {' '.join(phrase)} " in found for phrase in phrases]
        shares = (f"{np.mean(own):.1%} of {len(own):,} within a {k}" for k, own in whole.items())
        print(f"{degrees:g} degrees: {', '.join(shares)}", flush=True)


def memory(args: argparse.Namespace, folder: Path) -> None:
    scan, out, peaks = folder / "scan.pdf", folder / "out.pdf", []
    for pages in args.pages:
        write_scan(scan, pages, args.lines)
        arguments = [sys.executable, "-c", RUN, scan, "--pdf", out, "--threads", "1"]
        done = subprocess.run(arguments, capture_output=True, text=True, check=True)
        peaks.append(float(done.stderr.split()[-1]))
        sizes = f"{scan.stat().st_size / 1e6:.1f} MB in, {out.stat().st_size / 1e6:.1f} MB out"
        print(f"{pages} pages, {sizes}: peak {peaks[-1]:.0f} MB", flush=True)
    print(f"ratio {peaks[-1] / peaks[0]:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(required=True)
    own = {}
    for measure in (fidelity, skew, memory):
        own[measure] = commands.add_parser(measure.__name__)
        own[measure].set_defaults(measure=measure)
    own[fidelity].add_argument("files", nargs="*", type=Path)
    own[fidelity].add_argument("--pages", type=int, help="to compare in each file (all)")
    own[skew].add_argument("files", nargs="*", type=Path)
    own[skew].add_argument("--degrees", type=float, nargs="+", default=[0, 2, -2])
    own[memory].add_argument("--pages", type=int, nargs=2, default=[20, 200])
    own[memory].add_argument("--lines", type=int, default=40, help="on each page")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        args.measure(args, Path(scratch))
