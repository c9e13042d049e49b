"""The text that the English pack is built from."""

import re
from collections import Counter, defaultdict
from importlib.resources import files
from pathlib import Path

import numpy as np
import wordfreq

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.labels import folders_with, read_scenes, read_words
from edgeocr_export.language.offensive import is_offensive
from edgeocr_export.language.pack import Corpus
from edgeocr_export.synth.chance import one_of
from edgeocr_export.synth.patterns import PATTERNS
from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.textfile import read_lines

SPELLING_LIST = Path("/usr/share/dict/american-english-large")  # Debian's wamerican-large

_BIGRAM_FILE = "frequency_bigramdictionary_en_243_342.txt"
_LISTED_PAIRS_SHARE = 0.6  # an estimate of how much running text that list covers
_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)?")
_TRUSTED_RANKS = 70_000  # further down, the frequency list is mostly typing slips
_SHORT_RANKS = {1: 1500, 2: 1500, 3: 30_000, 4: 45_000}  # by length; rarer ones match by chance
_FLATTENING = 0.6  # signs use rare words and names far more than prose does
# Shares of the n-gram counts, against 1 for plain words.
_PUNCTUATED_SHARE, _PATTERN_SHARE, _LABEL_SHARE = 0.1, 0.15, 0.25
_PUNCTUATED = ("{}.", "{}.", "{},", "{},", "{}:", "{}!", "{}?", "{};", "({})", '"{}"', "{}'s")
_JOINED = ("{}-{}", "{}-{}", "{}/{}", "{} & {}", "{} - {}", "www.{}.com", "{}@{}.com", "{}.org")


def english_corpus(spelling_list: Path = SPELLING_LIST, data: Path | None = None) -> Corpus:
    """`data` adds the labels of training images: the vocabulary of signs and receipts."""
    known = set(ALPHABET[1:])

    def usable(text: str) -> bool:
        return bool(text) and known.issuperset(text) and not is_offensive(text)

    spelled = {word.strip().lower() for word in read_lines(spelling_list)}
    frequencies = wordfreq.get_frequency_dict("en")
    ranked = [word for word in frequencies if _WORD.fullmatch(word) and usable(word)]
    words = [
        word
        for rank, word in enumerate(ranked)
        if (word in spelled or rank < _TRUSTED_RANKS) and rank < _SHORT_RANKS.get(len(word), np.inf)
    ]
    lines: defaultdict[str, float] = defaultdict(float)

    def add(counts: dict[str, float], share: float) -> None:
        total = sum(counts.values())
        for line, count in counts.items():
            lines[line] += share * count / total

    add({word: frequencies[word] ** _FLATTENING for word in ranked}, 1.0)
    rng, common = np.random.default_rng(0), ranked[:6000]
    forms = (one_of(rng, _PUNCTUATED * 2 + _JOINED) for _ in range(100_000))
    marked = (form.format(one_of(rng, common), one_of(rng, common)) for form in forms)
    add(dict(Counter(marked)), _PUNCTUATED_SHARE)
    patterns = (one_of(rng, PATTERNS)(rng) for _ in range(100_000))
    add(dict(Counter(filter(usable, patterns))), _PATTERN_SHARE)
    if data:
        labelled = Counter(word for word in _labelled_words(data) if usable(word))
        add({word: count**_FLATTENING for word, count in labelled.items()}, _LABEL_SHARE)
        seen = [
            w for w, count in labelled.most_common() if count > 1 and len(w) > 2 and w.isalpha()
        ]
        words = words[:20_000] + seen + words[20_000:]
    # Hardly flattened: it is the lead of "a" and "mat" over "amat" that keeps a narrow space.
    unigrams = {word: 0.9 * frequencies.get(word, 0) + 0.1 * lines[word] for word in words}
    return Corpus(lines, words, unigrams, _bigrams(frequencies))


def _bigrams(frequencies: dict[str, float]) -> dict[tuple[str, str], float]:
    rows = (files("symspellpy") / _BIGRAM_FILE).read_text("utf-8").splitlines()
    counts = {(first, second): int(count) for first, second, count in map(str.split, rows)}
    total = sum(counts.values()) / _LISTED_PAIRS_SHARE
    return {
        pair: min(count / total / frequencies[pair[0]], 0.5)
        for pair, count in counts.items()
        if pair[0] in frequencies
    }


def _labelled_words(data: Path) -> list[str]:
    texts = [text for folder in folders_with(data, "labels.tsv") for _, text in read_words(folder)]
    for folder in folders_with(data, "labels.jsonl"):
        # Other scenes' words are among the crops already.
        lines = [scene for scene in read_scenes(folder) if scene.caseless]
        texts += [region.text for scene in lines for region in scene.regions if not region.ignore]
    return [word for text in texts for word in plain(text).lower().split()]
