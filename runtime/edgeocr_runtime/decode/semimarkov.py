"""Weinman, Learned-Miller and Hanson's semi-Markov decoder."""

import numpy as np

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.beam import MOST_READINGS, BeamDecoder
from edgeocr_runtime.decode.choices import allowed_only, as_readings, candidates, not_invented
from edgeocr_runtime.decode.vocabulary import vocabulary_of
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.semimarkov import best_parses

_WORD_PARSES = 10  # the paper's N
_USUAL_WIDTH = 16.0  # strip pixels; a character of this width has a weight of 1
_LEXICON_MARGIN = 14.0


class SemiMarkovDecoder:
    """`vocabulary` is "open", "closed" to the dictionary, or "mixed". A lexicon closes it."""

    supports: tuple[str, ...] = ("allow", "lexicon")

    def __init__(self, bundle: Bundle, language: Language | None, vocabulary: str) -> None:
        if vocabulary == "closed" and language is None:
            raise InputError("the decoder 'semi-markov-closed' needs a language for its dictionary")
        self._alphabet, self._language, self._vocabulary = bundle.alphabet, language, vocabulary
        self._terms = bundle.settings["semi_markov"]
        self._margin = bundle.settings["decoding"]["margin"]
        self._beam = BeamDecoder(bundle, None)

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        dictionary = self._language.dictionary if self._language else None
        lexicon = None if self._vocabulary == "open" else dictionary
        lexicon = vocabulary_of(constraints.lexicon).trie if constraints.lexicon else lexicon
        closed = constraints.lexicon is not None or self._vocabulary == "closed"
        margin = _LEXICON_MARGIN if closed else self._margin
        segments, labels, _ = candidates(
            allowed_only(lattice, constraints), margin, 100 if closed else 10
        )
        if not len(segments):
            return []
        spans = lattice.spans[segments]
        widths = np.diff(lattice.cuts[spans])[:, 0].clip(2, 3 * _USUAL_WIDTH)
        appearance = lattice.log_probs[segments, labels] + lattice.span_scores[segments]
        parses = best_parses(
            lattice.cuts,
            np.column_stack([spans, labels]).astype(np.int32),
            np.column_stack([appearance, (widths / _USUAL_WIDTH) ** self._terms["width_power"]]),
            self._alphabet.kinds,
            dict(self._terms),
            self._language.ngrams if self._language else None,
            dictionary,
            lexicon,
            closed,
            _WORD_PARSES,
        )
        paths = [(score, labels[path].tolist(), segments[path].tolist()) for score, path in parses]
        if constraints.lexicon:
            paths = [path for path in paths if self._alphabet.kinds[path[1]].any()]
        readings = as_readings(self._alphabet, paths)[:MOST_READINGS]
        return not_invented(self._beam, lattice, readings, constraints)
