"""Scan: find values of known kinds, and report each once it is sure. See docs/scanner.md.

rows → sites → look (strip → chain → search) → tally, for a still or for a video.
"""

from libc.stdint cimport int32_t
from libc.string cimport strlen

from engine.frame.view cimport Box
from engine.header cimport edgeocr_scan, edgeocr_scans
from engine.scan.candidate cimport Candidate, Candidates
from engine.scan.kinds cimport kind_at
from engine.scan.kinds.kind cimport Fields, Kind
from engine.scan.video cimport Video
from engine.scan.wanted cimport Wanted
from engine.support.arena cimport Arena, copy_of, zeros
from engine.support.geometry cimport Point, clamp, rounded
from engine.text.line cimport CONFIDENCE_STEPS, STEPS_A_PIXEL
from engine.work cimport Reader


cdef struct Scanner:
    Arena arena  # holds the scanner itself too
    const Reader *reader
    Wanted wanted
    Video video


cdef struct Scans:
    edgeocr_scans flat  # first, so that a host's pointer is one to the whole
    Arena arena  # that holds it


cdef inline Scans *scans_of(Arena *arena, Candidates values, Box region) noexcept nogil:
    cdef Scans *scans = <Scans *>zeros(arena, 1, sizeof(Scans))
    cdef edgeocr_scan *items = <edgeocr_scan *>zeros(arena, values.count, sizeof(edgeocr_scan))
    cdef int32_t at
    for at in range(values.count):
        write_scan(arena, values.items + at, region, items + at)
    scans.flat.count, scans.flat.items = values.count, items
    return scans


cdef inline void write_scan(
    Arena *arena, const Candidate *value, Box region, edgeocr_scan *scan
) noexcept nogil:
    cdef Kind kind = kind_at(value.kind)
    cdef Fields fields = Fields(arena, NULL, 0)
    cdef int32_t at
    cdef Point corner
    if kind.parse:
        kind.parse(value.text, &fields)
    scan.kind, scan.text = kind.name, <char *>copy_of(arena, value.text, strlen(value.text) + 1, 1)
    scan.confidence = rounded(value.probability, CONFIDENCE_STEPS)
    scan.fields, scan.field_count = fields.items, fields.count
    for at in range(4):
        corner = value.quad.corners[at]
        scan.quad[at][0] = within(region.left + corner.x, region.left, region.right)
        scan.quad[at][1] = within(region.top + corner.y, region.top, region.bottom)


cdef inline double within(double place, double low, double high) noexcept nogil:
    return rounded(clamp(place, low, high), STEPS_A_PIXEL)
