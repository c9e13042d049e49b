"""Stage times, deadlines, and how fast this device has been."""

import math
from time import perf_counter

from edgeocr_runtime.errors import InputError

STAGES = ("frame", "detect", "rectify", "lattice", "decode", "rerank")
_CAUTION = 1.2


class Clock:
    """One read's time, in milliseconds."""

    def __init__(self, deadline_ms: float | None = None) -> None:
        try:
            self._deadline = math.inf if deadline_ms is None else float(deadline_ms + 0)
        except (TypeError, ValueError):
            self._deadline = math.nan
        if not self._deadline >= 0:
            raise InputError(f"deadline_ms must be a number from 0 up, not {deadline_ms!r}")
        self._start = perf_counter()
        # Threads can append to a list safely.
        self._spent: dict[str, list[float]] = {stage: [] for stage in STAGES}
        self.complete = True

    def elapsed(self) -> float:
        return 1000 * (perf_counter() - self._start)

    def left(self) -> float:
        return self._deadline - self.elapsed()

    def allows(self, milliseconds: float) -> bool:
        """Whether there is time for some work. If not, the read is incomplete."""
        if milliseconds > self.left():
            self.complete = False
            return False
        return True

    def reserve(self, milliseconds: float) -> None:
        """Keep time back for work that must follow."""
        self._deadline -= milliseconds

    def stage(self, name: str) -> "_Stopwatch":
        return _Stopwatch(self._spent[name])

    @staticmethod
    def now() -> float:
        """In seconds, for `charge` and `Pace.finish`."""
        return perf_counter()

    def charge(self, name: str, start: float) -> float:
        """As `stage`, from `start` until now, which it returns. This costs less."""
        now = perf_counter()
        self._spent[name].append(1000 * (now - start))
        return now

    def timings(self) -> dict[str, float]:
        return {stage: sum(times, 0.0) for stage, times in self._spent.items()} | {
            "total": self.elapsed()
        }


class _Stopwatch:
    __slots__ = ("_start", "_times")

    def __init__(self, times: list[float]) -> None:
        self._times = times

    def __enter__(self) -> None:
        self._start = perf_counter()

    def __exit__(self, *_: object) -> None:
        self._times.append(1000 * (perf_counter() - self._start))


class Pace:
    """A running estimate of the milliseconds that a unit of work takes."""

    def __init__(self) -> None:
        self._each = 0.0

    def predict(self, units: float) -> float:
        return _CAUTION * self._each * units

    def finish(self, start: float, units: float) -> None:
        each = 1000 * (perf_counter() - start) / units
        if each < self._each / 2 or not self._each:
            self._each = each
        else:  # one stall must not stop all later work
            self._each += 0.3 * (min(each, 2 * self._each) - self._each)
