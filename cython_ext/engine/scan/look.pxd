"""One look at a site: read it carefully, and list the candidates with their probabilities."""

from libc.stdint cimport int32_t
from libc.string cimport strlen

from engine.detect.band cimport Band
from engine.recognize.attempt cimport cost_of_attempt
from engine.scan.bars cimport is_under_bars
from engine.scan.candidate cimport Candidate, Candidates, Span, add_candidate, given_the_format
from engine.scan.chain cimport Chain, Steps, chain_of, likeliest_path
from engine.scan.kinds cimport KIND_COUNT, MRZ, PATTERN, kind_at
from engine.scan.kinds.kind cimport Kind, Neighbours, Printing
from engine.scan.kinds.pattern cimport joins_numbers
from engine.scan.search cimport Format, find_candidates
from engine.scan.sites cimport Site
from engine.scan.strip cimport Strip, View, in_pixels, quad_of, read_strip, view_at
from engine.scan.surroundings cimport is_clipped, is_set_off, neighbours_of, widest_gap
from engine.scan.wanted cimport Wanted
from engine.scan.wrap cimport look_at_wrap
from engine.scan.zone cimport look_at_zone
from engine.support.arena cimport Arena
from engine.support.clock cimport allows
from engine.work cimport Work


cdef extern from *:
    const double WORTH_CHECKING "0.01"  # probability, from which the caller's check is asked
    const double SPACE_WIDTH "0.5"  # heights
    const double SIGN_OF_MORE "0.2"  # heights of a further group, that would be noticed


cdef inline bint has_time_to_look(Work *work, const Site *site, int32_t index) noexcept nogil:
    cdef double cost = cost_of_attempt(work, site.bands, view_at(index).framing, False)
    return allows(&work.clock, site.count * cost)


cdef inline Candidates look_at(
    Work *work, const Wanted *wanted, const Site *site, int32_t index
) noexcept nogil:
    """They are in the scratch arena. Their spans are in heights from the site's start."""
    cdef View view = view_at(index)
    cdef Candidates found = (
        look_at_zone(work, site, view) if site.kinds & 1 << MRZ
        else look_at_wrap(work, site, view) if site.count > 1
        else look_at_row(work, wanted, site, view)
    )
    cdef Candidate *own
    cdef int32_t at
    for at in range(found.count if wanted.check else 0):
        own = found.items + at
        if own.valid and not own.clipped and own.probability >= WORTH_CHECKING:
            own.valid = wanted.check(wanted.context, own.text)
    return found


cdef inline Candidates look_at_row(
    Work *work, const Wanted *wanted, const Site *site, View view
) noexcept nogil:
    cdef Candidates own, found = Candidates(NULL, 0)
    cdef bint under_bars = is_under_bars(&work.scratch, &work.frame.pixels, site.bands)
    cdef double reach = 0
    cdef int32_t index, at
    cdef Kind kind
    for index in range(KIND_COUNT):
        reach = max(reach, kind_at(index).reach if site.kinds & 1 << index else 0)
    cdef Strip strip = read_strip(work, site.bands, view, reach, under_bars)
    cdef Chain chain = chain_of(&work.scratch, strip.steps, False)
    cdef Steps path = likeliest_path(&work.scratch, &chain)
    cdef Format format = Format(&kind, NULL, NULL, under_bars)
    for index in range(KIND_COUNT):
        if site.kinds & 1 << index:
            kind = kind_at(index)
            format.automaton = wanted.pattern.automaton if index == PATTERN else NULL
            own = find_candidates(&work.scratch, &work.model.alphabet, &chain, format)
            if index == PATTERN:
                own = matches_among(&work.scratch, own, path)
            own = given_the_format(&work.scratch, own, kind.misfit_odds)
            for at in range(own.count):
                own.items[at].kind = index
                judge(work, wanted, &strip, path, format, own.items + at)
                add_candidate(&work.scratch, &found, own.items + at)
    return found


cdef inline Candidates matches_among(Arena *arena, Candidates found, Steps path) noexcept nogil:
    """One with gaps must be set off from other words, and take no number from a plain match."""
    cdef Candidates kept = Candidates(NULL, 0)
    cdef double plain = 0
    cdef Candidate own
    for own in found.items[: found.count]:
        plain += 0 if own.gaps else own.probability
    for own in found.items[: found.count]:
        if not own.gaps or (
            is_set_off(path, own.span) and not (plain > 0.5 and joins_numbers(own.text, own.gaps))
        ):
            add_candidate(arena, &kept, &own)
    return kept


cdef inline void judge(
    Work *work, const Wanted *wanted, const Strip *strip, Steps path, Format format, Candidate *own
) noexcept nogil:
    cdef const Kind *kind = format.kind
    cdef const Band *band = &strip.band
    cdef Span pixels = in_pixels(strip, own.span)
    cdef double gap = widest_gap(path, own.span) * band.length
    cdef Neighbours neighbours
    if <int32_t>strlen(own.text) >= kind.open_below:
        gap = 0
    elif format.automaton and not own.gaps:
        gap = (gap or SPACE_WIDTH * band.height) * wanted.pattern.has_spaces
    own.valid = not kind.passes or kind.passes(own.text)
    if own.valid and kind.stands_apart:
        neighbours = neighbours_of(&work.scratch, path, own.span)
        own.valid = kind.stands_apart(own.text, Printing(own.gaps, format.under_bars), &neighbours)
    own.clipped = is_clipped(
        &work.frame.pixels, band, pixels,
        max(kind.margin * band.height, gap + SIGN_OF_MORE * band.height),
    )
    own.quad = quad_of(strip, pixels)
    own.span = Span(
        (pixels.left - strip.lead) / band.height, (pixels.right - strip.lead) / band.height
    )
