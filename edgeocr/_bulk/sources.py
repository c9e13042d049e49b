"""From files, folders and globs to the names of images."""

import glob
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

IMAGE_SUFFIXES = frozenset(
    f".{suffix}"
    for suffix in (
        *("jpg", "jpeg", "jpe", "jfif", "png", "webp", "tif", "tiff", "bmp", "gif"),
        *("pbm", "pgm", "ppm", "pnm", "jp2", "j2k", "avif", "heic", "heif"),
    )
)
STANDARD_INPUT = "-"


def find_images(
    arguments: Iterable[str], report: Callable[[str], None], skipped: Path | None = None
) -> list[str]:
    """A file that is named counts whatever its suffix. `skipped` is a folder of our own output."""
    names: list[str] = []
    seen: set[str] = set()
    for argument in arguments:
        if argument == STANDARD_INPUT or not _needs_searching(argument):
            names.append(argument)
            seen.add(identity(argument))
            continue
        # Windows shells leave globs to the program.
        roots = [argument] if Path(argument).is_dir() else glob.glob(argument, recursive=True)  # noqa: PTH207
        found = [name for root in sorted(roots) for name in _images_under(root, report, skipped)]
        if not found:
            report(f"{argument}: no image was found")
        for name in found:
            if (key := identity(name)) not in seen:
                seen.add(key)
                names.append(name)
    return names


def identity(name: str) -> str:
    """The same for every way to spell one file's path."""
    return os.path.realpath(name)


def _needs_searching(argument: str) -> bool:
    is_glob = any(mark in argument for mark in "*?[") and not os.path.lexists(argument)
    return is_glob or os.path.isdir(argument)  # noqa: PTH112


def _images_under(root: str, report: Callable[[str], None], skipped: Path | None) -> Iterator[str]:
    if not Path(root).is_dir():
        yield from [root] * _is_image(root)
        return
    visited = {identity(str(skipped))} - {identity(root)} if skipped else set()
    for folder, subfolders, files in os.walk(
        root, onerror=lambda error: report(f"{error.filename}: {error.strerror}"), followlinks=True
    ):
        if identity(folder) in visited:  # as where a link leads back up
            subfolders.clear()
            continue
        visited.add(identity(folder))
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield from (str(Path(folder, name)) for name in sorted(files) if _is_image(name))


def _is_image(name: str) -> bool:
    """Hidden files are left out: macOS keeps `._photo.jpg` beside `photo.jpg`."""
    path = Path(name)
    return path.suffix.lower() in IMAGE_SUFFIXES and not path.name.startswith(".")
