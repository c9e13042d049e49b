"""What a read returns."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.frame import Source, load
from edgeocr_runtime.result import jsonfile, search
from edgeocr_runtime.result.cells import tables_of
from edgeocr_runtime.result.model import Page, Table, Word


@dataclass(frozen=True, slots=True)
class Result(Page):
    """The `lines` of a frame of some `size`, whether they are `complete`, and the `timings`."""

    @property
    def text(self) -> str:
        return "\n".join([line.text for line in self.lines])

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple([word for line in self.lines for word in line.words])

    @property
    def tables(self) -> tuple[Table, ...]:
        """In reading order. They are found on first use."""
        return tables_of(self)

    def to_text(self, layout: bool = False) -> str:
        """With `layout`, spaces and blank lines keep the columns and indents of the page."""
        from edgeocr_runtime.result.spaced import spaced_text

        return spaced_text(self) if layout else self.text

    def find(self, pattern: str | re.Pattern[str]) -> tuple[search.Match, ...]:
        """Each match of a regular expression inside a line, in reading order."""
        return search.find(self.lines, pattern)

    def to_dict(self) -> dict[str, Any]:
        """What `to_json` writes, as dictionaries, lists, strings and numbers."""
        return jsonfile.document(self)

    def to_json(self) -> str:
        return jsonfile.dumps(self)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Result":
        return jsonfile.loads(text, cls)

    def to_tsv(self) -> str:
        """In Tesseract's columns."""
        from edgeocr_runtime.result.table import tsv  # here, so that reading starts sooner

        return tsv([self])

    def to_hocr(self) -> str:
        from edgeocr_runtime.result.markup import hocr

        return hocr([self])

    def to_alto(self) -> str:
        from edgeocr_runtime.result.markup import alto

        return alto([self])

    def to_pdf(self, frame: Source, rotation: int = 0) -> bytes:
        """The frame that was read as a PDF page, with invisible text over each word."""
        from edgeocr_runtime.pdf.writer import searchable_pdf

        return searchable_pdf(self, frame, rotation)

    def draw(self, frame: Source, rotation: int = 0) -> NDArray[np.uint8]:
        """An upright BGR copy of the frame that was read, with the readings on it."""
        from edgeocr_runtime.result.picture import draw

        return draw(self, load(frame, rotation))
