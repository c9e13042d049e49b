"""A signal handler can raise anything anywhere, as to end a read that takes too long.

That is the app's own exception, and no sign of a bad file or model.
"""

from traceback import walk_tb
from types import FrameType


def reraise_interruption(error: BaseException) -> None:
    """Call it first wherever `Exception` or `OSError` is caught."""
    for candidate in (error, error.__cause__):  # a library may have wrapped it
        if candidate and _is_interruption(candidate):
            raise candidate


def _is_interruption(error: BaseException) -> bool:
    if isinstance(error, TimeoutError) and error.errno is None:  # the system's own has a number
        return True
    return any(_is_handler(frame) for frame, _ in walk_tb(error.__traceback__))


def _is_handler(frame: FrameType) -> bool:
    """Python passes a handler the frame that it interrupts, which is also its caller."""
    for value in list(frame.f_locals.values()) if frame.f_back else ():
        if any(item is frame.f_back for item in (value if type(value) is tuple else [value])):
            return True
    return False
