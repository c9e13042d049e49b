"""What the decoders other than the beam share: their candidates, and the check of constraints."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import NOISE, SPACE, Alphabet
from edgeocr_runtime.constraints.compiler import Constraints
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.vocabulary import vocabulary_of
from edgeocr_runtime.lattice import Lattice, Reading

Indices = NDArray[np.intp]

_EDGE_MARKS = re.compile(r"^\W+|\W+$")


def allowed_only(lattice: Lattice, constraints: Constraints) -> Lattice:
    if constraints.allow is None:
        return lattice
    barred = np.frombuffer(constraints.allow.allowed(), np.uint8) == 0
    return replace(lattice, log_probs=np.where(barred, np.float32(-1e4), lattice.log_probs))


def candidates(
    lattice: Lattice, margin: float, most_a_cut: int
) -> tuple[Indices, Indices, NDArray[np.float32]]:
    """Segments, classes and standings of the choices within `margin` nats of the best path."""
    standings = lattice.standings()
    segments, labels = np.nonzero(standings > -margin)
    found, most = standings[segments, labels], most_a_cut * len(lattice.cuts)
    kept = found >= (np.sort(found)[-most] - 1e-3 if len(found) > most else -np.inf)
    return segments[kept], labels[kept], found[kept]


def as_readings(
    alphabet: Alphabet, paths: list[tuple[float, list[int], list[int]]]
) -> list[Reading]:
    """From (score, labels, segments), best first: without noise, stray spaces or repeats."""
    readings: dict[str, Reading] = {}
    for score, raw_labels, raw_segments in paths:
        labels: list[int] = []
        segments = []
        for label, segment in zip(raw_labels, raw_segments, strict=True):
            if label != NOISE and (label != SPACE or labels[-1:] not in ([], [SPACE])):
                labels.append(label)
                segments.append(segment)
        length = len(labels) - (labels[-1:] == [SPACE])
        text = alphabet.spell(labels[:length])
        readings.setdefault(text, Reading(text, labels[:length], segments[:length], score))
    return list(readings.values())


def not_invented(
    beam: BeamDecoder, lattice: Lattice, readings: list[Reading], constraints: Constraints
) -> list[Reading]:
    """Hold a constrained reading to the beam's test of what the print plainly says."""
    if not constraints.strict or not readings:
        return readings
    best = readings[0]
    if constraints.lexicon is None:
        return readings if best.text and beam.align(lattice, best.text, constraints.allow) else []
    lexicon = vocabulary_of(constraints.lexicon)
    words = [word if word in lexicon else _EDGE_MARKS.sub("", word) for word in best.text.split()]
    for text in (best.text, " ".join(filter(None, words))):
        if lexicon.respell(text) and (aligned := beam.align(lattice, text, constraints.allow)):
            return [replace(aligned, text=lexicon.respell(aligned.text) or aligned.text)]
    return []
