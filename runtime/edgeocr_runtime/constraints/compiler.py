"""Check `allow`, `pattern`, `words` and `lexicon`, and remember their compiled forms."""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from edgeocr_runtime.alphabet import Alphabet, plain
from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.constraints.pattern import compile_pattern
from edgeocr_runtime.constraints.wordlist import WordLists, Words
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.native.binding import Constraint, Reader

Pattern = str | re.Pattern[str]


class Constraints(NamedTuple):
    """In the order of the engine's kinds."""

    allow: Constraint | None = None
    pattern: Constraint | None = None
    words: Constraint | None = None
    lexicon: Constraint | None = None

    @property
    def strict(self) -> bool:
        """Whether some texts are ruled out."""
        return bool(self.allow or self.pattern or self.lexicon)


FREE = Constraints()


class ConstraintCompiler:
    def __init__(
        self, reader: Reader, alphabet: Alphabet, decoder: str, supported: tuple[str, ...]
    ) -> None:
        self._alphabet, self._decoder, self.supported = alphabet, decoder, supported
        self._allow = lru_cache(16)(partial(compile_as, reader, "allow"))
        self._pattern = lru_cache(16)(partial(compile_pattern, reader))
        self._words, self._lexicons = WordLists(reader, "words"), WordLists(reader, "lexicon")

    def compile(
        self, allow: str | None, pattern: Pattern | None, words: Words | None, lexicon: Words | None
    ) -> Constraints:
        options = {"allow": allow, "pattern": pattern, "words": words, "lexicon": lexicon}
        if not (given := [name for name, value in options.items() if value is not None]):
            return FREE
        if refused := [name for name in given if name not in self.supported]:
            raise InputError(
                f"the decoder {self._decoder!r} does not support {' or '.join(refused)}: "
                "the decoder 'beam' supports every constraint"
            )
        if pattern is not None and not isinstance(getattr(pattern, "pattern", pattern), str):
            raise InputError(f"pattern must be a regular expression, not {pattern!r}")
        return Constraints(
            None if allow is None else self._allow(_characters(allow)),
            None if pattern is None else self._pattern(pattern),
            None if words is None else self._words.get(words),
            None if lexicon is None else self._lexicons.get(lexicon),
        )

    def can_spell(self, text: str) -> bool:
        return all(char in self._alphabet.classes for char in text)


def _characters(allow: str) -> str:
    try:
        whole = allow if isinstance(allow, str) else "".join(_bounded(allow))
    except TypeError:
        raise InputError(f"allow must be a string of characters, not {allow!r}") from None
    return "".join(sorted(set(plain(whole))))


def _bounded(parts: Iterable[str]) -> Iterator[str]:
    """A generator may be endless."""
    for count, part in enumerate(parts):
        if count > sys.maxunicode:
            raise InputError("allow has more items than there are characters")
        yield part
