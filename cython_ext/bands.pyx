"""Python's way into the geometry of bands."""

from evening cimport even_band
from placing cimport COVER_HEADER, add_cover, covered_share, measure_band

import numpy as np


cdef check(const float[:, ::1] ribs):
    if not 2 <= ribs.shape[0] < 2**24 or ribs.shape[1] != 4:
        raise ValueError("expected at least two ribs of four numbers")


def measure(const float[:, ::1] ribs not None):
    """The mean height, and the length."""
    cdef double size[2]
    check(ribs)
    measure_band(&ribs[0, 0], ribs.shape[0], size)
    return size[0], size[1]


def evened(const float[:, ::1] ribs not None, double tolerance):
    """A copy along a smooth line, if the centres are within `tolerance` heights of one."""
    check(ribs)
    array = np.array(ribs)
    cdef float[:, ::1] copy = array
    even_band(&copy[0, 0], copy.shape[0], tolerance)
    return array


cdef class Cover:
    """The part of a frame that some bands take. For one thread."""

    cdef float[::1] numbers
    cdef Py_ssize_t length

    def __cinit__(self):
        self.numbers = np.empty(1024, np.float32)

    def add(self, const float[:, ::1] ribs not None):
        check(ribs)
        cdef Py_ssize_t needed = self.length + COVER_HEADER + 4 * ribs.shape[0]
        if needed > self.numbers.shape[0]:
            self.numbers = np.resize(self.numbers, 2 * needed)
        add_cover(&ribs[0, 0], ribs.shape[0], &self.numbers[self.length])
        self.length = needed

    def share(self, const float[:, ::1] ribs not None):
        """How much of a band's centre line is covered."""
        check(ribs)
        return covered_share(&self.numbers[0], self.length, &ribs[0, 0], ribs.shape[0])
