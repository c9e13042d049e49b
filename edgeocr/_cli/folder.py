"""A folder with a searchable PDF for each input."""

import hashlib
import os
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from edgeocr._bulk.sources import identity, searched_folder
from edgeocr._bulk.versions import digest_of
from edgeocr._cli.book import Book
from edgeocr._cli.origin import Origin, origin_of
from edgeocr._cli.pages import Pages
from edgeocr_runtime.errors import InputError


class Folder:
    """It mirrors the inputs' folders. Each output says what it was made from, so runs resume."""

    def __init__(self, out: Path, names: list[str], named: list[str], job: str) -> None:
        self._job = job
        try:
            root = Path(os.path.commonpath([searched_folder(argument) for argument in named]))
        except ValueError:
            raise InputError("--pdf takes files from one drive at a time for a folder") from None
        self._targets = _targets(out, root, _without_outputs(out, root, names, named))
        inputs = set(map(identity, self._targets))
        for target in self._targets.values():
            if identity(str(target)) in inputs:
                raise InputError(
                    f"--pdf would replace {target}, which is to be read: give another folder"
                )

    def unread(self, report: Callable[[str, Exception], None]) -> tuple[list[str], int]:
        """The files to read, and how many an earlier run has done."""
        names, done, claimed = [], 0, set()
        for name, target in self._targets.items():
            try:
                if target in claimed:
                    raise InputError(f"another file is written to {target}")
                claimed.add(target)
                if self._is_done(name, target):
                    done += 1
                else:
                    names.append(name)
            except (InputError, OSError) as error:
                report(name, error)
        return names, done

    def save(self, name: str, pages: Pages) -> None:
        with Book() as book:
            book.add(name, pages)
            target = self._targets[name]
            book.save(target, Origin(self._job, pages.digest, _place(name, target)))

    def _is_done(self, name: str, target: Path) -> bool:
        if not os.path.lexists(target):
            return False
        origin, digest = origin_of(target), digest_of(Path(name))
        if (
            origin
            and origin.job
            and (origin.content == digest or origin.place == _place(name, target))
        ):
            return (origin.job, origin.content) == (self._job, digest)
        if digest and digest_of(target) == digest:  # as a signed file that gained nothing
            return False
        raise InputError(f"{target} was not made from it, or was edited since: move that away")


def _without_outputs(out: Path, root: Path, names: list[str], named: list[str]) -> list[str]:
    """A search may have found what an earlier run wrote."""
    real, given = out.resolve(), set(named)
    has_only_outputs = root.resolve() in real.parents and not any(
        Path(identity(argument)).is_relative_to(real) for argument in named
    )

    def is_output(name: str) -> bool:
        if name in given or not Path(identity(name)).is_relative_to(real):
            return False
        return has_only_outputs or bool((origin := origin_of(Path(name))) and origin.job)

    return [name for name in names if not is_output(name)]


def _targets(out: Path, root: Path, names: list[str]) -> dict[str, Path]:
    """`a.jpg` gives `a.pdf`, or `a.jpg.pdf` if another file has that stem."""
    paths = {name: out / os.path.relpath(name, root) for name in names}
    stems = Counter((path.parent, path.stem.casefold()) for path in paths.values())
    for name, path in paths.items():
        if path.suffix.lower() != ".pdf":
            is_alone = stems[path.parent, path.stem.casefold()] == 1
            paths[name] = path.parent / f"{path.stem if is_alone else path.name}.pdf"
    return paths


def _place(name: str, target: Path) -> str:
    """It tells a file that has changed from another of the same name, without giving paths away."""
    path = Path(name).absolute()
    if path.drive == target.absolute().drive:
        path = Path(os.path.relpath(path, target.parent))
    return hashlib.sha256(os.fsencode(path.as_posix())).hexdigest()[:12]
