"""Python's way into what follows the decoder: shapes, confidences and corners."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from doubting cimport Doubt, Kinship, Tally, doubt_characters
from edgeocr_runtime.native.language cimport WordTrie
from lattice cimport Lattice, Print, Readings, checked_lattice
from measuring cimport ROWS, misfit
from placing cimport measure_band, place_characters
from scratch cimport scratch
from weighing cimport FEATURES, MOST_GROUPS, Scales, Setting, weigh

import numpy as np


cdef class Case:
    """A lattice and some of its readings, checked."""

    cdef Lattice lattice
    cdef Print printed
    cdef Readings readings
    cdef object buffers

    def __cinit__(self, lattice, list readings not None, Py_ssize_t classes):
        cdef const int32_t[:, ::1] spans = lattice.spans
        cdef const float[::1] span_scores = lattice.span_scores
        cdef const float[:, ::1] log_probs = lattice.log_probs
        cdef const float[::1] cuts = lattice.cuts, ink_ends = lattice.ink_ends
        cdef const uint8_t[:, ::1] strip = lattice.strip
        self.lattice = checked_lattice(spans, span_scores, log_probs, classes)
        if cuts.shape[0] < self.lattice.cuts or ink_ends.shape[0] != spans.shape[0]:
            raise ValueError("a lattice needs a place for each cut and each segment")
        if strip.shape[0] != ROWS or not 0 < strip.shape[1] <= 2**20:
            raise ValueError("expected a strip 32 pixels high")
        self.printed = Print(&cuts[0], &ink_ends[0], &strip[0, 0], strip.shape[1])

        cdef list paths = [tuple(zip(r.labels, r.segments, strict=True)) for r in readings]
        cdef Py_ssize_t count = len(paths), total = sum([len(path) for path in paths])
        if not 0 < count < 2**16 or total >= 2**24:
            raise ValueError("expected some readings")
        numbers = scratch((2 * count + total + 1) * sizeof(double))
        cdef double *storage = <double *><char *>numbers
        cdef int32_t *starts = <int32_t *>&storage[count]
        cdef int32_t *labels = starts + count + 1
        cdef int32_t *segments = labels + total
        cdef int32_t index, at = 0
        for index in range(count):
            storage[index], starts[index] = readings[index].score, at
            for labels[at], segments[at] in paths[index]:
                if not (0 <= labels[at] < classes and 0 <= segments[at] < self.lattice.segments):
                    raise ValueError("a reading is not of this lattice")
                at += 1
        starts[count] = at
        self.readings = Readings(labels, segments, starts, &storage[0], count)
        self.buffers = [lattice, numbers]  # a lattice is frozen, so its arrays stay


def misfits(lattice, list readings not None, const float[:, :, ::1] faces not None):
    """For each reading, by the best of some faces (faces, alphabet, 2)."""
    if not 0 < faces.shape[0] < 2**16 or faces.shape[2] != 2:
        raise ValueError("expected a top and a bottom for each class")
    cdef Case case = Case(lattice, readings, faces.shape[1])
    boxes = bytearray(4 * case.lattice.segments * sizeof(int32_t))
    cdef int32_t index
    return [
        misfit(
            &case.lattice, &case.printed, &case.readings, index, &faces[0, 0, 0], faces.shape[0],
            <int32_t *><char *>boxes,
        )
        for index in range(case.readings.count)
    ]


cdef class Judge:
    cdef Scales scales
    cdef Py_ssize_t classes
    cdef object buffers

    def __cinit__(
        self,
        const uint8_t[::1] kinds not None,
        const int32_t[::1] folds not None,
        const int32_t[:, ::1] lookalikes not None,
        WordTrie dictionary,
        weights,
    ):
        cdef Py_ssize_t index
        self.classes = kinds.shape[0]
        if not 2 <= self.classes == folds.shape[0] or lookalikes.shape[1] != 2:
            raise ValueError("expected a kind and a fold for each class")
        for index in range(lookalikes.shape[0]):
            if not (
                0 <= lookalikes[index, 0] < self.classes and 0 <= lookalikes[index, 1] < MOST_GROUPS
            ):
                raise ValueError("a look-alike is out of range")
        if dictionary is not None and dictionary.classes != self.classes:
            raise ValueError("a trie was made for another alphabet")
        self.buffers = kinds, folds, lookalikes, dictionary
        memset(&self.scales, 0, sizeof(Scales))
        self.scales.kinds = &kinds[0]
        self.scales.kinship = Kinship(&folds[0], &lookalikes[0, 0], lookalikes.shape[0])
        self.scales.weights = weights
        if dictionary is not None:
            self.scales.dictionary = dictionary.trie

    def weigh(
        self,
        lattice,
        list readings not None,
        const float[:, ::1] ribs not None,
        size,
        double band_score,
        bint prescribed,
        bint shared,
        bint quick=False,
    ):
        """Return each reading's share of the odds. And for the first: its words' features, and
        its characters' confidences and corners.
        """
        cdef Case case = Case(lattice, readings, self.classes)
        cdef Py_ssize_t count = case.readings.count, length = case.readings.starts[1]
        cdef double[2] limits = size
        cdef int32_t words
        if not length or not 2 <= ribs.shape[0] < 2**24 or ribs.shape[1] != 4:
            raise ValueError("expected some characters, and at least two ribs of four numbers")
        array = np.empty(count + (9 + FEATURES) * length)
        cdef double[::1] out = array
        cdef Py_ssize_t corners = count + length, features = corners + 8 * length
        storage = scratch(
            length * (sizeof(Doubt) + sizeof(Tally)) + 2 * case.lattice.cuts * sizeof(float)
        )
        cdef Doubt *doubts = <Doubt *><char *>storage
        cdef Tally *tallies = <Tally *>(doubts + length)
        doubt_characters(
            &self.scales.kinship, &case.lattice, &case.printed, &case.readings,
            <float *>(tallies + length), tallies, doubts,
        )
        cdef double[2] band
        measure_band(&ribs[0, 0], ribs.shape[0], band)
        cdef Setting setting = Setting(band_score, prescribed, shared, quick, band[0], doubts)
        words = weigh(
            &self.scales, &case.lattice, &case.readings, setting, &out[0], &out[features], &out[count]
        )
        place_characters(
            &case.lattice, &case.printed, &case.readings, &ribs[0, 0], ribs.shape[0], limits,
            &out[corners],
        )
        return (
            [out[index] for index in range(count)],
            array[features : features + words * FEATURES].reshape(words, FEATURES),
            [out[index] for index in range(count, corners)],
            array[corners:features].reshape(length, 8),
        )
