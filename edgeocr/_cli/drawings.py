"""The files that `--draw` writes."""

from pathlib import Path

import cv2

from edgeocr._bulk.spool import Spool
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole


class Drawings:
    """Names each drawing so that it replaces neither an input nor another drawing."""

    def __init__(self, out: Path, names: list[str], several: bool, resumed: bool) -> None:
        self._out, self._in_folder = out, several or out.is_dir()
        self._taken = {Path(name).resolve() for name in names}
        if resumed and out.is_dir():
            self._taken.update(path.resolve() for path in out.iterdir())
        if several and cv2.haveImageWriter(f"x{out.suffix}") and not out.is_dir():
            raise InputError(f"--draw takes a folder for several images, not {out}")
        if not self._in_folder and not cv2.haveImageWriter(f"x{out.suffix}"):
            raise InputError(f"--draw cannot write {out}: end its name with .png or .jpg")
        if not self._in_folder and out.resolve() in self._taken:
            raise InputError(f"--draw would replace the image {out}: give another name")
        self.suffix = ".png" if self._in_folder else out.suffix

    def save(self, pages: Spool[bytes], name: str) -> None:
        for number, content in enumerate(pages, 1):
            self._save(content, name, number if len(pages) > 1 else None)

    def _save(self, content: bytes, name: str, page: int | None) -> None:
        base = self._out / f"{Path(name).stem}.png" if self._in_folder else self._out
        path = base = base.with_stem(f"{base.stem}-{page}") if page else base
        copies = 1
        while path.resolve() in self._taken:
            copies += 1
            path = base.with_stem(f"{base.stem}.{copies}")
        self._taken.add(path.resolve())
        write_whole(path, content)


def encode(picture: cv2.typing.MatLike, suffix: str) -> bytes:
    try:
        written, content = cv2.imencode(suffix, picture)
    except cv2.error:
        written = False
    if not written:
        raise InputError(f"the drawing cannot be saved as {suffix}: try .png")
    return content.tobytes()
