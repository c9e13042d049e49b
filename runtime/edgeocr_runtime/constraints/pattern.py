"""Compile a regular expression into the automaton that the beam walks."""

import re
from dataclasses import dataclass
from re import _constants as codes  # type: ignore[attr-defined]
from re import _parser  # type: ignore[attr-defined]
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.errors import InputError

MOST_STATES = 2000
_MOST_POSITIONS = 4000  # of the expression, once its repeats are written out
_MOST_WORK = 400_000  # positions visited while the states are built
_CATEGORIES = {
    codes.CATEGORY_DIGIT: r"\d",
    codes.CATEGORY_NOT_DIGIT: r"\D",
    codes.CATEGORY_SPACE: r"\s",
    codes.CATEGORY_NOT_SPACE: r"\S",
    codes.CATEGORY_WORD: r"\w",
    codes.CATEGORY_NOT_WORD: r"\W",
}
_STARTS = (codes.AT_BEGINNING, codes.AT_BEGINNING_STRING)
_ENDS = (codes.AT_END, codes.AT_END_STRING)


@dataclass(frozen=True, slots=True, eq=False)
class Automaton:
    transitions: NDArray[np.int16]  # (states, alphabet), -1 where there is none; 0 is the start
    accepting: NDArray[np.uint8]  # (states,)


def compile_pattern(pattern: str | re.Pattern[str], alphabet: Alphabet) -> Automaton:
    """The automaton accepts what `re.fullmatch` does."""
    source, flags = (pattern, 0) if isinstance(pattern, str) else (pattern.pattern, pattern.flags)
    try:
        if has_right_to_left(source):
            raise InputError("patterns match left-to-right text only; a lexicon takes any text")
        tree = _parser.parse(source, flags)
        graph = _Graph(alphabet)
        end = graph.sequence(tree, graph.position(), tree.state.flags)
        automaton = _determinize(graph, end, len(alphabet))
    except (re.error, OverflowError, RecursionError, InputError) as error:
        raise InputError(f"the pattern {source[:80]!r} cannot be used: {error}") from None
    if not automaton.accepting[automaton.transitions[automaton.transitions >= 0]].any():
        raise InputError(f"the pattern {source[:80]!r} matches no text that this model can read")
    return automaton


class _Graph:
    """Thompson's construction: positions joined by characters, anchors or nothing."""

    def __init__(self, alphabet: Alphabet) -> None:
        # The beam walks the print, so it could not hold a right-to-left line to a pattern.
        self._classes = {c: n for c, n in alphabet.classes.items() if not has_right_to_left(c)}
        self._sets: dict[tuple[str, int], frozenset[int]] = {}
        self.free: list[list[tuple[Any, int]]] = []  # (anchor or None, target)
        self.steps: dict[int, tuple[frozenset[int], int]] = {}

    def position(self, *after: int, anchor: Any = None) -> int:
        if len(self.free) >= _MOST_POSITIONS:
            raise InputError(f"it is over {_MOST_POSITIONS:,} steps long, with repeats written out")
        for earlier in after:
            self.free[earlier].append((anchor, len(self.free)))
        self.free.append([])
        return len(self.free) - 1

    def sequence(self, items: Any, at: int, flags: int) -> int:
        for code, value in items:
            at = self._item(code, value, at, flags)
        return at

    def _item(self, code: Any, value: Any, at: int, flags: int) -> int:
        if code is codes.SUBPATTERN:
            return self.sequence(value[3], at, (flags | value[1]) & ~value[2])
        if code is codes.BRANCH:
            return self.position(
                *[self.sequence(way, self.position(at), flags) for way in value[1]]
            )
        if code in (codes.MAX_REPEAT, codes.MIN_REPEAT):
            return self._repeat(value[0], value[1], value[2], at, flags)
        if code is codes.AT and value in _STARTS + _ENDS:
            return self.position(at, anchor=value)
        if code in (codes.LITERAL, codes.NOT_LITERAL, codes.ANY, codes.IN):
            start, end = self.position(at), self.position()
            self.steps[start] = self._matching(_one_character(code, value), flags), end
            return end
        raise InputError(r"look-arounds, back-references, atomic groups and \b have no automaton")

    def _repeat(self, least: int, most: int, items: Any, at: int, flags: int) -> int:
        for _ in range(least):
            at = self.sequence(items, self.position(at), flags)
        if most is codes.MAXREPEAT:
            loop = self.position(at)
            self.free[self.sequence(items, loop, flags)].append((None, loop))
            return self.position(loop)
        exits = [at]
        for _ in range(most - least):
            exits.append(self.sequence(items, self.position(exits[-1]), flags))
        return self.position(*exits)

    def _matching(self, source: str, flags: int) -> frozenset[int]:
        key = source, flags & (re.IGNORECASE | re.ASCII)
        if key not in self._sets:
            matches = re.compile(*key).match
            self._sets[key] = frozenset(n for char, n in self._classes.items() if matches(char))
        return self._sets[key]


def _one_character(code: Any, value: Any) -> str:
    """Write a parsed character set out again, so that `re` itself says what it matches."""
    if code is codes.IN:
        return "[" + "".join(_one_character(*member) for member in value) + "]"
    if code is codes.RANGE:
        return f"\\U{value[0]:08x}-\\U{value[1]:08x}"
    if code in (codes.LITERAL, codes.NOT_LITERAL):
        return f"\\U{value:08x}" if code is codes.LITERAL else f"[^\\U{value:08x}]"
    return {codes.ANY: ".", codes.NEGATE: "^"}.get(code) or _CATEGORIES[value]


def _determinize(graph: _Graph, end: int, classes: int) -> Automaton:
    work = 0

    def closure(positions: frozenset[int], anchors: tuple[Any, ...]) -> frozenset[int]:
        nonlocal work
        found, pending = set(positions), list(positions)
        while pending:
            for anchor, target in graph.free[pending.pop()]:
                if target not in found and (anchor is None or anchor in anchors):
                    found.add(target)
                    pending.append(target)
        work += len(found)
        if work > _MOST_WORK or len(states) > MOST_STATES:
            raise InputError(f"its automaton is too large: the limit is {MOST_STATES:,} states")
        return frozenset(found)

    # Classes that every set treats alike move together.
    sets = {members for members, _ in graph.steps.values()}
    groups: dict[tuple[bool, ...], list[int]] = {}
    for label in range(classes):
        groups.setdefault(tuple(label in members for members in sets), []).append(label)

    states = [frozenset({0})]  # each before its closure
    numbers, rows, accepting = {states[0]: 0}, [], []
    for number, state in enumerate(states):
        at_start = _STARTS if number == 0 else ()
        accepting.append(end in closure(state, at_start + _ENDS))
        steps = [graph.steps[at] for at in closure(state, at_start) if at in graph.steps]
        work += len(steps) * len(groups) // 4
        rows.append(np.full(classes, -1, np.int16))
        for labels in groups.values():
            if after := frozenset(target for members, target in steps if labels[0] in members):
                if after not in numbers:
                    numbers[after] = len(states)
                    states.append(after)
                rows[-1][labels] = numbers[after]
    return Automaton(np.array(rows), np.array(accepting, np.uint8))
