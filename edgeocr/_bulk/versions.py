"""What tells one content of a file from another."""

import hashlib
import os
import stat
from pathlib import Path


def stamp_of(path: str) -> str:
    """Its size and times, which cost no reading. Empty for what is no ordinary file."""
    try:
        status = os.stat(path)  # noqa: PTH116
    except (OSError, ValueError):
        return ""
    times = f"{status.st_mtime_ns}:{status.st_ctime_ns}"
    return f"{status.st_size}:{times}" if stat.S_ISREG(status.st_mode) else ""


def size_in(stamp: str) -> str:
    return stamp.partition(":")[0]


def last_change_in(stamp: str) -> int:
    """In nanoseconds."""
    return max(map(int, stamp.split(":")[1:]))


def digest_of(source: bytes | Path) -> str:
    """Empty for a file that cannot be read, or only once, as a pipe."""
    if isinstance(source, bytes):
        return hashlib.sha256(source).hexdigest()
    if not stamp_of(str(source)):
        return ""
    try:
        with source.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
