"""From `allow`, `pattern`, `words` and `lexicon` to tables."""

import functools
import re
from dataclasses import dataclass, field

import numpy as np

from edgeocr_runtime.alphabet import NOISE, SPACE, Alphabet, plain
from edgeocr_runtime.constraints.pattern import Automaton, compile_pattern
from edgeocr_runtime.constraints.wordlist import WordList, WordLists, Words
from edgeocr_runtime.errors import InputError

Pattern = str | re.Pattern[str]


@dataclass(frozen=True, slots=True)
class Constraints:
    allowed: bytes | None = None  # a flag for each class
    automaton: Automaton | None = None
    favourites: WordList | None = None
    lexicon: WordList | None = None
    prescribed: bool = field(init=False)  # the caller has described the text, not the language
    strict: bool = field(init=False)  # some texts are ruled out

    def __post_init__(self) -> None:
        prescribed = self.automaton is not None or self.lexicon is not None
        object.__setattr__(self, "prescribed", prescribed)
        object.__setattr__(self, "strict", prescribed or self.allowed is not None)


FREE = Constraints()


class ConstraintCompiler:
    def __init__(self, alphabet: Alphabet, decoder: str, supported: tuple[str, ...]) -> None:
        self._alphabet, self._decoder, self._supported = alphabet, decoder, supported
        self._automaton = functools.lru_cache(16)(
            lambda pattern: compile_pattern(pattern, alphabet)
        )
        self._favourites = WordLists(alphabet, "words", phrases=False)
        self._lexicons = WordLists(alphabet, "lexicon", phrases=True)

    def compile(
        self, allow: str | None, pattern: Pattern | None, words: Words | None, lexicon: Words | None
    ) -> Constraints:
        if allow is None and pattern is None and words is None and lexicon is None:
            return FREE
        options = {"allow": allow, "pattern": pattern, "words": words, "lexicon": lexicon}
        given = [name for name, value in options.items() if value is not None]
        if refused := [name for name in given if name not in self._supported]:
            raise InputError(
                f"the decoder {self._decoder!r} does not support {' or '.join(refused)}: "
                "the decoder 'beam' supports every constraint"
            )
        if pattern is not None and not isinstance(getattr(pattern, "pattern", pattern), str):
            raise InputError(f"pattern must be a regular expression, not {pattern!r}")
        constraints = Constraints(
            None if allow is None else self._allowed(allow),
            None if pattern is None else self._automaton(pattern),
            None if words is None else self._favourites.get(words),
            None if lexicon is None else self._lexicons.get(lexicon),
        )
        if constraints.lexicon is not None and not constraints.lexicon:
            raise InputError("the lexicon is empty, so nothing could be read")
        return constraints

    def can_spell(self, text: str) -> bool:
        return all(char in self._alphabet.classes for char in text)

    def _allowed(self, allow: str) -> bytes:
        try:
            characters = set(plain("".join(allow)))
        except TypeError:
            raise InputError(f"allow must be a string of characters, not {allow!r}") from None
        if not characters:
            raise InputError("allow is empty, so nothing could be read")
        if unknown := "".join(sorted(characters - self._alphabet.classes.keys())):
            raise InputError(f"allow has characters that this model cannot read: {unknown!r}")
        allowed = np.zeros(len(self._alphabet), np.uint8)
        allowed[[NOISE, SPACE, *(self._alphabet.classes[char] for char in characters)]] = 1
        return allowed.tobytes()
