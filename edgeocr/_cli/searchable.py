"""The file that `--pdf` writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from edgeocr._bulk.sources import identity
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import replacing
from edgeocr_runtime.pdf.objects import HEADER
from edgeocr_runtime.pdf.writer import PdfWriter


def without_output(out: Path, names: list[str], named: list[str]) -> list[str]:
    """The images to read. A search may have found what an earlier run wrote to `out`."""
    if out.suffix.lower() != ".pdf" or out.is_dir():
        raise InputError(f"--pdf takes the name of a .pdf file to write, not {out}")
    own = identity(str(out))
    others = [name for name in names if identity(name) != own]
    if len(others) < len(names) and (own in map(identity, named) or not _is_ours(out)):
        raise InputError(f"--pdf would replace {out}, which is to be read: give another name")
    return others


@contextmanager
def writing(out: Path) -> Iterator[PdfWriter]:
    with replacing(out.resolve()) as file:
        writer = PdfWriter(file)
        yield writer
        writer.finish()


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(HEADER)) == HEADER
