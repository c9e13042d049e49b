"""From the lines that were read to a result."""

from edgeocr_runtime.clock import Clock
from edgeocr_runtime.result.logical import in_logical_order
from edgeocr_runtime.result.model import Line, corners_of, placed
from edgeocr_runtime.result.order import in_reading_order
from edgeocr_runtime.result.result import Result


def assemble(
    lines: list[Line],
    size: tuple[int, int],
    origin: tuple[int, int],  # of the region that the lines' quads are relative to
    bidirectional: bool,
    clock: Clock,
) -> Result:
    with clock.stage("rerank"):
        if any(origin):
            lines = [placed(line, corners_of(line) + origin) for line in lines]
        ordered = in_reading_order(lines)
        if bidirectional:
            ordered = tuple(map(in_logical_order, ordered))
    return Result(ordered, size, clock.complete, clock.timings())
