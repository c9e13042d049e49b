"""The text that a pack is built from: words, in the forms that signs and print give them."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

import numpy as np

from edgeocr_export.alphabet import capitals
from edgeocr_export.data.labels import folders_with, read_scenes, read_words
from edgeocr_export.language.offensive import is_offensive
from edgeocr_export.language.pack import Corpus
from edgeocr_export.language.sources import WORD, Vocabulary
from edgeocr_export.synth.chance import one_of
from edgeocr_export.synth.patterns import PATTERNS
from edgeocr_runtime.alphabet import lower, plain

_BIGRAM_FILE = "frequency_bigramdictionary_en_243_342.txt"
_LISTED_PAIRS_SHARE = 0.6  # an estimate of how much running text that list covers
_FLATTENING = 0.6  # signs use rare words and names far more than prose does
_GENERATED = 100_000  # lines of each generated kind
# Shares of the n-gram counts, against 1 for plain words.
_PUNCTUATED_SHARE, _PATTERN_SHARE, _CAPITALS_SHARE = 0.1, 0.15, 0.4
_LABEL_SHARE, _OWN_SHARE = 0.25, 1.0
_PUNCTUATED = ("{}.", "{}.", "{},", "{},", "{}:", "{}!", "{}?", "{};", "({})", '"{}"')
_JOINED = ("{}-{}", "{}-{}", "{}/{}", "{} & {}", "{} - {}", "www.{}.com", "{}@{}.com", "{}.org")
_OWN_FORMS = {
    "en": ("{}'s",),
    "es": ("¿{}", "¡{}"),
    "fr": ("l'{}", "l'{}", "d'{}", "d'{}", "qu'{}", "n'{}", "s'{}", "c'{}", "j'{}"),
    "it": ("l'{}", "l'{}", "d'{}", "dell'{}", "all'{}", "un'{}", "nell'{}"),
    "ca": ("l'{}", "d'{}"),
}
_AHEAD_OF_ADDED = 20_000  # of a language's words, that rank above those of labels


class CorpusBuilder:
    def __init__(self, excluded: frozenset[str] = frozenset()) -> None:
        self._excluded = excluded
        self._lines: defaultdict[str, float] = defaultdict(float)
        self._words: list[str] = []
        self._frequencies: defaultdict[str, float] = defaultdict(float)
        self._bigrams: dict[tuple[str, str], float] = {}
        self._code = ""

    def add_language(self, vocabulary: Vocabulary) -> None:
        self._code = vocabulary.code
        frequencies = {w: f for w, f in vocabulary.frequencies.items() if w not in self._excluded}
        self._frequencies.update(frequencies)
        self._words += [word for word in vocabulary.real if word in frequencies]
        self._count({word: share**_FLATTENING for word, share in frequencies.items()}, 1.0)
        if self._code == "en":
            self._bigrams = _english_bigrams(frequencies)

    def add_text(self, tokens: Mapping[str, float]) -> None:
        """The user's own, in lower case. It counts as much as a whole language, and ranks first."""
        tokens = {t: n for t, n in tokens.items() if self._excluded.isdisjoint(WORD.findall(t))}
        self._count({token: count**_FLATTENING for token, count in tokens.items()}, _OWN_SHARE)
        counts: defaultdict[str, float] = defaultdict(float)
        for token, count in tokens.items():
            for word in WORD.findall(token):
                counts[word] += count
        total = sum(counts.values())
        for word, count in counts.items():
            self._frequencies[word] = max(self._frequencies[word], count / total)
        self._words[:0] = sorted(counts, key=lambda word: (-counts[word], word))

    def add_labels(self, data: Path) -> None:
        """Those of training images: the vocabulary of signs and receipts."""
        counts = Counter(word for word in _labelled_words(data) if not is_offensive(word))
        self._count({word: count**_FLATTENING for word, count in counts.items()}, _LABEL_SHARE)
        self._words[_AHEAD_OF_ADDED:_AHEAD_OF_ADDED] = [
            w for w, count in counts.most_common() if count > 1 and len(w) > 2 and w.isalpha()
        ]

    def build(self) -> Corpus:
        """Punctuation, prices and codes join any text, so that the pack does not forbid them."""
        if self._lines:
            self._add_generated()
        # Hardly flattened: it is the lead of "a" and "mat" over "amat" that keeps a narrow space.
        unigrams = {
            word: 0.9 * self._frequencies[word] + 0.1 * self._lines.get(word, 0) + 1e-12
            for word in self._words
        }
        words = [form for word in self._words for form in (word, _in_capitals(word))]
        return Corpus(self._lines, list(dict.fromkeys(words)), unigrams, self._bigrams)

    def _add_generated(self) -> None:
        rng, common = np.random.default_rng(0), self._words[:6000] or list(self._lines)
        kinds = (_PUNCTUATED + _OWN_FORMS.get(self._code, ())) * 2 + _JOINED
        forms = (one_of(rng, kinds) for _ in range(_GENERATED))
        marked = (form.format(one_of(rng, common), one_of(rng, common)) for form in forms)
        self._count(Counter(marked), _PUNCTUATED_SHARE)
        patterns = (one_of(rng, PATTERNS)(rng) for _ in range(_GENERATED))
        self._count(Counter(p for p in patterns if not is_offensive(p)), _PATTERN_SHARE)

    def _count(self, counts: Mapping[str, float], share: float) -> None:
        total = sum(counts.values())
        for line, count in counts.items():
            self._lines[line] += share * count / total
            if (other := _in_capitals(line)) != line:
                self._lines[other] += _CAPITALS_SHARE * share * count / total


def _in_capitals(word: str) -> str:
    """As a pack sees the word in capitals, which for ß, ı and Greek is not the word itself."""
    return word if word.isascii() else lower(capitals(word))


def _english_bigrams(frequencies: dict[str, float]) -> dict[tuple[str, str], float]:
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
    return [word for text in texts for word in lower(plain(text)).split()]
