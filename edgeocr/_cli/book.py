"""One searchable PDF, from the pages of one or more files."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Self

from edgeocr._bulk.versions import stamp_of
from edgeocr._cli.options import complain
from edgeocr._cli.origin import Origin, note_origin
from edgeocr._cli.pages import Pages
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import replacing
from edgeocr_runtime.pdf.document import PdfWriter


class Book:
    """Each PDF and each run of pictures waits as a temporary file. Pictures need no extra."""

    def __init__(self) -> None:
        self._folder = TemporaryDirectory(prefix="edgeocr-")
        self._parts: list[Path] = []
        self._pictures: tuple[IO[bytes], PdfWriter] | None = None  # the part that is growing
        self._signed: list[str] = []
        self._is_copy = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._folder:
            if self._pictures:
                self._pictures[0].close()

    def add(self, name: str, pages: Pages) -> None:
        if pages.layers:
            self._add_pdf(name, pages)
        for result, sheet, turns in pages.sheets:
            if not self._pictures:
                file = self._new_part()
                self._pictures = file, PdfWriter(file)
            self._pictures[1].add(result, sheet, turns)

    def save(self, path: Path, origin: Origin) -> None:
        self._end_pictures()
        is_copy = self._is_copy and len(self._parts) == 1
        with replacing(path.resolve()) as file:
            if len(self._parts) == 1:
                with self._parts[0].open("rb") as part:
                    shutil.copyfileobj(part, file)
            else:
                from edgeocr_runtime.pdf.editing import join

                join(self._parts, file)
            if not is_copy:
                note_origin(file, origin)
        for name in self._signed * (not is_copy):
            complain(f"warning: {name} is signed, and {path} cannot keep its digital signature")

    def _add_pdf(self, name: str, pages: Pages) -> None:
        from edgeocr_runtime.pdf.editing import add_layers

        if pages.content is None and stamp_of(name) != pages.stamp:
            raise InputError("the file changed while it was being read")
        self._end_pictures()
        with self._new_part() as file:
            saved = add_layers(pages.content or Path(name), pages.layers, file)
        self._signed += [name] * saved.was_signed
        self._is_copy = saved.is_copy

    def _new_part(self) -> IO[bytes]:
        self._parts.append(Path(self._folder.name, f"{len(self._parts)}.pdf"))
        return self._parts[-1].open("wb")

    def _end_pictures(self) -> None:
        if self._pictures:
            (file, writer), self._pictures = self._pictures, None
            with file:
                writer.finish()
