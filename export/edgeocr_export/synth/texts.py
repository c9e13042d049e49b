"""The strings that synthetic images show."""

import string
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from edgeocr_export.alphabet import ACCENTED, ALPHABET, ORNAMENTS, RARE_SYMBOLS, SYMBOLS
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import FIGURES, PATTERNS, grouped_code, passport_line

_LANGUAGES = "de fr es it pt pl cs sk hu ro tr sv da fi is lt lv sl nb ca".split()  # noqa: SIM905
_WRAPPERS = ("()", "()", '""', "“”", "‘’", "[]", "«»", "<>", "{}", "**", "¿?", "¡!")
_JOINERS = (" ",) * 24 + (", ", ", ", ". ", ": ", " & ", " - ", "-", "/", " – ", " : ", " = ")
# Sums, markup and paths; each x is a number, a letter or a short word.
_NOTATIONS = r"""
    x+x=x =x+x =x(x) x-x=x x*x x/x x^x x<x x>x x=x x_x x|x x&x x\x x:x x;x x[x] {x} <x> </x>
    <x>x</x> #x @x +x -x ~x x% x++ x(x,x) /x/x `x` 'x' "x" x?x=x &x; (x+x)
    x_x_x x_x _x x_ __x__ _x_ x_x() -x --x --x-x --x=x x.x x.x() x::x x->x x<-x $x ${x} x; (x); [x],
    x... x~x x\.x x's
""".split()  # noqa: SIM905
_SPACED_NOTATIONS = (
    *(f"x {sign} x" for sign in "<>=/-+&"),
    *("> x <- x", "x x x", "x (x)", "x (x), x", "x [x]", "x, x", "x. x", "x: x", "x, ..."),
    *('x "x"', 'x "x" x', 'x, "x"', 'x - "x"', "x 'x'", "x -x", "x --x", "x -- x", "x:x, x:x"),
)
_OTHER_MONEY = [glyph for glyph in ORNAMENTS if unicodedata.category(glyph) == "Sc"]
_PARTICLES = "à à è é où là ça y l' d' qu' n' não für über più él".split()  # noqa: SIM905
_CONFUSED_ACCENTS = "éèêëàâäãáôôöóõòîîïíìûüúùçñå"
_DOMAINS = (".com", ".com", ".org", ".net", ".co.uk", ".de", ".io")


def commonest_words(language: str, count: int, source: str = "small") -> list[str]:
    import wordfreq  # a machine that trains on packed material need not have it

    return wordfreq.top_n_list(language, count, wordlist=source)


class LineSource(Protocol):
    def line(self, rng: Rng, most_words: int = 4) -> str: ...


