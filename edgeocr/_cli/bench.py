"""`edgeocr bench`"""

import json
import platform
import subprocess
import sys
from typing import Any

import numpy as np

from edgeocr._cli import coldstart, options
from edgeocr._cli.parser import Parser
from edgeocr._reader import Reader
from edgeocr_runtime.errors import InputError, ModelError
from edgeocr_runtime.frame.frame import load

FORMAT_VERSION = 1
_WARM_UP_RUNS = 3


def main(arguments: list[str]) -> int:
    parser = Parser(prog="edgeocr bench", description="Time each stage on this device.")
    parser.add_argument("image", nargs="?", help="default: a 1280x720 picture that ships")
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--json", action="store_true")
    options.add_reader_flags(parser)
    args = parser.parse_args(arguments)
    if args.runs < 1:
        raise InputError(f"--runs must be at least 1, not {args.runs}")
    report = _measure(args.image or str(options.SAMPLE), options.reader_options(args), args.runs)
    print(json.dumps(report) if args.json else _table(report))
    return 0


def _measure(image: str, reader_options: dict[str, Any], runs: int) -> dict[str, Any]:
    reader, pixels = Reader(**reader_options), load(image)
    frame = pixels.resized(*pixels.size)  # decoded, as a camera gives it
    results = [reader.read(frame) for _ in range(_WARM_UP_RUNS + runs)][_WARM_UP_RUNS:]
    stages = {}
    for stage in results[0].timings:
        p50, p95 = np.percentile([result.timings[stage] for result in results], [50, 95])
        stages[stage] = {"p50_ms": round(float(p50), 2), "p95_ms": round(float(p95), 2)}
    command = [sys.executable, "-P", coldstart.__file__, json.dumps([image, reader_options])]
    cold = subprocess.run(command, capture_output=True, text=True, check=False)
    if cold.returncode:
        raise ModelError(f"the cold start failed: {cold.stderr.strip().rpartition(chr(10))[2]}")
    return {
        "format": "edgeocr-bench",
        "version": FORMAT_VERSION,
        "device": f"{platform.system()} {platform.machine()}",
        "threads": reader._engine.threads,
        "width": pixels.size[0],
        "height": pixels.size[1],
        "lines": len(results[0].lines),
        "runs": runs,
        "stages": stages,
        **json.loads(cold.stdout),
    }


def _table(report: dict[str, Any]) -> str:
    rows = [
        "{device}, {threads} thread(s), {width}x{height}, {lines} lines, {runs} runs".format(
            **report
        ),
        "",
        f"{'stage':<10}{'p50 ms':>9}{'p95 ms':>9}",
        *(f"{s:<10}{t['p50_ms']:>9.2f}{t['p95_ms']:>9.2f}" for s, t in report["stages"].items()),
        "",
        "cold start   {cold_start_ms:.0f} ms, after {libraries_ms:.0f} ms of libraries".format(
            **report
        ),
    ]
    if report["peak_memory_mb"]:
        memory = (
            "peak memory  {peak_memory_mb:.0f} MB, of which the reader adds {reader_memory_mb:.0f}"
        )
        rows.append(memory.format(**report))
    return "\n".join(rows)
