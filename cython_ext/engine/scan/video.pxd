"""Scan a video: a stream follows the lines, and each likely site gets one look in a frame."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.scan.candidate cimport Candidate, Candidates, add_candidate
from engine.scan.look cimport has_time_to_look, look_at
from engine.scan.memory cimport Memory, note_glimpse, note_value, one_frame_older, resembles_fired
from engine.scan.rows cimport Row, Rows, add_piece, joined_rows
from engine.scan.sites cimport Site, Sites, find_sites
from engine.scan.tally cimport BEYOND_DOUBT, Tally, add_look, faded, is_open, sure_values
from engine.scan.wanted cimport Wanted
from engine.scan.watch cimport Watch, Watches, carried_over, hasten
from engine.stream cimport follow_frame
from engine.stream.state cimport Stream, restart
from engine.support.arena cimport Arena, adopt, allocate, release, rewind_to
from engine.support.clock cimport keep_back
from engine.support.ranking cimport Key, sort_keys
from engine.text.text cimport contains
from engine.work cimport Work


cdef extern from *:
    const double FADING "0.7"  # the weight of the earlier looks, at each new one
    const double FOR_A_LOOK "0.3"  # of the time
    const double FOUR_LOOKS "2.5"  # weight


cdef enum:
    MOST_LOOKS = 4  # in one frame
    EAGER_LOOKS = 6  # in successive frames, while a value is in doubt
    LONGEST_REST = 64  # frames


cdef struct Progress:  # what lasts from one frame to the next
    Watches watches
    Memory memory


cdef struct Video:  # all zeros at first
    Stream stream
    Progress progress
    Arena arena  # holds the progress


cdef inline void forget(Video *video) noexcept nogil:
    restart(&video.stream)
    release(&video.arena)
    memset(&video.progress, 0, sizeof(Progress))


cdef inline Candidates scan_frame(
    Work *work, const Wanted *wanted, Video *video,
    Progress *progress,  # out, in the scratch arena
) noexcept nogil:
    """The values that fire. They count as fired only after `keep_progress`."""
    cdef Rows rows = follow_rows(work, &video.stream)
    cdef Sites sites = find_sites(&work.kept, &work.model.alphabet, wanted, rows)
    progress.watches = carried_over(
        &work.scratch, &work.frame.pixels, video.progress.watches, sites
    )
    progress.memory = one_frame_older(&work.scratch, video.progress.memory)
    if video.stream.sharpened:
        hasten(progress.watches)
    look_where_due(work, wanted, sites, progress.watches)
    cdef Candidates fired = fire(work, progress)
    note_glimpses(rows, progress)
    return fired


cdef inline void keep_progress(Work *work, Video *video, Progress progress) noexcept nogil:
    release(&video.arena)
    adopt(&video.arena, &work.scratch)
    video.progress = progress


cdef inline Rows follow_rows(Work *work, Stream *stream) noexcept nogil:
    cdef double deadline = work.clock.deadline
    cdef Rows pieces = Rows(NULL, 0)
    cdef int32_t at
    keep_back(&work.clock, FOR_A_LOOK)
    follow_frame(work, stream)
    work.clock.deadline = deadline
    for at in range(stream.tracks.count):
        add_piece(&work.kept, &pieces, stream.tracks.items[at].band, &stream.tracks.items[at].fused)
    return joined_rows(&work.kept, pieces)


cdef inline void look_where_due(
    Work *work, const Wanted *wanted, Sites sites, Watches watches
) noexcept nogil:
    """The longest overdue first."""
    cdef Key *order = <Key *>allocate(&work.kept, sites.count, sizeof(Key))
    cdef Watch *watch
    cdef int32_t at
    for at in range(sites.count):
        order[at] = Key(watches.items[at].rest, at)
    sort_keys(order, sites.count)
    for at in range(min(sites.count, <int32_t>MOST_LOOKS)):
        watch = watches.items + order[at].index
        if watch.rest <= 0 and has_time_to_look(work, sites.items + order[at].index, watch.looks):
            look_again(work, wanted, sites.items + order[at].index, watch)


cdef inline void look_again(
    Work *work, const Wanted *wanted, const Site *site, Watch *watch
) noexcept nogil:
    cdef void *mark = work.scratch.newest
    cdef Tally tally = faded(&work.kept, watch.tally, FADING)
    add_look(&work.kept, &tally, look_at(work, wanted, site, watch.looks))
    rewind_to(&work.scratch, mark)
    watch.tally = faded(&work.scratch, tally, 1)
    watch.looks, watch.fruitless = watch.looks + 1, watch.fruitless + 1
    watch.last_look = watch.centre
    if is_open(&tally, 0):
        watch.rest = rest_after(watch.fruitless - EAGER_LOOKS)
    elif sure_values(&work.kept, &tally, True).count:
        watch.rest = LONGEST_REST
    else:
        watch.rest = rest_after(2 * watch.fruitless)


cdef inline int32_t rest_after(int32_t fruitless) noexcept nogil:
    return LONGEST_REST if fruitless > 6 else 1 << max(fruitless - 1, 0)


cdef inline Candidates fire(Work *work, Progress *progress) noexcept nogil:
    cdef Candidates sure, fired = Candidates(NULL, 0)
    cdef Candidate value
    cdef Watch *watch
    cdef int32_t at
    for at in range(progress.watches.count):
        watch = progress.watches.items + at
        sure = sure_values(&work.kept, &watch.tally, True)
        watch.settled = sure.count
        for value in sure.items[: sure.count]:
            if must_wait(&value, &watch.tally, progress.memory):
                watch.rest = min(watch.rest, rest_after(watch.fruitless - EAGER_LOOKS))
            elif note_value(&work.scratch, &progress.memory, value.text):
                add_candidate(&work.kept, &fired, &value)
    return fired


cdef inline bint must_wait(
    const Candidate *value, const Tally *tally, Memory memory
) noexcept nogil:
    """It needs more looks or no doubt; and both, if it is very like one that has fired."""
    cdef int32_t proofs = (value.probability >= BEYOND_DOUBT) + (tally.weight >= FOUR_LOOKS)
    return proofs < 1 + resembles_fired(memory, value.text)


cdef inline void note_glimpses(Rows rows, Progress *progress) noexcept nogil:
    """A row that holds a sure value is no glimpse of another, however like it."""
    cdef Watch watch
    cdef Row row
    for row in rows.items[: rows.count if progress.memory.count else 0]:
        for watch in progress.watches.items[: progress.watches.count]:
            if watch.settled and contains(watch.text, row.text):
                break
        else:
            note_glimpse(progress.memory, row.text)
