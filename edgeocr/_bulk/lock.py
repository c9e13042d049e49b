"""One run at a time for each output file, on every system."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from edgeocr_runtime.errors import InputError


@contextmanager
def locked(path: Path, marker: Path | None = None) -> Iterator[None]:
    """The lock is a file of its own, since `path` may be replaced while it is held."""
    import filelock  # here, so that reading starts sooner

    real = path.resolve()
    marker = marker or real.with_name(f".{real.name}.lock")
    with ExitStack() as held:
        try:
            held.enter_context(filelock.FileLock(marker, timeout=0))
        except filelock.Timeout:
            raise InputError(f"another run is writing {path}") from None
        except (OSError, NotImplementedError):  # a file system with no locks
            pass
        else:
            held.callback(_remove, marker)
        yield


def _remove(marker: Path) -> None:
    """While it is still held: filelock does not accept a lock on a file that was removed."""
    with suppress(OSError):  # Windows removes no open file
        marker.unlink()
