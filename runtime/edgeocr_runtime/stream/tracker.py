"""The way of a video frame: follow the known lines, and search or read only where that pays."""

import itertools
from collections import Counter
from dataclasses import replace

import numpy as np

from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.coverage import unrepeated
from edgeocr_runtime.engine import Engine
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.result.order import lay_out
from edgeocr_runtime.stream.motion import Anchor, Glimpse
from edgeocr_runtime.stream.track import Track

_FIRST_WAIT, _LONGEST_WAIT = 5, 30  # frames between routine searches
_LONGEST_PATIENCE = 6  # frames for which news is ignored, after searches that found no new text
_SECOND_OPINION = 2  # frames after a search
_MOST_MISSES = 3
_FINISHING = 0.5  # of a line's reading time, for its votes and its template
_PLACING_MS = 0.006  # for each character that is moved into the frame
_STRETCHES = (1.0, 1.25, 0.85, 1.1)  # each reading of a line sees it a little differently


class Tracker:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._numbers = itertools.count(1)
        self._tracks: list[Track] = []
        self._anchor: Anchor | None = None
        self._setting: tuple[tuple[int, int], Constraints] = (0, 0), FREE
        self._age = 0  # frames since the last search
        self._wait = _FIRST_WAIT
        self._patience = 0
        self._unread: list[Band] = []  # found, but a deadline came first
        self._searched_fully = True

    def update(self, pixels: Pixels, constraints: Constraints, clock: Clock) -> list[Line]:
        with clock.stage("detect"):
            glimpse = Glimpse.of(pixels)
            if (pixels.size, constraints) != self._setting:
                self._setting, self._tracks, self._anchor = (pixels.size, constraints), [], None
            clock.reserve(_PLACING_MS * sum(len(track.fused.text) for track in self._tracks))
            self._age += 1
            prompted = self._follow(pixels, glimpse, clock)
        prompted |= self._reread_altered(pixels, constraints, clock)
        if self._unread and not prompted:
            self._read(pixels, self._unread, constraints, clock)
        elif prompted or self._age >= self._wait:
            fruitful = self._search(pixels, constraints, clock)
            self._anchor, self._age = Anchor(glimpse), 0
            self._patience = (
                0 if fruitful or not prompted else min(self._patience + 1, _LONGEST_PATIENCE)
            )
            longer = min(3 * self._wait, _LONGEST_WAIT)
            self._wait = _FIRST_WAIT if (fruitful and prompted) else longer
        clock.complete &= self._searched_fully
        if self._age == _SECOND_OPINION:
            self._reread_unsettled(pixels, constraints, clock)
        with clock.stage("rerank"):
            return self._lines(constraints)

    def _follow(self, pixels: Pixels, glimpse: Glimpse, clock: Clock) -> bool:
        """Move the tracks, and drop those that are gone. True if a search is called for."""
        if self._anchor is None:
            return True
        motion, kept, lost = self._anchor.follow(glimpse), [], False
        self._unread = [band.moved(motion) for band in self._unread]
        for track in self._tracks:
            track.move(motion)
            # Nothing stale can come of junk, so that is checked only when a search is due.
            if (not track.shown and self._age < self._wait) or (
                clock.allows(0) and track.verify(pixels)
            ):
                kept.append(track)
            else:
                lost = lost or track.shown
        self._tracks = kept
        if lost or (self._age >= self._patience and self._anchor.shows_news(glimpse)):
            self._tracks = [track for track in kept if track.shown]
            return True
        return False

    def _search(self, pixels: Pixels, constraints: Constraints, clock: Clock) -> bool:
        """Find the lines afresh, and read the new and the unsettled ones. True if any is new."""
        with clock.stage("detect"):
            bands = self._engine.detector.find(pixels, clock)
            self._searched_fully = clock.complete
            for known in self._tracks:
                known.misses += clock.complete
            unread = []
            for band in bands:
                track = self._track_at(band)
                if track:
                    track.misses = 0
                if not track or track.altered or not track.settled or _outgrows(band, track.band):
                    unread.append(band)
        return self._read(pixels, unread, constraints, clock)

    def _read(
        self, pixels: Pixels, bands: list[Band], constraints: Constraints, clock: Clock
    ) -> bool:
        attempts, self._unread = self._engine.read_bands(
            pixels, bands, constraints, clock, _FINISHING
        )
        if len(self._unread) == len(bands) and self._age > self._wait:
            self._unread = []  # they will never fit in this deadline
            self._searched_fully = False
        if not any(track.shown for track in self._tracks):
            attempts = self._engine.or_lone_mark(attempts, pixels, constraints, clock)
        fruitful, read = False, set()
        for attempt in attempts:
            track = self._track_at(attempt.band)
            if track is None:
                track = Track(next(self._numbers), attempt.band)
                self._tracks.append(track)
                fruitful |= self._engine.worth_keeping(attempt.line, constraints) is not None
            elif track in read or (not track.altered and _outgrows(track.band, attempt.band)):
                continue  # a piece of a line that is known whole
            track.add(attempt, pixels, constraints.prescribed)
            track.misses = 0
            read.add(track)
        self._tracks = [t for t in self._tracks if t.misses < (_MOST_MISSES if t.shown else 1)]
        self._drop_repeats()
        return fruitful

    def _reread_altered(self, pixels: Pixels, constraints: Constraints, clock: Clock) -> bool:
        """Read them now, or drop them. True if one has a new text, whose ends may differ."""
        changed = False
        for track in [track for track in self._tracks if track.altered]:
            before = track.fused.text
            if not self._reread(track, pixels, constraints, clock):
                self._tracks.remove(track)
            elif track.shown and track.readings == 1 and track.fused.text != before:
                track.altered = changed = True
        return changed

    def _reread_unsettled(self, pixels: Pixels, constraints: Constraints, clock: Clock) -> None:
        for track in self._tracks:
            if not track.settled and track.fused.confidence > 0.1:
                stretch = _STRETCHES[track.readings % len(_STRETCHES)]
                self._reread(track, pixels, constraints, clock, stretch)

    def _reread(
        self,
        track: Track,
        pixels: Pixels,
        constraints: Constraints,
        clock: Clock,
        stretch: float = 1,
    ) -> bool:
        recognizer = self._engine.recognizer
        if in_time := clock.allows(
            (stretch + _FINISHING) * recognizer.cost(track.band, constraints)
        ):
            attempt = recognizer.attempt(pixels, track.band, constraints, clock, stretch)
            track.add(attempt, pixels, constraints.prescribed)
        return in_time

    def _lines(self, constraints: Constraints) -> list[Line]:
        lines = []
        for track in self._tracks:
            kept = self._engine.worth_keeping(track.fused, constraints)
            track.shown = kept is not None
            if kept:
                lines.append(track.in_frame(kept))
        return lines if constraints.prescribed or len(lines) < 2 else self._split(lines)

    def _split(self, lines: list[Line]) -> list[Line]:
        """A track that crosses a gutter gives a line in each column, and each has its own id."""
        ids = {track.number: track.ids for track in self._tracks}
        seen: Counter[int] = Counter()
        pieces = []
        for piece in lay_out(lines).lines:
            assert piece.track_id is not None
            own, nth = ids[piece.track_id], seen[piece.track_id]
            seen[piece.track_id] += 1
            if nth == len(own):
                own.append(next(self._numbers))
            pieces.append(replace(piece, track_id=own[nth]) if nth else piece)
        return pieces

    def _track_at(self, band: Band) -> Track | None:
        centre, height, reach = band.ribs[:, :2].mean(axis=0), band.height, band.length
        best, best_share = None, 0.4
        for track in self._tracks:
            ribs = track.band.ribs
            if np.abs(ribs[:, :2] - centre).max(axis=1).min() > reach:
                continue
            if 0.5 < track.band.height / height < 2:
                distances = np.hypot(*(ribs[:, None, :2] - band.ribs[:, :2]).T)
                near = distances < 0.55 * height
                share = max(near.any(axis=0).mean(), near.any(axis=1).mean()) + 1e-3 * near.sum()
                if share > best_share:
                    best, best_share = track, share
        return best

    def _drop_repeats(self) -> None:
        """A line that has grown over its neighbour takes its place."""
        if len(self._tracks) < 2:
            return
        ranked = sorted(self._tracks, key=lambda t: -t.fused.confidence * len(t.fused.text))
        self._tracks = [ranked[i] for i in unrepeated([(t.band, True) for t in ranked])]


def _outgrows(band: Band, other: Band) -> bool:
    return band.length > other.length + 0.7 * other.height
