"""What `--pdf` writes: one file for all pages, or a folder with a file for each input."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from edgeocr._bulk.lock import locked
from edgeocr._bulk.sources import identity
from edgeocr._cli.book import Book
from edgeocr._cli.folder import Folder
from edgeocr._cli.options import Problems, complain
from edgeocr._cli.origin import Origin, origin_of
from edgeocr._cli.pages import Pages
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import check_writable


@dataclass(slots=True)
class Output:
    path: Path
    destination: Book | Folder
    problems: Problems
    unread: list[str]
    earlier: int = 0  # files that another run has done
    earlier_layers: int = 0  # pages

    def add(self, name: str, pages: Pages) -> None:
        if pages.error:
            return
        try:
            if isinstance(self.destination, Folder):
                self.destination.save(name, pages)
            elif not self.problems.count:
                self.destination.add(name, pages)
        except (InputError, OSError) as error:
            self.problems.report_image(name, error)
        self.earlier_layers += pages.earlier_layers

    def finish(self) -> None:
        if isinstance(self.destination, Book):
            if self.problems.count or not self.unread:
                raise InputError(f"{self.path} is not written, as it would lack pages")
            self.destination.save(self.path, Origin())
        if count := self.earlier_layers:
            pages = "1 page keeps its" if count == 1 else f"{count:,} pages keep their"
            complain(f"{pages} earlier text layer: --redo replaces it")


@contextmanager
def output(args: Namespace, names: list[str], job: str, problems: Problems) -> Iterator[Output]:
    path = Path(args.pdf)
    if args.to_folder:
        folder = Folder(path, names, args.images, job)
        path.mkdir(parents=True, exist_ok=True)
        with locked(path, path / ".edgeocr.lock"):
            yield Output(path, folder, problems, *folder.unread(problems.report_image))
    else:
        names = _without_output(path, names, args.images)
        check_writable(path.resolve())
        with Book() as book:
            yield Output(path, book, problems, names)


def is_folder(out: str) -> bool:
    path = Path(out)
    if path.is_dir() or (not path.exists() and (out.endswith(("/", os.sep)) or not path.suffix)):
        return True
    if path.suffix.lower() != ".pdf":
        raise InputError(f"--pdf takes a .pdf file or a folder/ to write, not {out}")
    return False


def _without_output(out: Path, names: list[str], named: list[str]) -> list[str]:
    """The images to read. A search may have found what an earlier run wrote to the file `out`."""
    own = identity(str(out))
    others = [name for name in names if identity(name) != own]
    if len(others) < len(names) and (own in map(identity, named) or origin_of(out) is None):
        raise InputError(f"--pdf would replace {out}, which is to be read: give another name")
    return others
