"""One line, followed from frame to frame."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from engine.detect.band cimport Band, Rib, centre_of, copy_band, moved_band
from engine.frame.view cimport Plane
from engine.layout.clipping cimport mark_clipped
from engine.recognize.attempt cimport Attempt
from engine.stream.template cimport (
    Match, Mismatch, find_far, match_near, mismatch_of, template_of, zoom_of,
)
from engine.stream.votes cimport Votes, copy_votes, fuse
from engine.support.arena cimport Arena, copy_of, rewind_to, with_room, zeros
from engine.support.clock cimport allows
from engine.support.geometry cimport Affine, Point, followed_by, inverted, translation
from engine.text.line cimport Line, copy_line, has_clipped_word, legibility_of, moved_line
from engine.text.text cimport same_text
from engine.work cimport Work


cdef extern from *:
    const double GONE "0.5"  # correlation with its last picture
    const double ALTERED "0.8"
    const double ODD "7.0"  # times the mismatch of the rest of the line
    const double SUDDEN "3.0"  # times the mismatch of the last frames
    const double NEGLIGIBLE "0.01"  # mismatch
    # confidence at which a new reading of an altered line stands alone
    const double CONVINCING "0.75"
    const double SETTLED_WORD "0.85"  # confidence


cdef enum:
    SHORT_LINE = 4  # characters
    MOST_READINGS_OF_A_TRACK = 5  # while it looks the same


cdef enum Change:  # of a line's text since its last reading, by what else is known
    UNLIKELY
    LIKELY
    CERTAIN


cdef struct Track:
    int32_t *sightings  # in the stream's memory, of the last frame: one for each column it crosses
    int32_t sighting_count
    Band band
    Line fused  # in the pixels of the frame where it began
    Affine pose  # from there to the current frame
    Point velocity  # in pixels a frame, against the rest of the picture
    Votes votes
    Plane template
    int32_t readings
    int32_t misses  # searches in a row that did not find it
    int32_t blanks  # readings in a row, since it altered, that found no text
    bint shown  # it is no junk
    bint altered  # it does not look as it did when it was read
    bint odd  # in one place
    bint changed  # since its ends were found, so that they may be others now
    double usual_worst  # mismatch


cdef struct Tracks:
    Track *items
    int32_t count


cdef inline Track *add_track(Arena *arena, Tracks *tracks, Track track) noexcept nogil:
    tracks.items = <Track *>with_room(arena, tracks.items, tracks.count, sizeof(Track))
    tracks.items[tracks.count] = track
    tracks.count += 1
    return tracks.items + tracks.count - 1


cdef inline Track new_track(Band band) noexcept nogil:
    cdef Track track
    memset(&track, 0, sizeof(Track))
    track.band, track.pose = band, translation(0, 0)
    return track


cdef inline Track copy_track(Arena *arena, Track track) noexcept nogil:
    track.sightings = <int32_t *>copy_of(
        arena, track.sightings, track.sighting_count, sizeof(int32_t)
    )
    track.band, track.fused = copy_band(arena, track.band), copy_line(arena, &track.fused)
    track.votes = copy_votes(arena, track.votes)
    track.template.origin = <uint8_t *>copy_of(
        arena, track.template.origin, track.template.height, track.template.width
    )
    return track


cdef inline bint has_settled(const Track *track) noexcept nogil:
    return (
        track.readings >= MOST_READINGS_OF_A_TRACK
        or legibility_of(&track.fused).worst_word >= SETTLED_WORD
    )


cdef inline bint has_left_edge(Work *work, const Track *track) noexcept nogil:
    """Whether it was clipped when it was read, and can now be read whole."""
    if not has_clipped_word(&track.fused):
        return False
    cdef Line now = moved_line(&work.kept, track.fused, track.pose)
    now.clipped = <uint8_t *>zeros(&work.kept, now.text.length, 1)
    mark_clipped(&work.scratch, &work.frame.pixels, &now)
    return not has_clipped_word(&now)


cdef inline void move_track(Arena *arena, Track *track, Affine motion) noexcept nogil:
    track.band, track.pose = moved_band(arena, track.band, motion), followed_by(track.pose, motion)


cdef inline bint find_again(Work *work, Track *track) noexcept nogil:
    """Look for the line where it should be, and failing that, around there. False if it is gone."""
    if not allows(&work.clock, 0):
        return False
    cdef void *mark = work.scratch.newest
    cdef Match other, match = match_at(work, track, track.velocity, 1)
    if match.correlation < ALTERED:
        other = match_at(
            work, track, find_far(&work.scratch, track.template, &work.frame.pixels, &track.band), 1
        )
        match = other if other.correlation >= ALTERED else match
    cdef double zoom = zoom_of(&work.scratch, track.template, &match)
    if zoom != 1:
        other = match_at(work, track, match.shift, zoom)
        if other.correlation > match.correlation:
            match = other
        else:
            zoom = 1
    if match.correlation > GONE:
        move_track(&work.kept, track, own_motion(track, match.shift, zoom))
        track.velocity = Point(
            (track.velocity.x + match.shift.x) / 2, (track.velocity.y + match.shift.y) / 2
        )
        note_changes(track, match.correlation, mismatch_of(&work.scratch, track.template, &match))
    rewind_to(&work.scratch, mark)
    return match.correlation > GONE


cdef inline void add_reading_to(
    Work *work, Track *track, const Attempt *made, Change change
) noexcept nogil:
    cdef Affine back = inverted(track.pose)
    mark_clipped(&work.scratch, &work.frame.pixels, <Line *>&made.line)
    cdef Line line = moved_line(&work.kept, made.line, back)
    cdef Band band = moved_band(&work.kept, made.band, back)
    if overrules(track, made, change):
        memset(&track.votes, 0, sizeof(Votes))
        track.readings = 0
    track.fused = fuse(&work.kept, &track.votes, &line, &band, work.constraints.prescribed)
    track.band, track.altered = copy_band(&work.kept, made.band), False
    track.template = template_of(&work.kept, &work.frame.pixels, &track.band)
    track.readings += 1


cdef inline Affine own_motion(const Track *track, Point shift, double zoom) noexcept nogil:
    """It grows from its centre."""
    cdef Point centre = centre_of(&track.band)
    return Affine(
        zoom, 0, shift.x + (1 - zoom) * centre.x, 0, zoom, shift.y + (1 - zoom) * centre.y
    )


cdef inline Match match_at(Work *work, const Track *track, Point shift, double zoom) noexcept nogil:
    cdef Band band = moved_band(&work.scratch, track.band, own_motion(track, shift, zoom))
    cdef Match match = match_near(&work.scratch, track.template, &work.frame.pixels, &band)
    match.shift = Point(shift.x + match.shift.x, shift.y + match.shift.y)
    return match


cdef inline void note_changes(Track *track, double correlation, Mismatch mismatch) noexcept nogil:
    # A short line has no ordinary window to compare with, only its own past.
    cdef bint sudden = (
        track.fused.text.length <= SHORT_LINE
        and mismatch.worst > SUDDEN * track.usual_worst + NEGLIGIBLE
    )
    track.odd = mismatch.worst > ODD * (mismatch.typical + NEGLIGIBLE)
    track.altered = track.odd or sudden or correlation < ALTERED
    track.changed |= track.odd and mismatch.at_an_end and track.shown
    track.blanks *= track.altered
    if not track.odd:
        track.usual_worst = max(mismatch.worst, 0.7 * track.usual_worst)


cdef inline bint overrules(const Track *track, const Attempt *made, Change change) noexcept nogil:
    """Whether the line has become another, was the wrong way up, or is whole at last."""
    cdef Rib old = track.band.ribs[track.band.count // 2]
    cdef Rib new = made.band.ribs[made.band.count // 2]
    if old.down_x * new.down_x + old.down_y * new.down_y < 0:
        return True
    if made.line.text.length and has_clipped_word(&track.fused) > has_clipped_word(&made.line):
        return True
    return change != UNLIKELY and not same_text(made.line.text, track.fused.text) and (
        change == CERTAIN or track.odd
        or made.legibility.mean >= min(CONVINCING, legibility_of(&track.fused).mean)
    )
