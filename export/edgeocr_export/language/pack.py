"""Build a language pack within a byte budget."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.language.ngrams import build_table, table_bytes
from edgeocr_export.language.words import build_word_table
from edgeocr_runtime.bidi import reordered
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.pack import HEADER, MAGIC, MOST_SYMBOLS, Pack, fold
from edgeocr_runtime.native.binding import build_trie

_DICTIONARY_SHARE = 0.5  # of the budget, at most
_WORD_SHARE = 0.1
_MOST_WORDS = 600_000
_TIER_ENDS = (8_000, 40_000)  # ranks at which words stop being common, and become rare


@dataclass(frozen=True, slots=True)
class Corpus:
    lines: Mapping[str, float]  # text for the n-grams, with how much each line counts
    words: list[str]  # for the dictionary, the commonest first
    unigrams: Mapping[str, float] = field(default_factory=dict)  # P(word), in lower case
    bigrams: Mapping[tuple[str, str], float] = field(default_factory=dict)  # P(second | first)


def check_replaceable_pack(path: Path) -> None:
    """So that swapped arguments cannot cost the user their text."""
    if path.exists():
        with path.open("rb") as file:
            if file.read(len(MAGIC)) not in (MAGIC, b""):
                raise InputError(f"{path} exists and is not a language pack: name another file")


def build_pack(corpus: Corpus, budget: int, order: int = 8, word_budget: int | None = 0) -> Pack:
    """`budget` is for the whole file, and `word_budget` of it at most for the word model.

    None gives that model its usual share.
    The dictionary loses its rarest words if it would take over half of the rest.
    """
    if not 1 <= order <= 8:
        raise InputError(f"the order must be from 1 to 8, not {order}")
    lines: defaultdict[str, float] = defaultdict(float)
    for line, weight in corpus.lines.items():
        lines[f" {_as_printed(line)} "] += weight
    if not lines:
        raise InputError("there is no text to build a language pack from")
    words = list(dict.fromkeys(map(_as_printed, corpus.words)))
    used = Counter("".join(lines)) + Counter("".join(words))
    symbols = "".join(char for char, _ in used.most_common(MOST_SYMBOLS))
    codes = dict.fromkeys(map(ord, used), 0) | {ord(char): n for n, char in enumerate(symbols, 1)}

    def spelled(text: str) -> bytes:
        return text.translate(codes).encode("latin-1")

    word_budget = int(_WORD_SHARE * budget) if word_budget is None else word_budget
    unigrams = {reordered(word): chance for word, chance in corpus.unigrams.items()}
    word_table = build_word_table(unigrams, corpus.bigrams, word_budget)
    room = budget - HEADER.size - 4 * len(symbols) - sum(part.nbytes for part in word_table)
    if room < (least := 2 * table_bytes(len(symbols))):
        needed = budget - room + least
        raise InputError(f"a budget of {budget:,} bytes is too small: this text needs {needed:,}")
    entries = [entry for entry in map(spelled, words) if 0 not in entry]
    arcs = _dictionary(entries, int(room * _DICTIONARY_SHARE))
    text = {spelled(line): weight for line, weight in lines.items()}
    return Pack(symbols, order, *build_table(text, order, room - arcs.nbytes), arcs, *word_table)


def _as_printed(text: str) -> str:
    return fold(reordered(text))


def _dictionary(words: list[bytes], budget: int) -> NDArray[np.uint32]:
    words = words[: min(budget, _MOST_WORDS)]  # a word takes more than a byte
    while True:
        arcs = build_trie(
            {w: 1 + sum(rank < end for end in _TIER_ENDS) for rank, w in enumerate(words)}
        )
        if arcs.nbytes <= budget:
            return arcs
        words = words[: int(0.95 * len(words) * budget / arcs.nbytes)]
