"""Rays across strokes: from an edge pixel along its gradient to the edge that faces it."""

from libc.math cimport hypotf
from libc.stdint cimport int32_t, uint8_t

import numpy as np


def stroke_widths(
    const uint8_t[:, ::1] edges not None,
    const float[:, ::1] dx not None,
    const float[:, ::1] dy not None,
    float least_opposition,
):
    """Return the shortest ray through each pixel (0 for none), and how many rays left the image.

    A ray counts if the cosine between its own gradient and the reverse of the one that it meets
    is at least `least_opposition`.
    """
    cdef Py_ssize_t rows = edges.shape[0], columns = edges.shape[1], row, column, x, y
    if (dx.shape[0], dx.shape[1], dy.shape[0], dy.shape[1]) != (rows, columns, rows, columns):
        raise ValueError("the edges and the gradients must have one shape")
    array = np.zeros((rows, columns), np.int32)
    cdef int32_t[:, ::1] widths = array
    cdef int32_t length, step, escaped = 0
    cdef float size, ux, uy, fx, fy
    with nogil:
        for row in range(rows):
            for column in range(columns):
                size = hypotf(dx[row, column], dy[row, column])
                if not edges[row, column] or not 1e-3 < size < 1e30:
                    continue
                ux, uy, length = dx[row, column] / size, dy[row, column] / size, 0
                while True:
                    length += 1
                    fx, fy = column + <float>0.5 + ux * length, row + <float>0.5 + uy * length
                    if not (0 <= fx < columns and 0 <= fy < rows):
                        escaped += 1
                        break
                    x, y = <Py_ssize_t>fx, <Py_ssize_t>fy
                    if not edges[y, x] or (length == 1 and dx[y, x] * ux + dy[y, x] * uy > 0):
                        continue
                    if (
                        -(dx[y, x] * ux + dy[y, x] * uy)
                        >= least_opposition * hypotf(dx[y, x], dy[y, x])
                    ):
                        for step in range(1, length):
                            x = <Py_ssize_t>(column + <float>0.5 + ux * step)
                            y = <Py_ssize_t>(row + <float>0.5 + uy * step)
                            if not 0 < widths[y, x] < length:
                                widths[y, x] = length
                    break
    return array, escaped
