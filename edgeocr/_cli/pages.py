"""What a worker does with one file."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.sources import identity
from edgeocr._cli.drawings import encode
from edgeocr_runtime.constraints.wordlist import read_entries
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Frame
from edgeocr_runtime.result import jsonfile
from edgeocr_runtime.result.result import Result


@dataclass(slots=True)
class Pages:
    shown: list[str] = field(default_factory=list)  # each page's text or JSON
    results: list[Result] = field(default_factory=list)  # instead, for a whole document
    drawings: list[bytes] = field(default_factory=list)
    complete: bool = True
    error: InputError | None = None  # the pages before a damaged one are still read


@dataclass(frozen=True, slots=True)
class ReadPages:
    recipe: ReaderRecipe
    options: dict[str, Any]
    word_lists: dict[str, str]  # from `pack_words`
    format: str | None
    drawing_suffix: str | None
    journal_job: str | None = None
    path: str = ""  # the image's identity where the run was started

    def of(self, name: str) -> "ReadPages":
        return replace(self, path=identity(name))

    def __call__(self, name: str, source: bytes | Path) -> Pages:
        reader, pages, results = self.recipe.reader(), Pages(), []
        options = dict(self.options)
        options.update((name, _unpacked(words)) for name, words in self.word_lists.items())
        try:
            for frame in Frame.pages(source):
                results.append(reader.read(frame, **options))
                if self.drawing_suffix:
                    picture = results[-1].draw(frame, self.options["rotation"])
                    pages.drawings.append(encode(picture, self.drawing_suffix))
        except InputError as error:
            pages.error = error
        pages.complete = all(result.complete for result in results)
        if self.format == "json":
            origin: dict[str, str | int] = {"image": name}
            if self.journal_job:
                origin |= {"path": self.path, "pages": len(results), "job": self.journal_job}
            if pages.error:
                origin["error"] = str(pages.error)
            pages.shown = [jsonfile.dumps(r, **origin, page=n) for n, r in enumerate(results, 1)]
        elif self.format:
            pages.results = results
        else:
            pages.shown = [result.text for result in results]
        return pages


def pack_words(path: Path) -> str:
    """A cluster cannot see the file, and one string is far quicker to send than a list."""
    return "\n".join(read_entries(path))


@lru_cache(2)
def _unpacked(words: str) -> tuple[str, ...]:
    return tuple(words.split("\n"))
