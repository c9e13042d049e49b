"""A page's words in the order of print, as the engine's layout takes them."""

from collections.abc import Iterable
from itertools import groupby

from edgeocr_runtime.bidi import has_right_to_left, runs_right_to_left
from edgeocr_runtime.result.model import Line, Page, Word


class PrintedWords:
    def __init__(self, page: Page) -> None:
        orders = [(line, _from_the_left(line)) for line in page.lines]
        self.lines = [[(line.words[n].text, line.words[n].quad) for n in ns] for line, ns in orders]
        self.right_to_left = runs_right_to_left("".join([line.text for line in page.lines]))
        self._page = page
        self._places = [(at, n) for at, (_, order) in enumerate(orders) for n in order]

    def pieces(self, indices: Iterable[int]) -> list[list[Word]]:
        """Those words in runs from one line each, which are back in logical order."""
        runs = groupby([self._places[index] for index in indices], key=lambda place: place[0])
        return [[self._page.lines[at].words[n] for _, n in sorted(run)] for at, run in runs]


def _from_the_left(line: Line) -> list[int]:
    order = list(range(len(line.words)))
    if has_right_to_left(line.text):
        (left, top), (right, level) = line.quad[:2]
        starts = [word.quad[0] for word in line.words]
        order.sort(key=lambda n: starts[n][0] * (right - left) + starts[n][1] * (level - top))
    return order
