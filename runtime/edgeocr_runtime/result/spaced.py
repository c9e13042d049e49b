"""A page as text in which spaces keep its columns and indents, as `pdftotext -layout` does."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from edgeocr_runtime.native import binding
from edgeocr_runtime.result.model import Page
from edgeocr_runtime.result.printed import PrintedWords

_Level = tuple[float, float, list[tuple[int, float, float, float]]]  # as `levels_in` gives it

# In text heights.
_ONE_LINE = 0.55  # up or down, for words to share a line of the output
_IN_LINE = 0.3  # between edges that are aligned

_SURE_GAP = 1.6  # times the narrowest wide one
_LEAST_COLUMN = 3  # runs
_LEAST_GAP = 2  # spaces between columns
_MOST_BLANK_LINES = 4
_MOST_COLUMNS = 1000  # of characters that the page's width is spread over
_MOST_FLUSH_RIGHT = 3  # words; longer runs end together only because they are justified


@dataclass(slots=True)
class _Run:
    """Words with only spaces between them."""

    text: str
    row: int
    left: float
    right: float
    gap: float  # before it, as a multiple of the narrowest that is wide
    flush_right: bool = False

    @property
    def anchor(self) -> float:
        return self.right if self.flush_right else self.left


def spaced_text(page: Page) -> str:
    printed = PrintedWords(page)
    directions = binding.levels_in(printed.lines, printed.right_to_left, _ONE_LINE)
    return "\n\n".join([_text_of(levels, printed) for levels in directions if levels])


def _text_of(levels: list[_Level], printed: PrintedWords) -> str:
    height = median([height for _, height, _ in levels])
    tolerance = _IN_LINE * height
    runs = [run for row, level in enumerate(levels) for run in _runs(row, level, printed)]
    rows = _place(_without_loose_spaces(runs, tolerance), len(levels), tolerance)
    steps = [lower[0] - upper[0] for upper, lower in pairwise(levels)]
    whole = sorted([step for step in steps if step > height]) or [height]
    pitch = min(whole[len(whole) // 4], 2.5 * height)
    blanks = [min(max(int(step / pitch - 0.6), 0), _MOST_BLANK_LINES) for step in steps]
    return "\n".join(["\n" * blank + row for blank, row in zip([0, *blanks], rows, strict=True)])


def _runs(row: int, level: _Level, printed: PrintedWords) -> list[_Run]:
    words = level[2]
    cuts = [at for at, (*_, gap) in enumerate(words) if gap >= 1]
    runs = []
    for start, end in pairwise([0, *cuts, len(words)]):
        pieces = printed.pieces([index for index, *_ in words[start:end]])
        text = " ".join([word.text for piece in pieces for word in piece])
        runs.append(_Run(text, row, words[start][1], words[end - 1][2], words[start][3]))
    return runs


def _without_loose_spaces(runs: list[_Run], tolerance: float) -> list[_Run]:
    """A gap that is barely wide is only a space, unless a column begins after it."""
    groups = _clusters([(run.left, run) for run in runs], tolerance)
    groups += _clusters([(run.right, run) for run in runs if " " not in run.text], tolerance)
    in_columns = {id(run) for group in groups if len(group) >= _LEAST_COLUMN for run in group}
    kept: list[_Run] = []
    for run in runs:
        if 1 <= run.gap < _SURE_GAP and id(run) not in in_columns:
            kept[-1].text, kept[-1].right = f"{kept[-1].text} {run.text}", run.right
        else:
            kept.append(run)
    return kept


def _place(runs: list[_Run], count: int, tolerance: float) -> list[str]:
    """Aligned runs move right together, as far as the longest text before any of them needs."""
    margin = min([run.left for run in runs])
    advances = [(run.right - run.left) / max(len(run.text), 1) for run in runs for _ in run.text]
    span = max([run.right for run in runs]) - margin
    advance = max(median(advances or [0]), span / _MOST_COLUMNS, 1e-9)
    rows = [""] * count
    for group in _aligned(runs, tolerance):
        shifts = [len(run.text) * run.flush_right for run in group]
        column = round((median([run.anchor for run in group]) - margin) / advance)
        for run, shift in zip(group, shifts, strict=True):
            column = max(column, len(rows[run.row]) + _LEAST_GAP * bool(rows[run.row]) + shift)
        for run, shift in zip(group, shifts, strict=True):
            before = rows[run.row] and f"{rows[run.row]} "
            rows[run.row] = before.ljust(column - shift) + run.text
    return rows


def _aligned(runs: list[_Run], tolerance: float) -> list[list[_Run]]:
    """Groups from left to right. A run keeps to the edge that more others share."""
    lefts = _clusters([(run.left, run) for run in runs], tolerance)
    peers = {id(run): len(group) for group in lefts for run in group}
    for group in _clusters([(run.right, run) for run in runs], tolerance):
        short = [run for run in group if run.text.count(" ") < _MOST_FLUSH_RIGHT]
        for run in short:
            run.flush_right = len(short) > peers[id(run)]
    groups = [
        group
        for side in (False, True)
        for group in _clusters([(r.anchor, r) for r in runs if r.flush_right == side], tolerance)
    ]
    return sorted(groups, key=lambda group: group[0].anchor)


def _clusters(edges: list[tuple[float, _Run]], tolerance: float) -> list[list[_Run]]:
    groups: list[list[_Run]] = []
    start = previous = 0.0
    for x, run in sorted(edges, key=lambda edge: edge[0]):
        if not groups or x - previous > tolerance / 2 or x - start > 2 * tolerance:
            groups.append([])
            start = x
        groups[-1].append(run)
        previous = x
    return groups
