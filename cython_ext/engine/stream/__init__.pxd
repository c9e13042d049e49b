"""The way of a video frame: follow the known lines, and search or read only where that pays."""

from libc.stdint cimport int32_t

from engine.detect.band cimport moved_band
from engine.layout.lines cimport Blocks, arrange
from engine.recognize.attempt cimport CAREFUL, Attempt, affords, attempt_framed
from engine.rectify cimport Framing
from engine.stream.motion cimport Thumbnail, anchor_at, follow_motion, thumbnail_of
from engine.stream.novelty cimport shows_news
from engine.stream.search cimport read_into_tracks, search_frame, shown_part
from engine.stream.state cimport Stream, keep_state, new_id, restart
from engine.stream.track cimport Track, add_reading_to, find_again, has_settled, move_track
from engine.support.arena cimport Arena, allocate, rewind_to, zeros
from engine.support.clock cimport DETECT, RERANK, allows, enter, keep_back
from engine.support.geometry cimport Affine
from engine.text.line cimport Line, Lines, add_line, confidence_of, copy_line, moved_line
from engine.text.text cimport Text, same_text
from engine.work cimport Work


cdef extern from *:
    const double STREAM_FINISHING "0.15"  # of the time: for votes, templates, layout and the host


cdef enum:  # frames
    FIRST_WAIT = 5
    LONGEST_WAIT = 30
    LONGEST_PATIENCE = 6
    SECOND_OPINION = 2  # after a search


cdef inline Blocks follow_frame(Work *work, Stream *stream) noexcept nogil:
    enter(&work.clock, DETECT)
    keep_back(&work.clock, STREAM_FINISHING)
    restart_if_unlike(work, stream)
    cdef Thumbnail thumbnail = thumbnail_of(&work.kept, &work.frame.pixels)
    stream.age += 1
    cdef bint prompted = follow_tracks(work, stream, &thumbnail)
    prompted |= reread_altered(work, stream)
    if stream.unread.count and not prompted:
        read_into_tracks(work, stream, stream.unread)
    elif prompted or stream.age >= stream.wait:
        plan_next_search(stream, prompted, search_frame(work, stream))
        stream.anchor = anchor_at(&work.scratch, thumbnail)
    work.clock.complete &= not stream.searched_in_part
    if stream.age == SECOND_OPINION:
        reread_unsettled(work, stream)
    enter(&work.clock, RERANK)
    cdef Lines lines = shown_lines(work, stream)
    keep_state(stream, &work.scratch)
    return arrange(&work.kept, lines, True)


cdef inline void restart_if_unlike(const Work *work, Stream *stream) noexcept nogil:
    cdef int32_t width = work.frame.pixels.width, height = work.frame.pixels.height
    if (
        stream.width != width or stream.height != height
        or stream.constraints != work.constraints.identity
    ):
        restart(stream)
        stream.width, stream.height, stream.constraints = width, height, work.constraints.identity


cdef inline bint follow_tracks(
    Work *work, Stream *stream, const Thumbnail *thumbnail
) noexcept nogil:
    """Move them, and drop those that are gone. True if a search is called for."""
    if not stream.anchor.thumbnail.grey.origin:
        return True
    cdef Affine motion = follow_motion(&work.scratch, &stream.anchor, thumbnail)
    cdef int32_t at, kept = 0
    cdef bint lost = False
    cdef Track *track
    for at in range(stream.unread.count):
        stream.unread.items[at] = moved_band(&work.kept, stream.unread.items[at], motion)
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        move_track(&work.kept, track, motion)
        # Nothing stale can come of junk, so that is checked only when a search is due.
        if (
            (not track.shown and stream.age < stream.wait)
            or (allows(&work.clock, 0) and find_again(work, track))
        ):
            stream.tracks.items[kept], kept = track[0], kept + 1
        else:
            lost |= track.shown
    stream.tracks.count = kept
    cdef bint alert = stream.age >= stream.patience
    if lost or (alert and shows_news(&work.scratch, &stream.anchor, thumbnail.grey)):
        forget_junk(stream)
        return True
    return False


