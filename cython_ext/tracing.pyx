"""Python's way into the tracing of lines."""

from libc.stdint cimport int32_t, uint8_t

from following cimport Maps, Traced, Tracer, in_range, next_line, write_ribs

import numpy as np


def trace(
    const float[:, ::1] band not None,
    const float[:, :, ::1] geometry not None,
    float height_unit,
    float threshold,
    float seed_threshold,
    float widest_gap,
    float overhang,
    columns=None,
    placing=(1, 1, 0, 0),
):
    """Return (ribs, mean band, how sure its sense is) for each line in the first `columns`.

    `placing` is a cell's width and height in the frame, and the map's origin there.
    """
    cdef int32_t used = band.shape[1] if columns is None else columns
    if not (0 < band.shape[0] <= 2**20 and 0 < used <= band.shape[1] <= 2**20):
        raise ValueError("the band map is empty or too large")
    if (
        (geometry.shape[0], geometry.shape[1], geometry.shape[2])
        != (band.shape[0], band.shape[1], 5)
    ):
        raise ValueError("the geometry map needs five numbers for each cell of the band map")
    if not (
        1 <= height_unit <= 64
        and threshold > 0.001
        and 0 <= widest_gap <= 16
        and 0 <= overhang <= 4
    ):
        raise ValueError("a tracing setting is out of range")
    cdef uint8_t[::1] taken = np.zeros(band.shape[0] * band.shape[1], np.uint8)
    cdef int32_t[::1] scratch = np.empty(sizeof(Tracer) // 4, np.int32)
    cdef Tracer *tracer = <Tracer *>&scratch[0]
    cdef Maps maps = Maps(
        &band[0, 0], &geometry[0, 0, 0], &taken[0], band.shape[0], used, band.shape[1],
        height_unit, threshold, widest_gap,
    )
    if not in_range(&maps):
        raise ValueError("the maps hold numbers out of range")
    cdef float[4] place = placing
    cdef float[:, ::1] ribs
    cdef Traced line
    tracer.level = tracer.row = tracer.column = 0
    lines = []
    while next_line(&maps, seed_threshold, overhang, tracer, &line):
        ribs = array = np.empty((line.ribs, 4), np.float32)
        write_ribs(tracer, &line, place, &ribs[0, 0])
        lines.append((array, line.band, abs(line.sense)))
    return lines
