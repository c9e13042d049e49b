"""Rerank: from the best readings to a line, with its words' confidences and its alternatives."""

from libc.math cimport exp
from libc.stdint cimport int32_t

from engine.decode.reading cimport Readings
from engine.detect.band cimport Band
from engine.lattice.lattice cimport Lattice
from engine.rerank.confidence cimport Evidence, Features, weigh_words
from engine.rerank.errors cimport Error, find_errors
from engine.support.arena cimport allocate
from engine.support.geometry cimport clamp, rounded
from engine.text.line cimport CONFIDENCE_STEPS, Alternative, Line, confidence_of, new_line
from engine.text.text cimport Text, copy_text, count_words
from engine.work cimport Work


cdef inline Evidence evidence_for(
    Work *work, const Lattice *lattice, const Band *band, Readings readings, bint prescribed
) noexcept nogil:
    cdef Error *errors = find_errors(&work.scratch, &work.model.alphabet, lattice, readings.items)
    cdef double *shares = <double *>allocate(&work.scratch, readings.count, sizeof(double))
    cdef double total = 0, best = readings.items[0].score
    cdef int32_t at
    for at in range(readings.count):
        shares[at] = exp(clamp(readings.items[at].score - best, -500, 50)) if at else 1
        total += shares[at]
    for at in range(readings.count):
        shares[at] /= total
    return Evidence(work.model, lattice, band, readings, shares, errors, prescribed)


cdef inline Line weighed_line(
    Work *work, const Evidence *evidence,
    Features **features,  # out, of each word
) noexcept nogil:
    cdef Text text = evidence.readings.items[0].text
    cdef Line line = new_line(&work.kept, text.length)
    cdef int32_t at, count = evidence.readings.count
    line.text = copy_text(&work.kept, text)
    features[0] = <Features *>allocate(&work.kept, count_words(text), sizeof(Features))
    weigh_words(&work.scratch, evidence, &line, features[0])
    cdef double scale = min(confidence_of(&line).mean / evidence.shares[0], 1.0)
    line.alternatives = <Alternative *>allocate(&work.kept, count, sizeof(Alternative))
    for at in range(1, count):
        text = evidence.readings.items[at].text
        if text.length:
            line.alternatives[line.alternative_count] = Alternative(
                copy_text(&work.kept, text), rounded(scale * evidence.shares[at], CONFIDENCE_STEPS)
            )
            line.alternative_count += 1
    return line
