"""A comment at the end of each PDF that we write, by which a later run knows it."""

import os
import re
from pathlib import Path
from typing import IO, NamedTuple

from edgeocr_runtime.pdf.objects import HEADER

_TAIL = 512  # bytes
# Any program that edits the file drops the comment, or appends to it.
_COMMENT = re.compile(rb"\n%edgeocr 1(?: (\w+) (\w+) (\w+))?\nstartxref\n\d+\n%%EOF\n\Z")


class Origin(NamedTuple):
    """Digests. They are empty for a file that was not written into a folder."""

    job: str = ""
    content: str = ""  # of the input
    place: str = ""  # of the input's path, from the output


def note_origin(file: IO[bytes], origin: Origin) -> None:
    """In a finished PDF. No offset points past the place where it goes."""
    start = file.seek(max(file.seek(0, os.SEEK_END) - _TAIL, 0))
    before, keyword, after = file.read().rpartition(b"startxref")
    file.seek(start + len(before))
    file.write(" ".join(["%edgeocr 1", *filter(None, origin)]).encode() + b"\n" + keyword + after)


def origin_of(path: Path) -> Origin | None:
    """None for a file that is not ours, or no longer."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        head = file.read(len(HEADER))
        file.seek(max(file.seek(0, os.SEEK_END) - _TAIL, 0))
        found = _COMMENT.search(file.read())
    if found:
        return Origin(*(part.decode() for part in found.groups(b"")))
    return Origin() if head == HEADER else None  # as release 0.2 wrote them
