"""Standard output that is either written whole or fails."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout


@contextmanager
def checked_output(encoding: str | None = None) -> Iterator[None]:
    """Raises `OSError` if anything that was printed cannot be written, as on a full disk."""
    with ExitStack() as stack:
        if isinstance(stream := sys.stdout, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
            # Under `python -u`, nothing notices when the system takes only part of a write.
            if isinstance(stream.buffer, io.FileIO):
                by_line = open(  # noqa: SIM115
                    stream.fileno(), "w", 1, stream.encoding, stream.errors, closefd=False
                )
                stack.enter_context(redirect_stdout(stack.enter_context(by_line)))
        try:
            yield
        finally:
            _flush()


def _flush() -> None:
    try:
        print(end="", flush=True)
    except OSError as error:
        # Or Python would try again as it exits, and report that too.
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        raise OSError(error.errno, error.strerror, "standard output") from error
