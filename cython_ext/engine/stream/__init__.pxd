"""The way of a video frame: follow the known lines, and search or read only where that pays."""

from libc.stdint cimport int32_t

from engine.detect.band cimport moved_band
from engine.layout.clipping cimport mark_all_clipped
from engine.layout.lines cimport Blocks, arrange
from engine.recognize.attempt cimport Attempt
from engine.recognize.line cimport read_line
from engine.recognize.retry cimport DOUBTED, TRACK, Progress, Source, unread
from engine.stream.focus cimport focus_of, is_sharper
from engine.stream.follow cimport find_again
from engine.stream.identity cimport NO_SIGHTING, Clue, name_lines
from engine.stream.motion cimport Thumbnail, anchor_at, follow_motion, thumbnail_of
from engine.stream.novelty cimport shows_news
from engine.stream.overlay cimport is_overlay
from engine.stream.search cimport read_into_tracks, search_frame, shown_part
from engine.stream.state cimport Stream, keep_state, restart
from engine.stream.track cimport (
    LIKELY, UNLIKELY, Track, Tracks, add_reading_to, has_left_edge, has_settled,
    is_obscured, move_track,
)
from engine.support.arena cimport allocate, copy_of, rewind_to, with_room
from engine.support.clock cimport DETECT, RERANK, enter, keep_back
from engine.support.geometry cimport Affine, translation
from engine.text.line cimport Line, Lines, add_line, copy_line, legibility_of, moved_line
from engine.text.text cimport Text, same_text
from engine.work cimport Work


cdef extern from *:
    const double STREAM_FINISHING "0.15"  # of the time: for votes, templates, layout and the host


cdef enum:  # frames
    FIRST_WAIT = 5
    LONGEST_WAIT = 30
    LONGEST_PATIENCE = 4
    MOST_BLANKS = 2  # for which a line that cannot be read may be only blurred
    SECOND_OPINION = 2  # after a search
    FOCUS_PERIOD = 2


cdef inline Blocks follow_frame(Work *work, Stream *stream) noexcept nogil:
    enter(&work.clock, DETECT)
    keep_back(&work.clock, STREAM_FINISHING)
    restart_if_unlike(work, stream)
    cdef Thumbnail thumbnail = thumbnail_of(&work.kept, &work.frame.pixels)
    stream.age += 1
    stream.prompted |= follow_tracks(work, stream, &thumbnail)
    stream.prompted |= reread_altered(work, stream)
    cdef bint urgent = stream.age >= stream.patience and (
        stream.prompted or shows_news(&work.scratch, &stream.anchor, thumbnail.grey)
    )
    stream.sharpened = not urgent and has_sharpened(work, stream, &thumbnail)
    if stream.unread.count and not urgent:
        read_into_tracks(work, stream, stream.unread)
    elif urgent or stream.sharpened or stream.age >= stream.wait:
        forget_changed_junk(work, stream)
        plan_next_search(stream, urgent, search_frame(work, stream))
        stream.anchor = anchor_at(&work.scratch, thumbnail)
        stream.focus = focus_of(&work.frame.pixels, &thumbnail, translation(0, 0))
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
    """Move them, and drop those that are gone. True if that calls for a search."""
    if not stream.anchor.thumbnail.grey.origin:
        return True
    cdef Affine motion = follow_motion(&work.scratch, &stream.anchor, thumbnail)
    cdef int32_t at, kept = 0
    cdef Track *track
    for at in range(stream.unread.count):
        stream.unread.items[at] = moved_band(&work.kept, stream.unread.items[at], motion)
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        if not is_followed(track):
            move_track(&work.kept, track, motion)
        elif not find_again(work, track, motion):
            continue
        stream.tracks.items[kept], kept = track[0], kept + 1
    cdef bint lost = kept < stream.tracks.count
    stream.tracks.count = kept
    return lost


cdef inline bint has_sharpened(
    Work *work, Stream *stream, const Thumbnail *thumbnail
) noexcept nogil:
    """If so, the lines in doubt are to be read afresh."""
    cdef Track *track
    cdef int32_t at
    if stream.age % FOCUS_PERIOD or stream.age < stream.patience or not is_sharper(
        focus_of(&work.frame.pixels, thumbnail, stream.anchor.motion), &stream.focus
    ):
        return False
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        track.changed |= is_in_doubt(work, &track.fused) and not is_overlay(&track.overlay)
    return True


cdef inline bint is_followed(const Track *track) noexcept nogil:
    return track.shown or is_overlay(&track.overlay)


cdef inline void forget_changed_junk(Work *work, Stream *stream) noexcept nogil:
    """Nothing stale can come of junk, so it is checked only before a search."""
    cdef int32_t at, kept = 0
    cdef Track *track
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        if is_followed(track) or (find_again(work, track, translation(0, 0)) and not track.altered):
            stream.tracks.items[kept], kept = track[0], kept + 1
    stream.tracks.count = kept


