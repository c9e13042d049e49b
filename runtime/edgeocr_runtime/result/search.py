"""Regular expressions over the lines that were read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result.model import Char, Line, Quad, Rectangle, Word, upright


@dataclass(frozen=True, slots=True)
class Match:
    """A part of a line."""

    text: str
    chars: tuple[Char, ...]  # those of the text, without its spaces
    line: Line

    @property
    def quad(self) -> Quad:
        return Word(self.chars).quad

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The probability that all of it is right, with its punctuation, case aside."""
        return Word(self.chars).confidence

    @property
    def clipped(self) -> bool:
        """Whether it has a character of a clipped word."""
        return any(c in self.chars for word in self.line.words if word.clipped for c in word.chars)

    def __repr__(self) -> str:
        return f"Match({self.text!r}, confidence={self.confidence:.2f})"


def find(lines: Iterable[Line], pattern: str | re.Pattern[str]) -> tuple[Match, ...]:
    expression = compile_search(pattern)
    return tuple([match for line in lines for match in _matches(line, expression)])


def compile_search(pattern: str | re.Pattern[str]) -> re.Pattern[str]:
    if not isinstance(pattern.pattern if isinstance(pattern, re.Pattern) else pattern, str):
        raise InputError(f"find takes a regular expression as text, not {pattern!r}")
    try:
        return re.compile(pattern)
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"the pattern to find is no regular expression: {error}") from error


def _matches(line: Line, expression: re.Pattern[str]) -> Iterable[Match]:
    chars: list[Char] = []
    owners: list[int | None] = []  # for each code point of the text, its index in `chars`
    for word in line.words:
        for char in word.chars:
            owners += [len(chars)] * len(char.text)
            chars.append(char)
        owners.append(None)
    for found in expression.finditer(line.text):
        if inked := [at for at in owners[found.start() : found.end()] if at is not None]:
            yield Match(found.group(), tuple(chars[inked[0] : inked[-1] + 1]), line)
