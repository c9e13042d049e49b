"""The words of a language, by its code: from `wordfreq`, or else from Debian's word lists."""

import re
import unicodedata
import warnings
from collections import defaultdict
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import wordfreq

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.language.codes import CODES, FROM_DEBIAN, FROM_WORDFREQ, SPELLING_LISTS
from edgeocr_export.language.offensive import is_offensive
from edgeocr_runtime.alphabet import lower, plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.names import language_code
from edgeocr_runtime.textfile import read_lines

DEBIAN_LISTS = Path("/usr/share/dict")
WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)?")
_LATIN_1_LISTS = ("manx",)
_TRUSTED_RANKS = 70_000  # further down, a frequency list is mostly typing slips
_SHORT_RANKS = {1: 1500, 2: 1500, 3: 30_000, 4: 45_000}  # by length; rarer ones match by chance
_RAREST_LETTER = 2e-5  # of running text
_OWN_SCRIPT = {"ru": "CYRILLIC", "uk": "CYRILLIC", "bg": "CYRILLIC", "mk": "CYRILLIC"}
_OWN_SCRIPT |= {"el": "GREEK", "he": "HEBREW"}


@dataclass(frozen=True, slots=True)
class Vocabulary:
    code: str
    frequencies: dict[str, float]  # in running text, in lower case, the commonest first
    real: list[str]  # those that are surely words, in the same order

    def letters(self) -> str:
        return _common_letters(self.frequencies, self.code)


def vocabulary_of(code: str, spelling_list: Path | None = None) -> Vocabulary:
    code = language_code(code)
    if code in FROM_DEBIAN:
        listed = _debian_list(*FROM_DEBIAN[code], spelling_list)
        # With no counts to go by, shorter words are taken to be commoner.
        guessed = {word: 0.7 ** len(word) for word in sorted(listed, key=lambda w: (len(w), w))}
        total = sum(guessed.values())
        frequencies = _usable({word: weight / total for word, weight in guessed.items()}, code)
        return Vocabulary(code, frequencies, list(frequencies))
    if code not in FROM_WORDFREQ:
        known = " ".join(sorted(CODES))
        raise InputError(f"{code!r} is neither a file nor one of these languages: {known}")
    spelled: set[str] = set()
    if code in SPELLING_LISTS or spelling_list:
        try:
            spelled = _debian_list(*SPELLING_LISTS.get(code, ("", "")), spelling_list)
        except InputError as error:
            if spelling_list:
                raise
            warnings.warn(f"the dictionary will lack rare words: {error}", stacklevel=2)
    frequencies = _usable(_unfolded(wordfreq.get_frequency_dict(code), code, spelled), code)
    real = [
        word
        for rank, word in enumerate(frequencies)
        if (word in spelled or rank < _TRUSTED_RANKS) and rank <= _SHORT_RANKS.get(len(word), rank)
    ]
    return Vocabulary(code, frequencies, real)


def _debian_list(name: str, package: str, instead: Path | None) -> set[str]:
    path = instead or DEBIAN_LISTS / name
    if not instead and not path.is_file():
        raise InputError(f"{path} is missing: install Debian's {package}, or pass --spelling-list")
    latin_1 = not instead and name in _LATIN_1_LISTS
    return {
        lower(plain(w))
        for w in (path.read_text("latin-1").split() if latin_1 else read_lines(path))
    }


def _unfolded(frequencies: dict[str, float], code: str, spelled: set[str]) -> dict[str, float]:
    """`wordfreq` folds ß to ss and a final ς to σ, but print shows them."""
    if code == "el":
        return {re.sub("σ$", "ς", word): share for word, share in frequencies.items()}
    if code != "de":
        return frequencies
    sharp = {word.casefold(): word for word in sorted(spelled) if "ß" in word}
    unfolded = {}
    for word, share in frequencies.items():
        guess = (
            word if word in spelled else re.sub("(?<=au|ei|eu|ie)ss|(?<=stra|.gro)ss", "ß", word)
        )
        unfolded[sharp.get(word, guess)] = share
        if word in spelled:  # such as "Masse" beside "Maße"
            unfolded[word] = share
    return unfolded


def _usable(frequencies: dict[str, float], code: str) -> dict[str, float]:
    known = set(ALPHABET + _common_letters(frequencies, code))
    return {
        word: share
        for word, share in frequencies.items()
        if known.issuperset(word) and WORD.fullmatch(word) and not is_offensive(word, code)
    }


def _common_letters(frequencies: dict[str, float], code: str) -> str:
    """Those of the language's own script."""
    shares: defaultdict[str, float] = defaultdict(float)
    for word, share in islice(frequencies.items(), _TRUSTED_RANKS):
        for char in word:
            shares[char] += share
    script, least = _OWN_SCRIPT.get(code, "LATIN"), _RAREST_LETTER * sum(shares.values())
    return "".join(
        char
        for char in sorted(shares)
        if shares[char] > least and char.isalpha() and unicodedata.name(char).startswith(script)
    )
