"""A PDF file's skeleton, written as it grows so that no page stays in memory."""

import zlib
from collections.abc import Iterable
from typing import IO

HEADER = b"%PDF-1.5\n%\xe2\xe3\xcf\xd3 edgeocr\n"  # high bytes mark the file as binary


class ObjectWriter:
    """Objects are named by their references, such as "3 0 R"."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._position = file, file.write(HEADER)
        self._offsets: dict[str, int] = {}

    def reserve(self) -> str:
        """A reference to an object that is added later."""
        reference = f"{len(self._offsets) + 1} 0 R"
        self._offsets[reference] = 0
        return reference

    def add(self, entries: str, stream: bytes | None = None, reference: str = "") -> str:
        reference = reference or self.reserve()
        self._offsets[reference] = self._position
        self._write(f"{reference.removesuffix('R')}obj\n<< {entries}")
        if stream is None:
            self._write(" >>\nendobj\n")
        else:
            self._write(f" /Length {len(stream)} >>\nstream\n")
            self._position += self._file.write(stream)
            self._write("\nendstream\nendobj\n")
        return reference

    def add_deflated(self, stream: bytes, entries: str = "") -> str:
        return self.add(f"{entries} /Filter /FlateDecode", zlib.compress(stream))

    def finish(self, catalog: str, info: str) -> None:
        start, size = self._position, len(self._offsets) + 1
        self._write(f"xref\n0 {size}\n0000000000 65535 f \n")
        self._write("".join([f"{offset:010} 00000 n \n" for offset in self._offsets.values()]))
        self._write(f"trailer\n<< /Size {size} /Root {catalog} /Info {info} >>\n")
        self._write(f"startxref\n{start}\n%%EOF\n")

    def _write(self, text: str) -> None:
        self._position += self._file.write(text.encode("ascii"))


def numbers(values: Iterable[float], decimals: int = 6) -> str:
    """PDF has no exponents."""
    return " ".join([f"{value:z.{decimals}f}".rstrip("0").rstrip(".") for value in values])
