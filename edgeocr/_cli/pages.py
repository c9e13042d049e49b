"""What a worker does with one file."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.sources import identity
from edgeocr._bulk.spool import Spool
from edgeocr._bulk.versions import digest_of, stamp_of
from edgeocr._cli.drawings import encode
from edgeocr._cli.shown import as_json, as_plain_text
from edgeocr_runtime.constraints.wordfile import read_entries
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Frame
from edgeocr_runtime.pdf.sheet import Sheet, sheet_of
from edgeocr_runtime.result.result import Result


@dataclass(slots=True)
class Pages:
    shown: Spool[str] = field(default_factory=Spool)  # each page's text or JSON
    results: Spool[Result] = field(default_factory=Spool)  # for a whole document
    drawings: Spool[bytes] = field(default_factory=Spool)
    sheets: Spool[Sheet] = field(default_factory=Spool)
    first_text: str = ""
    complete: bool = True
    error: InputError | None = None  # the pages before a damaged one are still read


@dataclass(frozen=True, slots=True)
class ReadPages:
    recipe: ReaderRecipe
    options: dict[str, Any]
    word_lists: dict[str, str]  # from `pack_words`
    format: str | None
    find: re.Pattern[str] | None
    drawing_suffix: str | None
    for_pdf: bool
    journal_job: str | None
    path: str = ""  # the image's identity where the run was started
    stamp: str = ""  # likewise, and from before it is read

    def of(self, name: str) -> "ReadPages":
        return replace(self, path=identity(name), stamp=stamp_of(name))

    def __call__(self, name: str, source: bytes | Path) -> Pages:
        digest = digest_of(source) if self.journal_job else ""
        pages = self._read(source)
        if self.format == "json":
            origin: dict[str, str | int] = {"image": name}
            if self.journal_job:
                origin |= {"path": self.path, "pages": len(pages.results), "job": self.journal_job}
                origin |= {"stamp": self.stamp, "sha256": digest}
            if pages.error:
                origin["error"] = str(pages.error)
            numbered = enumerate(pages.results, 1)
            pages.shown = Spool(as_json(r, self.find, **origin, page=n) for n, r in numbered)
        elif not self.format:
            pages.shown = Spool(as_plain_text(result, self.find) for result in pages.results)
        if self.format in ("json", None) and not self.for_pdf:
            pages.results = Spool()  # they are slow to send
        return pages

    def _read(self, source: bytes | Path) -> Pages:
        reader, pages, rotation = self.recipe.reader(), Pages(), self.options["rotation"]
        options = dict(self.options)
        options.update((name, _unpacked(words)) for name, words in self.word_lists.items())
        try:
            for frame in Frame.pages(source):
                result = reader.read(frame, **options)
                if not pages.results:
                    pages.first_text = result.text
                pages.results.append(result)
                pages.complete &= result.complete
                if self.for_pdf:
                    pages.sheets.append(sheet_of(frame, rotation))
                if self.drawing_suffix:
                    pages.drawings.append(encode(result.draw(frame, rotation), self.drawing_suffix))
        except InputError as error:
            pages.error = error
        return pages


def pack_words(path: Path) -> str:
    """A cluster cannot see the file, and one string is far quicker to send than a list."""
    return "\n".join(read_entries(path))


@lru_cache(2)
def _unpacked(words: str) -> tuple[str, ...]:
    return tuple(words.split("\n"))