cdef inline void plan_next_search(Stream *stream, bint urgent, bint fruitful) noexcept nogil:
    """A scene that calls for every search as soon as it may is a busy one, and gets fewer."""
    cdef bint busy = urgent and stream.age <= stream.patience
    stream.patience = min(stream.patience + 1, LONGEST_PATIENCE) if busy else 1
    stream.age, stream.prompted = 0, False
    stream.wait = (
        FIRST_WAIT if fruitful and urgent else min(3 * max(stream.wait, FIRST_WAIT), LONGEST_WAIT)
    )


cdef inline bint reread_altered(Work *work, Stream *stream) noexcept nogil:
    """Read them now, or drop them. True if one has changed, so that its ends may differ."""
    cdef int32_t at, kept = 0
    cdef bint changed = False
    cdef Track track
    cdef Text before
    for at in range(stream.tracks.count):
        track = stream.tracks.items[at]
        before = track.fused.text
        if track.altered:
            if not reread(work, &track, TRACK, 1) or track.blanks > MOST_BLANKS:
                continue
            track.changed |= (
                track.shown and track.readings == 1 and not same_text(track.fused.text, before)
            )
            changed |= track.changed
        if track.shown and has_left_edge(work, &track):
            changed = track.changed = True
        stream.tracks.items[kept], kept = track, kept + 1
    stream.tracks.count = kept
    return changed


cdef inline void reread_unsettled(Work *work, Stream *stream) noexcept nogil:
    cdef double[4] stretches = [1, 1.25, 0.85, 1.1]  # each reading sees a line a little differently
    cdef Track *track
    cdef int32_t at
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        if not has_settled(track) and legibility_of(&track.fused).mean > 0.1:
            reread(work, track, DOUBTED, stretches[track.readings % 4])


cdef inline bint reread(Work *work, Track *track, Source source, double stretch) noexcept nogil:
    """False if there is no time."""
    cdef Progress line = unread(work, track.band, source)
    line.framing.stretch = stretch
    cdef Attempt made = read_line(work, line)
    if not made.count:
        return False
    cdef void *mark = work.scratch.newest
    cdef bint blank = (
        track.altered and not shown_part(work, made.line).text.length
        and not is_obscured(track, &made)
    )
    track.blanks = track.blanks + 1 if blank else 0
    if not blank or track.odd:  # or its template would become whatever hides it
        add_reading_to(work, track, &made, LIKELY if track.altered else UNLIKELY)
    rewind_to(&work.scratch, mark)
    return True


cdef inline Lines shown_lines(Work *work, Stream *stream) noexcept nogil:
    cdef Lines lines = Lines(NULL, 0)
    cdef Track *track
    cdef int32_t at
    cdef Line line
    for at in range(stream.tracks.count):
        track = stream.tracks.items + at
        line = shown_part(work, track.fused)
        track.shown = line.text.length > 0
        track.probation = max(track.probation - 1, -1) if is_in_doubt(work, &line) else -1
        if track.shown and track.probation < 0:
            line = moved_line(&work.kept, copy_line(&work.kept, &line), track.pose)
            line.track_id = at  # until it is named
            add_line(&work.kept, &lines, line)
    mark_all_clipped(&work.scratch, &work.frame.pixels, lines)
    if lines.count > 1:
        lines = arrange(&work.kept, lines, work.constraints.prescribed).lines
    name_lines(&work.kept, &stream.memory, lines, swap_sightings(work, stream.tracks, lines))
    return lines


cdef inline bint is_in_doubt(const Work *work, const Line *line) noexcept nogil:
    return legibility_of(line).mean < work.settings.judging.doubtful


cdef inline Clue *swap_sightings(Work *work, Tracks tracks, Lines lines) noexcept nogil:
    """Return each line's sighting in the last frame, and tell its track the one in this.

    A track that crosses a gutter gives a line in each column, and each has its own.
    """
    cdef const Track *old = <const Track *>copy_of(
        &work.scratch, tracks.items, tracks.count, sizeof(Track)
    )
    cdef Clue *clues = <Clue *>allocate(&work.scratch, lines.count, sizeof(Clue))
    cdef int32_t at, owner, piece
    cdef Track *track
    for at in range(tracks.count):
        tracks.items[at].sighting_count = 0
    for at in range(lines.count):
        owner = lines.items[at].track_id
        track, piece = tracks.items + owner, tracks.items[owner].sighting_count
        clues[at] = Clue(
            old[owner].sightings[piece] if piece < old[owner].sighting_count else <int>NO_SIGHTING,
            is_in_doubt(work, lines.items + at), is_overlay(&track.overlay),
        )
        track.sightings = <int32_t *>with_room(&work.kept, track.sightings, piece, sizeof(int32_t))
        track.sightings[piece], track.sighting_count = at, piece + 1
    return clues
