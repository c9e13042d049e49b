"""A site that is followed through a video: its tally, and when it is due for another look."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.band cimport Band, centre_of
from engine.frame.view cimport Plane
from engine.scan.candidate cimport Span
from engine.scan.sites cimport Site, Sites
from engine.scan.surroundings cimport is_clipped
from engine.scan.tally cimport Tally, faded, has_clipped_value
from engine.support.arena cimport Arena, zeros
from engine.support.geometry cimport Point, norm
from engine.text.text cimport Text, copy_text, same_text


cdef extern from *:
    const double FURTHEST_MOVE "3.0"  # heights, in one frame
    const double CLEAR_MOVE "0.4"  # after which a clipped value may be whole
    const double AFTER_A_CHANGE "0.25"  # the weight of the earlier looks


cdef enum:
    MOST_GROWTH = 2  # characters; after more, the places in a tally are no longer right
    EDGE_WAIT = 2  # frames, as a row that meets the frame's edge is mostly on its way in or out


cdef struct Watch:
    Text text  # the site's
    Point centre, last_look
    Tally tally
    int32_t looks
    int32_t fruitless  # looks since there was news of it
    int32_t rest  # frames until the next
    bint settled  # it holds a sure value


cdef struct Watches:
    Watch *items
    int32_t count


cdef inline Watches carried_over(
    Arena *arena, const Plane *frame, Watches old, Sites sites
) noexcept nogil:
    """One for each site, in this arena. Sites whose text is unchanged choose first."""
    cdef Watches new = Watches(<Watch *>zeros(arena, sites.count, sizeof(Watch)), sites.count)
    cdef uint8_t *taken = <uint8_t *>zeros(arena, old.count, 1)
    cdef int32_t at, index, unchanged, wait
    cdef const Band *band
    cdef Watch *watch
    for unchanged in range(1, -1, -1):
        for at in range(sites.count):
            if not new.items[at].text.length:
                index = nearest_watch(old, taken, sites.items + at, unchanged)
                if index >= 0:
                    taken[index] = True
                    new.items[at] = continued(arena, old.items[index], sites.items + at, unchanged)
    for at in range(sites.count):
        watch, band = new.items + at, sites.items[at].bands
        if not watch.fruitless:
            wait = EDGE_WAIT if is_clipped(frame, band, Span(0, band.length), 0) else 0
            watch.rest = min(watch.rest, wait) if watch.text.length else wait
        watch.text, watch.centre = copy_text(arena, sites.items[at].text), centre_of(band)
    return new


cdef inline int32_t nearest_watch(
    Watches watches, const uint8_t *taken, const Site *site, bint unchanged
) noexcept nogil:
    """Or -1."""
    cdef double distance, least = INFINITY if unchanged else FURTHEST_MOVE * site.bands[0].height
    cdef Point centre = centre_of(site.bands)
    cdef int32_t at, nearest = -1
    cdef const Watch *watch
    for at in range(watches.count):
        watch = watches.items + at
        distance = norm(watch.centre.x - centre.x, watch.centre.y - centre.y)
        if not taken[at] and distance < least and (
            same_text(watch.text, site.text) if unchanged
            else abs(watch.text.length - site.text.length) <= MOST_GROWTH
        ):
            least, nearest = distance, at
    return nearest


cdef inline Watch continued(
    Arena *arena, Watch watch, const Site *site, bint unchanged
) noexcept nogil:
    cdef Point centre = centre_of(site.bands)
    cdef double moved = norm(centre.x - watch.last_look.x, centre.y - watch.last_look.y)
    watch.tally = faded(arena, watch.tally, 1 if unchanged else AFTER_A_CHANGE)
    watch.rest -= 1
    if not unchanged or (
        has_clipped_value(&watch.tally) and not watch.settled
        and moved > CLEAR_MOVE * site.bands[0].height
    ):
        watch.fruitless = 0
    return watch


cdef inline void hasten(Watches watches) noexcept nogil:
    """Those with no sure value are due for a look."""
    cdef int32_t at
    for at in range(watches.count):
        if not watches.items[at].settled:
            watches.items[at].rest = watches.items[at].fruitless = 0
