"""From the lines that were read to a result."""

from edgeocr_runtime.clock import Clock
from edgeocr_runtime.result.logical import in_logical_order
from edgeocr_runtime.result.model import Line, corners_of, placed
from edgeocr_runtime.result.order import lay_out
from edgeocr_runtime.result.result import Result


def assemble(
    lines: list[Line],
    size: tuple[int, int],
    origin: tuple[int, int],  # of the region that the lines' quads are relative to
    bidirectional: bool,
    clock: Clock,
    whole: bool = False,  # each line fits a pattern or a lexicon, which a part of it might not
) -> Result:
    with clock.stage("rerank"):
        if any(origin):
            lines = [placed(line, corners_of(line) + origin) for line in lines]
        tracked = any(line.track_id is not None for line in lines)  # a stream has split its own
        ordered, block_sizes = lay_out(lines, whole or tracked)
        if bidirectional:
            ordered = tuple(map(in_logical_order, ordered))
    return Result(ordered, size, clock.complete, clock.timings(), block_sizes)
