"""Progress on standard error: one line on a terminal, and now and then a new one in a log."""

import sys
from datetime import timedelta
from time import monotonic

_TERMINAL_SECONDS, _LOG_SECONDS = 0.2, 10.0


class Progress:
    def __init__(
        self, total: int, earlier: int = 0, shown: bool = True, unit: str = "images"
    ) -> None:
        """`earlier` of the `total` were done by another run."""
        self._total, self._earlier, self._done, self._shown = total, earlier, earlier, shown
        self._unit = unit
        self._terminal = sys.stderr.isatty()
        self._start = self._last = monotonic()
        self._width = 0  # of the line that is on the terminal

    def advance(self) -> None:
        self._done += 1
        pause = _TERMINAL_SECONDS if self._terminal else _LOG_SECONDS
        if self._shown and monotonic() - self._last >= pause:
            self._last = monotonic()
            left = timedelta(seconds=round((self._total - self._done) / self._rate()))
            line = f"{self._counts()}, {left} left"
            self.clear()
            print(line, end="" if self._terminal else "\n", file=sys.stderr, flush=True)
            self._width = len(line) * self._terminal

    def clear(self) -> None:
        """Make room for other output."""
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def finish(self) -> None:
        self.clear()
        if self._shown:
            earlier = f", {self._earlier:,} from an earlier run" if self._earlier else ""
            print(self._counts() + earlier, file=sys.stderr)

    def _rate(self) -> float:
        return (self._done - self._earlier) / max(monotonic() - self._start, 1e-3)

    def _counts(self) -> str:
        return f"{self._done:,} of {self._total:,} {self._unit}, {self._rate():.1f} a second"