cdef inline void forget_junk(Stream *stream) noexcept nogil:
    cdef int32_t at, kept = 0
    for at in range(stream.tracks.count):
        if stream.tracks.items[at].shown:
            stream.tracks.items[kept], kept = stream.tracks.items[at], kept + 1
    stream.tracks.count = kept


cdef inline void plan_next_search(Stream *stream, bint prompted, bint fruitful) noexcept nogil:
    stream.age = 0
    stream.patience = 0 if fruitful or not prompted else min(stream.patience + 1, LONGEST_PATIENCE)
    stream.wait = (
        FIRST_WAIT if fruitful and prompted else min(3 * max(stream.wait, FIRST_WAIT), LONGEST_WAIT)
    )


cdef inline bint reread_altered(Work *work, Stream *stream) noexcept nogil:
    """Read them now, or drop them. True if one has a new text, whose ends may differ."""
    cdef int32_t at, kept = 0
    cdef bint changed = False
    cdef Track track
    cdef Text before
    for at in range(stream.tracks.count):
        track = stream.tracks.items[at]
        before = track.fused.text
        if track.altered:
            if not reread(work, &track, 1):
                continue
            track.altered = (
                track.shown and track.readings == 1 and not same_text(track.fused.text, before)
            )
        changed |= track.altered
        stream.tracks.items[kept], kept = track, kept + 1
    stream.tracks.count = kept
    return changed


cdef inline void reread_unsettled(Work *work, Stream *stream) noexcept nogil:
    cdef double[4] stretches = [1, 1.25, 0.85, 1.1]  # each reading sees a line a little differently
    cdef Track *track
    cdef int32_t at
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        if not has_settled(track) and confidence_of(&track.fused).mean > 0.1:
            reread(work, track, stretches[track.readings % 4])


cdef inline bint reread(Work *work, Track *track, double stretch) noexcept nogil:
    """False if there is no time."""
    if not affords(work, &track.band, CAREFUL, stretch):
        return False
    cdef void *mark = work.scratch.newest
    cdef Attempt made = attempt_framed(work, &track.band, CAREFUL, Framing(stretch, 1))
    add_reading_to(work, track, &made)
    rewind_to(&work.scratch, mark)
    return True


cdef inline Lines shown_lines(Work *work, Stream *stream) noexcept nogil:
    """A track that crosses a gutter gives a line in each column, and each has its own id."""
    cdef int32_t *pieces = <int32_t *>zeros(&work.scratch, stream.tracks.count, sizeof(int32_t))
    cdef Lines lines = Lines(NULL, 0)
    cdef int32_t at, owner
    cdef Track *track
    cdef Line line
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        line = shown_part(work, track.fused)
        track.shown = line.text.length > 0
        if track.shown:
            line = moved_line(&work.kept, copy_line(&work.kept, &line), track.pose)
            line.track_id = at  # until it is split
            add_line(&work.kept, &lines, line)
    if lines.count > 1:
        lines = arrange(&work.kept, lines, work.constraints.prescribed).lines
    for at in range(lines.count):
        owner = lines.items[at].track_id
        lines.items[at].track_id = id_of(
            &work.kept, stream, stream.tracks.items + owner, pieces[owner]
        )
        pieces[owner] += 1
    return lines


cdef inline int32_t id_of(Arena *arena, Stream *stream, Track *track, int32_t piece) noexcept nogil:
    cdef int32_t *ids
    cdef int32_t at
    if piece == track.id_count:
        ids = <int32_t *>allocate(arena, piece + 1, sizeof(int32_t))
        for at in range(piece):
            ids[at] = track.ids[at]
        ids[piece] = new_id(stream)
        track.ids, track.id_count = ids, piece + 1
    return track.ids[piece]
