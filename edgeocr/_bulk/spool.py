"""A list that grows on disk, so that a long document takes the memory of a short one."""

import pickle
import weakref
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import Any, Generic, TypeVar

_Item = TypeVar("_Item")
_MOST_IN_MEMORY = 2**22  # bytes


class Spool(Generic[_Item]):
    """It can be pickled, and is then one string of bytes."""

    def __init__(self, items: Iterable[_Item] = ()) -> None:
        self._first: list[_Item] = []  # kept as it is, since most files have one page
        self._rest, self._length = SpooledTemporaryFile(_MOST_IN_MEMORY), 0  # noqa: SIM115
        weakref.finalize(self, self._rest.close)
        for item in items:
            self.append(item)

    def append(self, item: _Item) -> None:
        if self._first:
            self._rest.seek(0, 2)
            pickle.dump(item, self._rest)
        else:
            self._first.append(item)
        self._length += 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[_Item]:
        yield from self._first
        position = 0
        for _ in range(self._length - 1):
            self._rest.seek(position)
            item, position = pickle.load(self._rest), self._rest.tell()
            yield item

    def __reduce__(self) -> tuple[Any, ...]:
        self._rest.seek(0)
        return type(self), (), (self._first, self._length, self._rest.read())

    def __setstate__(self, state: tuple[list[_Item], int, bytes]) -> None:
        self._first, self._length, rest = state
        self._rest.write(rest)
