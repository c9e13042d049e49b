"""A look at a machine-readable zone: each line is searched alone, and the likely ones combined."""

from libc.stdint cimport int32_t
from libc.stdlib cimport abs
from libc.string cimport strcat, strlen

from engine.scan.candidate cimport Candidate, Candidates, Span, add_candidate, given_the_format
from engine.scan.chain cimport Chain, Steps, chain_of, is_of_run, likeliest_path
from engine.scan.kinds cimport MRZ, kind_at
from engine.scan.kinds.kind cimport Kind
from engine.scan.kinds.mrz cimport LAYOUT_COUNT, MOST_LINES, Layout, layout_at, width_of
from engine.scan.search cimport MOST_MISCOUNTED, Format, find_candidates
from engine.scan.sites cimport Site
from engine.scan.strip cimport Strip, View, in_pixels, quad_of, read_strip
from engine.scan.surroundings cimport is_clipped
from engine.support.arena cimport Arena, allocate
from engine.support.ranking cimport Key, sort_keys
from engine.work cimport Work


cdef extern from *:
    const double LATEST_START "0.25"  # of a line, in shares of its strip


cdef enum:
    MOST_KEPT = 48  # candidates for a line, and for the lines so far


cdef inline Candidates look_at_zone(Work *work, const Site *site, View view) noexcept nogil:
    cdef Kind kind = kind_at(MRZ)
    cdef Candidates own, zones = Candidates(NULL, 0)
    cdef Strip strips[MOST_LINES]
    cdef Layout layout
    cdef int32_t index, at
    for at in range(site.count):
        strips[at] = read_strip(work, site.bands + at, view, kind.reach, False)
    for index in range(LAYOUT_COUNT):
        layout = layout_at(index)
        if layout.lines == site.count and not is_wrong_visa(work, &layout, strips + 1):
            own = zones_in(work, &kind, &layout, strips)
            for at in range(own.count):
                own.items[at].kind, own.items[at].span = MRZ, Span(0, 1)
                own.items[at].valid = kind.passes(own.items[at].text)
                add_candidate(&work.scratch, &zones, own.items + at)
    return given_the_format(&work.scratch, zones, kind.misfit_odds)


cdef inline bint is_wrong_visa(Work *work, const Layout *layout, const Strip *last) noexcept nogil:
    """A visa's lines may both end in fillers, so only their number tells its two sizes apart."""
    if layout.shape[0] != ord("V"):
        return False
    cdef Chain chain = chain_of(&work.scratch, last.steps, True)
    cdef Steps path = likeliest_path(&work.scratch, &chain)
    cdef int32_t at, surplus = -width_of(layout.shape)
    for at in range(path.count):
        surplus += is_of_run(path.items[at].code, True)
    return abs(surplus) > MOST_MISCOUNTED


cdef inline Candidates zones_in(
    Work *work, const Kind *kind, const Layout *layout, const Strip *strips
) noexcept nogil:
    cdef Candidates lines, zones = Candidates(NULL, 0)
    cdef const char *shape = layout.shape
    cdef int32_t at
    for at in range(layout.lines):
        lines = lines_in(work, strips + at, Format(kind, NULL, shape, False))
        shape += width_of(layout.shape) + 1
        zones = likeliest(&work.scratch, stacked(&work.scratch, zones, lines) if at else lines)
        if not zones.count:
            break
    return zones


cdef inline Candidates lines_in(Work *work, const Strip *strip, Format format) noexcept nogil:
    """A line that ends in fillers is taken to reach the zone's end.

    Only a visa needs a margin: cut short, it could pass for the smaller size.
    """
    cdef Chain chain = chain_of(&work.scratch, strip.steps, True)
    cdef Candidates found = likeliest(
        &work.scratch, find_candidates(&work.scratch, &work.model.alphabet, &chain, format)
    )
    cdef Candidates lines = Candidates(NULL, 0)
    cdef double height = strip.band.height
    cdef double end = strip.band.length - strip.lead - work.settings.detection.end_margin * height
    cdef Candidate line
    cdef Span pixels
    for line in found.items[: found.count]:
        if line.span.left < LATEST_START:
            pixels = in_pixels(strip, line.span)
            line.clipped = is_clipped(&work.frame.pixels, &strip.band, pixels, 0)
            if line.text[strlen(line.text) - 1] == ord("<"):
                pixels.right = max(pixels.right, end)
            if format.shape[0] == ord("V"):
                line.clipped = is_clipped(
                    &work.frame.pixels, &strip.band, pixels, format.kind.margin * height
                )
            line.quad = quad_of(strip, pixels)
            add_candidate(&work.scratch, &lines, &line)
    return lines


cdef inline Candidates stacked(Arena *arena, Candidates uppers, Candidates lines) noexcept nogil:
    """Each of the first with each of the second beneath it."""
    cdef Candidates zones = Candidates(NULL, 0)
    cdef Candidate upper, line
    cdef Candidate *zone
    for upper in uppers.items[: uppers.count]:
        for line in lines.items[: lines.count]:
            zone = add_candidate(arena, &zones, &upper)
            strcat(strcat(zone.text, "\n"), line.text)
            zone.probability *= line.probability
            zone.clipped |= line.clipped
            zone.quad.corners[2], zone.quad.corners[3] = line.quad.corners[2], line.quad.corners[3]
    return zones


cdef inline Candidates likeliest(Arena *arena, Candidates candidates) noexcept nogil:
    cdef Key *order = <Key *>allocate(arena, candidates.count, sizeof(Key))
    cdef Candidates kept = Candidates(NULL, 0)
    cdef int32_t at
    for at in range(candidates.count):
        order[at] = Key(-candidates.items[at].probability, at)
    sort_keys(order, candidates.count)
    for at in range(min(candidates.count, <int32_t>MOST_KEPT)):
        add_candidate(arena, &kept, candidates.items + order[at].index)
    return kept
