"""Read text from camera frames, on the device.

>>> import edgeocr
>>> result = edgeocr.read("photo.jpg")
>>> print(result.text)
"""

from edgeocr._binarize import binarize
from edgeocr._reader import Reader, read
from edgeocr._scanner import Scan, Scanner
from edgeocr._stream import Stream
from edgeocr_runtime.errors import InputError, ModelError
from edgeocr_runtime.frame.frame import Frame
from edgeocr_runtime.result.model import Alternative, Block, Cell, Char, Line, Table, Word
from edgeocr_runtime.result.result import Result
from edgeocr_runtime.result.search import Match

__version__ = "0.2.0"

__all__ = [
    "Alternative",
    "Block",
    "Cell",
    "Char",
    "Frame",
    "InputError",
    "Line",
    "Match",
    "ModelError",
    "Reader",
    "Result",
    "Scan",
    "Scanner",
    "Stream",
    "Table",
    "Word",
    "binarize",
    "read",
]
