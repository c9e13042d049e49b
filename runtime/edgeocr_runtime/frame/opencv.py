"""What differs between the versions of OpenCV."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cv2

_SILENT = 0


@contextmanager
def silenced() -> Iterator[None]:
    """OpenCV logs its failures to standard error, where we give one line of our own."""
    logging: Any = getattr(cv2.utils, "logging", cv2)  # it moved there in 4.13
    level = logging.getLogLevel()
    logging.setLogLevel(_SILENT)
    try:
        yield
    finally:
        if level != _SILENT:  # else another thread is in here, and restores it
            logging.setLogLevel(level)
