"""The native engine, with Python as its host."""

import math
import os
from dataclasses import dataclass

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import ConstraintCompiler, Constraints
from edgeocr_runtime.decode.decoders import BEAM_SUPPORTS, make_decoder
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Box, Pixels
from edgeocr_runtime.host import Host, now
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import block_sizes, lines_of
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.result.result import Result
from edgeocr_runtime.score.scorers import make_scorer

_STAGES = ("frame", "detect", "rectify", "lattice", "decode", "rerank")


@dataclass(frozen=True, slots=True)
class Request:
    pixels: Pixels
    region: Box
    constraints: Constraints
    deadline_ms: float
    started: float  # by `now`; decoding the file and compiling the constraints count too


class Engine:
    def __init__(
        self, bundle: Bundle, language: Language | None, threads: int = 1, decoder: str = "beam"
    ) -> None:
        own = make_decoder(decoder, bundle, language)
        host = Host(bundle, language, make_scorer(bundle), own)
        self.native = binding.Reader(host, os.fsencode(host.pack_name), threads)
        supported = own.supports if own else BEAM_SUPPORTS
        self.constraints = ConstraintCompiler(self.native, bundle.alphabet, decoder, supported)
        self.settings, self.threads = bundle.settings, threads

    def read(self, request: Request, stream: binding.Stream | None = None) -> Result:
        left, top, right, bottom = request.region
        before = now() - request.started
        flat, complete, spent = self.native.read(
            request.pixels,
            request.constraints,
            (left, top, right - left, bottom - top),
            max(request.deadline_ms - before, 0),
            False,
            stream,
        )
        lines, timings = lines_of(flat), dict(zip(_STAGES, spent, strict=False))
        timings |= {"frame": timings["frame"] + before, "total": now() - request.started}
        return Result(lines, request.pixels.size, complete, timings, block_sizes(flat))

    def read_line(self, pixels: Pixels, constraints: Constraints) -> Line:
        lines = lines_of(self.native.read(pixels, constraints, None, None, True, None)[0])
        return lines[0] if lines else Line()


def checked_deadline(deadline_ms: float | None) -> float:
    try:
        deadline = math.inf if deadline_ms is None else float(deadline_ms + 0)
    except (TypeError, ValueError):
        deadline = math.nan
    if not deadline >= 0:
        raise InputError(f"deadline_ms must be a number from 0 up, not {deadline_ms!r}")
    return deadline
