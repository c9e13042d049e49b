"""Spell a pattern of Python's `re` in the engine's smaller syntax."""

import re
from functools import cache
from re import _constants as codes  # type: ignore[attr-defined]
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.native.binding import Constraint, Reader

_CATEGORIES = {
    codes.CATEGORY_DIGIT: r"\d",
    codes.CATEGORY_NOT_DIGIT: r"\D",
    codes.CATEGORY_SPACE: r"\s",
    codes.CATEGORY_NOT_SPACE: r"\S",
    codes.CATEGORY_WORD: r"\w",
    codes.CATEGORY_NOT_WORD: r"\W",
}
_ANCHORS = {
    codes.AT_BEGINNING: "^",
    codes.AT_BEGINNING_STRING: "^",
    codes.AT_END: "$",
    codes.AT_END_STRING: "$",
}


def compile_pattern(
    reader: Reader, alphabet: Alphabet, pattern: str | re.Pattern[str]
) -> Constraint:
    """It accepts what `re.fullmatch` does."""
    source, flags = (pattern, 0) if isinstance(pattern, str) else (pattern.pattern, pattern.flags)
    try:
        if has_right_to_left(source):
            raise InputError("patterns match left-to-right text only; a lexicon takes any text")
        tree = _parser.parse(source, flags)
        return compile_as(reader, "pattern", _Speller(alphabet).sequence(tree, tree.state.flags))
    except (re.error, OverflowError, RecursionError, InputError) as error:
        cause = str(error).removeprefix("the pattern cannot be used: ")
        raise InputError(f"the pattern {source[:80]!r} cannot be used: {cause}") from None


class _Speller:
    """Each set is written out as the characters that `re` itself says it matches."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._characters = "".join(alphabet.classes)
        self._set = cache(self._matching)

    def sequence(self, items: Any, flags: int) -> str:
        return "".join([self._item(code, value, flags) for code, value in items])

    def _item(self, code: Any, value: Any, flags: int) -> str:
        if code is codes.SUBPATTERN:
            return self.sequence(value[3], (flags | value[1]) & ~value[2])
        if code is codes.BRANCH:
            return f"({'|'.join([self.sequence(way, flags) for way in value[1]])})"
        if code in (codes.MAX_REPEAT, codes.MIN_REPEAT):
            least, most, items = value
            most = "" if most is codes.MAXREPEAT else most
            return f"({self.sequence(items, flags)}){{{least},{most}}}"
        if code is codes.AT and value in _ANCHORS:
            return _ANCHORS[value]
        if code in (codes.LITERAL, codes.NOT_LITERAL, codes.ANY, codes.IN):
            return self._set(_one_character(code, value), flags & (re.IGNORECASE | re.ASCII))
        raise InputError(r"look-arounds, back-references, atomic groups and \b have no automaton")

    def _matching(self, source: str, flags: int) -> str:
        members = [f"\\U{ord(char):08x}" for char in re.findall(source, self._characters, flags)]
        return f"[{''.join(members)}]" if members else r"[^\s\S]"


def _one_character(code: Any, value: Any) -> str:
    if code is codes.IN:
        return "[" + "".join(_one_character(*member) for member in value) + "]"
    if code is codes.RANGE:
        return f"\\U{value[0]:08x}-\\U{value[1]:08x}"
    if code in (codes.LITERAL, codes.NOT_LITERAL):
        return f"\\U{value:08x}" if code is codes.LITERAL else f"[^\\U{value:08x}]"
    return {codes.ANY: ".", codes.NEGATE: "^"}.get(code) or _CATEGORIES[value]
