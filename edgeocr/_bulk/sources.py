"""From files, folders and globs to the names of images."""

import glob
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from edgeocr_runtime.frame.kinds import is_url

IMAGE_SUFFIXES = frozenset(
    f".{suffix}"
    for suffix in (
        *("jpg", "jpeg", "jpe", "jfif", "png", "webp", "tif", "tiff", "bmp", "gif"),
        *("pbm", "pgm", "ppm", "pnm", "jp2", "j2k", "avif", "heic", "heif", "hif", "pdf"),
    )
)
STANDARD_INPUT = "-"
_MOST_KINDS_NAMED = 8


def find_images(
    arguments: Iterable[str], report: Callable[[str], None], own: Path | None = None
) -> tuple[list[str], list[str]]:
    """The images, and the other files that lie among them.

    A file that is named counts whatever its suffix. `own` is a folder of our own output.
    """
    names: list[str] = []
    others: dict[str, None] = {}
    seen: set[str] = set()
    for argument in arguments:
        if argument == STANDARD_INPUT or not _needs_searching(argument):
            names.append(argument)
            seen.add(identity(argument))
            continue
        # Windows shells leave globs to the program.
        roots = [argument] if Path(argument).is_dir() else glob.glob(argument, recursive=True)  # noqa: PTH207
        files = [name for root in sorted(roots) for name in _files_under(root, report, own)]
        found = list(filter(_is_image, files))
        others |= {identity(name): None for name in files if not _is_image(name)}
        if not found:
            report(f"{argument}: no image was found")
        for name in found:
            if (key := identity(name)) not in seen:
                seen.add(key)
                names.append(name)
    return names, [path for path in others if path not in seen]


def skipped_note(paths: list[str]) -> str:
    kinds = Counter(Path(path).suffix.lower() or "with no suffix" for path in paths)
    counts = [f"{count:,} {kind}" for kind, count in kinds.most_common(_MOST_KINDS_NAMED)]
    counts += ["and others"] * (len(kinds) > len(counts))
    files = (
        "1 file that is not an image"
        if len(paths) == 1
        else f"{len(paths):,} files that are not images"
    )
    return f"skipped {files}: {', '.join(counts)}"


def identity(name: str) -> str:
    """The same for every way to spell one file's path."""
    return os.path.realpath(name)


def searched_folder(argument: str) -> str:
    """The deepest that holds all that an argument names, as an absolute path."""
    path = Path(argument)
    if not _needs_searching(argument):
        path = path.parent
    while not path.is_dir() and path != path.parent:  # a glob
        path = path.parent
    return os.path.abspath(path)  # noqa: PTH100


def _needs_searching(argument: str) -> bool:
    is_glob = any(mark in argument for mark in "*?[") and not os.path.lexists(argument)
    return (is_glob and not is_url(argument)) or os.path.isdir(argument)  # noqa: PTH112


def _files_under(root: str, report: Callable[[str], None], own: Path | None) -> Iterator[str]:
    """Hidden files are left out: macOS keeps `._photo.jpg` beside `photo.jpg`."""
    if not Path(root).is_dir():
        yield from [root] * (not Path(root).name.startswith("."))
        return
    visited = {identity(str(own))} - {identity(root)} if own else set()
    for folder, subfolders, files in os.walk(
        root, onerror=lambda error: report(f"{error.filename}: {error.strerror}"), followlinks=True
    ):
        if identity(folder) in visited:  # as where a link leads back up
            subfolders.clear()
            continue
        visited.add(identity(folder))
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield from (str(Path(folder, name)) for name in sorted(files) if name[0] != ".")


def _is_image(name: str) -> bool:
    return Path(name).suffix.lower() in IMAGE_SUFFIXES
