"""The places in a frame that may hold a value: single rows, wrapped ones, and a zone's rows."""

from libc.math cimport fabs
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset

from engine.detect.band cimport Band, centre_of
from engine.model.alphabet cimport Alphabet
from engine.scan.cues cimport cued_kinds, wraps
from engine.scan.kinds cimport CONTAINER, IBAN, MRZ, PATTERN, kind_at
from engine.scan.kinds.kind cimport is_capital, is_digit
from engine.scan.kinds.mrz cimport MOST_LINES
from engine.scan.rows cimport Axes, Row, Rows, axes_of, chord_of, extended, rib_in, spaced
from engine.scan.wanted cimport Wanted
from engine.support.arena cimport Arena, allocate, with_room, zeros
from engine.support.geometry cimport Point
from engine.support.ranking cimport Key, sort_keys
from engine.text.text cimport SPACE_CODE, Text


cdef extern from *:  # heights, from the centre of a zone's line to the next
    const double LEAST_LEADING "0.7"
    const double MOST_LEADING "3.5"


cdef enum:
    SHORTEST_ZONE_LINE = 24  # characters that must have been read of the longest
    LONGEST_CARD_LINE = 33  # and that may have been, if there are three


cdef struct Site:
    Band bands[MOST_LINES]
    int32_t count
    Text text  # as it was read with no format
    uint32_t kinds  # a bit for each that it may hold


cdef struct Sites:
    Site *items
    int32_t count


cdef struct Census:  # of a row's characters
    int32_t length, symbols, digits, fillers


cdef inline Sites find_sites(
    Arena *arena, const Alphabet *alphabet, const Wanted *wanted, Rows rows
) noexcept nogil:
    """From the top of the frame down. A row of a zone or of an IBAN holds no number of its own."""
    cdef Key *order = <Key *>allocate(arena, rows.count, sizeof(Key))
    cdef Sites sites = Sites(NULL, 0)
    cdef const Row *row
    cdef uint8_t *taken = <uint8_t *>zeros(arena, rows.count, 1)
    cdef int32_t at
    cdef Site site
    for at in range(rows.count):
        order[at] = Key(centre_of(&rows.items[at].band).y, at)
    sort_keys(order, rows.count)
    for at in range(rows.count):
        row = rows.items + order[at].index
        if wanted.kinds & 1 << MRZ:
            add_site(arena, &sites, zone_from(arena, rows, row))
        add_site(arena, &sites, wrap_from(arena, rows, row, wanted.kinds, taken))
        site = site_of(row, cued_kinds(arena, alphabet, wanted, row.text))
        if census_of(row.text).fillers > 2 or taken[order[at].index]:
            site.kinds &= 1 << PATTERN
        add_site(arena, &sites, site)
    return sites


cdef inline void add_site(Arena *arena, Sites *sites, Site site) noexcept nogil:
    if site.kinds:
        sites.items = <Site *>with_room(arena, sites.items, sites.count, sizeof(Site))
        sites.items[sites.count] = site
        sites.count += 1


cdef inline Site site_of(const Row *row, uint32_t kinds) noexcept nogil:
    cdef Site site
    memset(&site, 0, sizeof(Site))
    site.bands[0], site.count, site.text, site.kinds = row.band, 1, row.text, kinds
    return site


cdef inline Site wrap_from(
    Arena *arena, Rows rows, const Row *top, uint32_t kinds,
    uint8_t *taken,  # out: the row in which an IBAN goes on
) noexcept nogil:
    """It has no kinds if no value goes on from this row in the next."""
    cdef Site wrap = site_of(top, 0)
    cdef const Row *second = row_below(rows, top, False)
    if second and wraps(kind_at(IBAN), top.text, second.text):
        wrap.kinds, taken[second - rows.items] = kinds & 1 << IBAN, True
    elif second and wraps(kind_at(CONTAINER), top.text, second.text):
        wrap.kinds = kinds & 1 << CONTAINER
    if wrap.kinds:
        stack(arena, &wrap, second)
    return wrap


cdef inline Site zone_from(Arena *arena, Rows rows, const Row *top) noexcept nogil:
    """It has no kinds if no zone starts with this row. A zone's second line has the dates."""
    cdef Site zone = site_of(top, 0)
    cdef const Row *second = row_below(rows, top, True) if may_be_of_zone(top) else NULL
    if not second:
        return zone
    cdef Census upper = census_of(top.text), lower = census_of(second.text)
    cdef const Row *third = row_below(rows, second, True)
    if lower.digits < 8 or max(upper.length, lower.length) < SHORTEST_ZONE_LINE:
        return zone
    stack(arena, &zone, second)
    if third and max(upper.length, lower.length) <= LONGEST_CARD_LINE:
        stack(arena, &zone, third)
    elif upper.digits > 4:
        return zone
    if census_of(zone.text).fillers:
        zone.kinds = 1 << MRZ
        square_up(arena, &zone)
    return zone


cdef inline void stack(Arena *arena, Site *site, const Row *row) noexcept nogil:
    site.bands[site.count], site.text = row.band, spaced(arena, site.text, row.text)
    site.count += 1


cdef inline bint may_be_of_zone(const Row *row) noexcept nogil:
    cdef Census census = census_of(row.text)
    return census.length >= 6 and 3 * census.symbols >= 2 * census.length


cdef inline Census census_of(Text text) noexcept nogil:
    cdef Census census = Census(0, 0, 0, 0)
    cdef uint32_t code
    for code in text.codes[: text.length]:
        census.length += code != SPACE_CODE
        census.symbols += is_digit(code) or is_capital(code) or code == ord("<")
        census.digits += is_digit(code)
        census.fillers += code == ord("<")
    return census


cdef inline const Row *row_below(Rows rows, const Row *upper, bint of_zone) noexcept nogil:
    """The nearest that runs the same way beneath it."""
    cdef Axes axes = axes_of(&upper.band)
    cdef double middle, depth
    cdef double least = MOST_LEADING * upper.band.height, end = chord_of(&upper.band)
    cdef const Row *nearest = NULL
    cdef const Band *band
    cdef Point first, last
    cdef int32_t at
    for at in range(rows.count):
        band = &rows.items[at].band
        first, last = rib_in(axes, band.ribs[0]), rib_in(axes, band.ribs[band.count - 1])
        if not max(first.x, 0.0) < min(last.x, end) or (
            fabs(last.y - first.y) > 0.15 * (last.x - first.x) + 0.3 * band.height
        ):
            continue
        middle = (max(first.x, 0.0) + min(last.x, end)) / 2
        depth = first.y + (last.y - first.y) * (middle - first.x) / (last.x - first.x)
        if LEAST_LEADING * upper.band.height < depth < least and (
            not of_zone or may_be_of_zone(rows.items + at)
        ):
            least, nearest = depth, rows.items + at
    return nearest


cdef inline void square_up(Arena *arena, Site *zone) noexcept nogil:
    """Its lines are equally long, though a run of fillers may not have been traced to its end."""
    cdef Site traced = zone[0]
    cdef double before, after
    cdef int32_t at
    cdef Band other
    cdef Axes axes
    for at in range(zone.count):
        axes, before, after = axes_of(traced.bands + at), 0, 0
        for other in traced.bands[: traced.count]:
            before = max(before, -rib_in(axes, other.ribs[0]).x)
            after = max(after, rib_in(axes, other.ribs[other.count - 1]).x)
        zone.bands[at] = extended(
            arena, traced.bands + at, before, after - chord_of(traced.bands + at)
        )
