"""Share some work between the caller's thread and others, none of which outlives the call."""

from collections.abc import Callable
from threading import Thread


def for_each(task: Callable[[int], None], count: int, threads: int) -> None:
    """The indices are begun in their order."""
    waiting = iter(range(count))
    errors: list[BaseException] = []

    def take_turns() -> None:
        for index in waiting:
            if not errors:
                task(index)

    helpers = [Thread(target=take_turns) for _ in range(threads - 1)]
    try:
        for helper in helpers:
            helper.start()
        take_turns()
    except BaseException as error:
        errors.append(error)
    # The engine frees what the tasks use once this returns, so not even Ctrl-C may end the wait.
    while running := [helper for helper in helpers if helper.is_alive()]:
        try:
            running[0].join()
        except BaseException as error:
            errors.append(error)
    if errors:
        raise errors[0]
