"""Share some work between the caller's thread and others, none of which outlives the call."""

from collections import deque
from collections.abc import Callable, Sequence
from threading import Thread
from typing import TypeVar

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")


def shared_map(
    work: Callable[[_Item], _Outcome], items: Sequence[_Item], threads: int
) -> list[_Outcome]:
    """Items are begun in their order."""
    if min(threads, len(items)) < 2:
        return [work(item) for item in items]
    waiting, outcomes = deque(enumerate(items)), {}
    errors: list[BaseException] = []

    def take_turns() -> None:
        while not errors:
            try:
                index, item = waiting.popleft()
            except IndexError:
                return
            try:
                outcomes[index] = work(item)
            except BaseException as error:
                errors.append(error)

    helpers = [Thread(target=take_turns) for _ in range(min(threads, len(items)) - 1)]
    for helper in helpers:
        helper.start()
    take_turns()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
    return [outcomes[index] for index in range(len(items))]