class Texts:
    """Draws words, phrases, numbers and codes in the mix that cameras meet."""

    def __init__(self, vocabulary: int = 90_000, languages: Sequence[str] = _LANGUAGES) -> None:
        known = set(ALPHABET)
        self._english = [
            w for w in commonest_words("en", vocabulary, "best") if known.issuperset(w)
        ]
        # Flatter than real use, so that the network learns letters and not a few words.
        weights = (np.arange(len(self._english)) + 30.0) ** -0.75
        self._chances = np.cumsum(weights) / weights.sum()
        self._short = [word for word in self._english[:400] if len(word) <= 4]
        self._short += [word for word in self._english[:70] if len(word) <= 2] * 6
        # Only their size tells these from capitals and digits.
        self._sizeless = [w for w in self._english[:20_000] if len(set(w) - set("cosuvwxz")) < 2]
        self._sizeless = [w for w in self._sizeless if len(w) > 2] or self._short
        self._foreign = [
            word
            for language in languages
            for word in commonest_words(language, vocabulary // 12)
            if known.issuperset(word)
        ] or self._english
        accented = [word for word in self._foreign if not word.isascii()]
        self._with_letter = {
            letter: [word for word in accented if letter in word]
            for letter in ACCENTED
            if letter.islower()
        }

    def line(self, rng: Rng, most_words: int = 4) -> str:
        kind = rng.random()
        if kind < 0.025:
            return one_of(rng, string.ascii_letters + string.digits * 4 + "&?$€£@%#")
        if kind < 0.045:
            marks = (
                string.punctuation
                + SYMBOLS
                + RARE_SYMBOLS
                + string.ascii_letters[::2]
                + string.digits
            )
            return "".join(one_of(rng, marks) for _ in range(whole(rng, 2, 7)))
        if kind < 0.075:
            return self._notation(rng)
        case = one_of(rng, (str.upper,) * 4 + (str.capitalize,) * 3 + (str.lower,) * 3)
        if kind < 0.12:  # running prose, whose short words and narrow spaces are easily lost
            words = [one_of(rng, self._short) for _ in range(whole(rng, 3, most_words + 3))]
            return one_of(rng, (str.lower, str.lower, str.capitalize, str.upper))(" ".join(words))
        if kind < 0.19:
            return grouped_code(rng) if kind < 0.183 else passport_line(rng)
        if kind < 0.27:
            return one_of(rng, FIGURES)(rng)
        count = 1 if kind < 0.74 else whole(rng, 2, most_words)
        text = ""
        for index in range(count):
            text += one_of(rng, _JOINERS) if index else ""
            if rng.random() < 0.13:
                text += one_of(rng, PATTERNS)(rng)
            elif count > 1 and rng.random() < 0.3:
                text += case(one_of(rng, self._english[:120]))
            else:
                text += case(self._word(rng))
        return decorate(rng, text)

    def phrase(self, rng: Rng) -> str:
        """A few English words, half of them short."""
        words = [
            one_of(rng, self._short) if rng.random() < 0.5 else self.english_word(rng)
            for _ in range(whole(rng, 2, 4))
        ]
        return one_of(rng, (str.lower, str.capitalize, str.upper))(" ".join(words))

    def printed(self, rng: Rng) -> str:
        """What a table, a label or a form shows: mostly numbers, codes and marks."""
        if rng.random() < 0.25:
            return self._with_rare_symbol(rng)
        kind = rng.random()
        if kind < 0.25:
            return self.line(rng)
        if kind < 0.38:
            return self._notation(rng)
        if kind < 0.54:
            pools = self._short, self._sizeless, self._sizeless
            words = [one_of(rng, one_of(rng, pools)) for _ in range(whole(rng, 3, 6))]
            cases = str.upper, str.capitalize, *[str.lower] * 7
            return " ".join(one_of(rng, cases)(word) for word in words)
        text = one_of(rng, PATTERNS)(rng)
        if kind < 0.66:
            word = one_of(rng, (str.capitalize, str.upper, str.lower))(self.english_word(rng))
            return one_of(rng, (f"{word} {text}", f"{word}: {text}", f"{text} {word}"))
        return decorate(rng, text) if kind < 0.73 else text

    def accented(self, rng: Rng) -> str:
        """Only the print tells a circumflex from a diaeresis. A particle may stand alone."""
        pools = [self._with_letter[one_of(rng, _CONFUSED_ACCENTS)] for _ in range(2)]
        words = [
            one_of(rng, pool or self._foreign) for pool in pools[: one_of(rng, (0, 1, 2, 2, 2))]
        ]
        words.insert(whole(rng, 0, 2), one_of(rng, one_of(rng, (_PARTICLES, self._foreign))))
        case = one_of(rng, (str.lower,) * 3 + (str.capitalize, str.capitalize, str.upper))
        return decorate(rng, case(" ".join(words).replace("' ", "'")))

    def _with_rare_symbol(self, rng: Rng) -> str:
        """Ours or not. Unless it is often seen beside digits, it is read as one."""
        symbol = one_of(rng, one_of(rng, (RARE_SYMBOLS, RARE_SYMBOLS, ORNAMENTS, _OTHER_MONEY)))
        number, word = str(whole(rng, 1, 10 ** whole(rng, 1, 3))), self.english_word(rng)
        text = one_of(rng, (number, number, number, word.capitalize()))
        gap = one_of(rng, ("", "", " "))
        text = one_of(rng, (symbol + gap + text, text + gap + symbol))
        return f"{text} {one_of(rng, self._short)}" if rng.random() < 0.3 else text

    def _notation(self, rng: Rng) -> str:
        if rng.random() < 0.3:  # a name in a program
            words = [self.english_word(rng) for _ in range(whole(rng, 2, 3))]
            camel = words[0] + "".join(map(str.capitalize, words[1:]))
            return one_of(rng, ("_".join(words), "_".join(words), "_".join(words).upper(), camel))
        parts = one_of(rng, one_of(rng, (_NOTATIONS, _NOTATIONS, _SPACED_NOTATIONS)))
        return "".join(self._operand(rng) if part == "x" else part for part in parts)

    def _operand(self, rng: Rng) -> str:
        return one_of(
            rng,
            (
                str(whole(rng, 0, 10 ** whole(rng, 1, 2))),
                one_of(rng, string.ascii_letters),
                one_of(rng, self._short),
                self.english_word(rng),
            ),
        )

    def english_word(self, rng: Rng) -> str:
        return self._english[int(np.searchsorted(self._chances[:-1], rng.random()))]

    def _word(self, rng: Rng) -> str:
        kind = rng.random()
        if kind < 0.76:
            return self.english_word(rng)
        if kind < 0.87:
            return one_of(rng, self._foreign)
        if kind < 0.96:
            letter = one_of(rng, list(self._with_letter))
            if words := self._with_letter[letter]:
                return one_of(rng, words)
            word = self.english_word(rng)
            return word[:2] + letter + word[3:]
        if kind < 0.98:
            return self.english_word(rng) + one_of(rng, ("'s", "’s"))
        start = one_of(rng, ("www.", "www.", "", "http://", self.english_word(rng)[:6] + "@"))
        return start + self.english_word(rng) + one_of(rng, _DOMAINS)


@dataclass(frozen=True, slots=True)
class SignWords:
    """One word, with no hint from its neighbours."""

    texts: Texts

    def line(self, rng: Rng, most_words: int = 1) -> str:
        case = one_of(rng, (str.upper,) * 3 + (str.capitalize,) * 2 + (str.lower,))
        return case(self.texts.english_word(rng))


def decorate(rng: Rng, text: str) -> str:
    kind = rng.random()
    if kind < 0.11:
        return text + one_of(rng, "....,,,,::!!?;®™™*---_")
    if kind < 0.135:
        pair = one_of(rng, _WRAPPERS)
        return one_of(rng, (pair[0] + text + pair[1],) * 3 + (pair[0] + text, text + pair[1]))
    if kind < 0.15:
        return one_of(rng, ("• ", "• ", "•", "- ", "* ", "> ", "-")) + text
    if kind < 0.18:
        mark = one_of(rng, ORNAMENTS)
        return one_of(rng, (mark + text, mark + text, text + mark, mark + text + mark))
    return text
