"""The sizes of a recognizer's layers."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.textfile import read_lines

CAREFUL, QUICK = "careful", "quick"
_LARGEST = 2048  # of any number in a shape

Blocks = tuple[tuple[int, ...], ...]  # residual blocks, each as its convolutions' dilations


@dataclass(frozen=True, slots=True)
class Shape:
    channels: tuple[int, ...]  # where the strip has shrunk to 16, 8, 4 and 1 rows
    rows8: Blocks
    rows4: Blocks
    row: Blocks
    hidden: int  # units of the character network

    @property
    def features(self) -> int:
        return self.channels[-1]

    def extends(self, other: "Shape") -> bool:
        """Whether it is `other`, with perhaps more blocks at the ends of its stages."""
        stages = (self.rows8, other.rows8), (self.rows4, other.rows4), (self.row, other.row)
        same_widths = (self.channels, self.hidden) == (other.channels, other.hidden)
        return same_widths and all(more[: len(fewer)] == fewer for more, fewer in stages)


DEFAULT_SHAPES = {
    CAREFUL: Shape(
        channels=(32, 64, 96, 192),
        rows8=((1, 1),),
        rows4=((1, 1), (1, 1)),
        row=((1,), (2,), (4,), (1,), (2, 1), (4, 1)),
        hidden=256,
    ),
    QUICK: Shape((16, 32, 64, 128), rows8=(), rows4=((1,),), row=((1,), (2,), (4,)), hidden=128),
}


def named_shapes(source: str) -> dict[str, Shape]:
    """`source` is "default", or a JSON file with shapes as a checkpoint has them."""
    if source == "default":
        return DEFAULT_SHAPES
    try:
        return shapes_from(json.loads("\n".join(read_lines(Path(source)))))
    except json.JSONDecodeError as error:
        raise InputError(f"{source} is not JSON: {error}") from error


def shapes_from(saved: Any) -> dict[str, Shape]:
    try:
        shapes = {name: Shape(**_frozen(fields)) for name, fields in saved.items()}
        sound = all(
            len(shape.channels) == 4
            and isinstance(shape.hidden, int)
            and all(min(block) > 0 for block in shape.rows8 + shape.rows4 + shape.row)
            for shape in shapes.values()
        )
    except (AttributeError, TypeError, ValueError):
        sound = False
    if not sound or not {CAREFUL} <= shapes.keys() <= {CAREFUL, QUICK}:
        raise InputError(
            f"expected the shape {CAREFUL!r} and perhaps {QUICK!r}, each with four channels, "
            f"the blocks of rows8, rows4 and row, and hidden, in numbers from 1 to {_LARGEST:,}"
        )
    return shapes


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _frozen(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if not isinstance(value, int) or not 1 <= value <= _LARGEST:
        raise ValueError(value)
    return value
