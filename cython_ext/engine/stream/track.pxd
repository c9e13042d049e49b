"""One line, followed from frame to frame."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcmp, memset

from engine.detect.band cimport Band, Rib, copy_band, moved_band
from engine.layout.clipping cimport mark_clipped
from engine.recognize.attempt cimport Attempt
from engine.stream.matching cimport copy_picture
from engine.stream.overlay cimport Overlay, is_overlay
from engine.stream.resemblance cimport resembles
from engine.stream.template cimport Look, copy_look, template_of
from engine.stream.votes cimport Votes, copy_votes, fuse
from engine.support.arena cimport Arena, copy_of, with_room, zeros
from engine.support.geometry cimport Affine, Point, followed_by, inverted, translation
from engine.text.line cimport Line, copy_line, has_clipped_word, legibility_of, moved_line
from engine.text.text cimport Range, next_word, same_text
from engine.work cimport Work


cdef extern from *:
    # confidence at which a new reading of an altered line stands alone
    const double CONVINCING "0.75"
    const double SETTLED_WORD "0.85"  # confidence
    const double OBSCURED "0.6"  # of the merit of its text so far
    const double BY_A_SIGN "0.4"  # text heights by which a band is longer than another
    const double BY_A_CHARACTER "0.7"


cdef enum:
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
    Point step  # its last, in the frame
    Votes votes
    Look template
    Overlay overlay
    int32_t readings
    int32_t misses  # searches in a row that did not find it
    int32_t blanks  # readings in a row, since it altered, that found no text
    int32_t probation  # frames for which it is held back, while it is in doubt
    bint shown  # it is no junk
    bint altered  # it does not look as it did when it was read
    bint odd  # in a way that blur does not explain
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
    track.template = copy_look(arena, track.template)
    track.overlay.imprint = copy_picture(arena, track.overlay.imprint)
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


cdef inline void add_reading_to(
    Work *work, Track *track, const Attempt *made, Change change
) noexcept nogil:
    cdef Affine back = inverted(track.pose)
    mark_clipped(&work.scratch, &work.frame.pixels, <Line *>&made.line)
    if same_place(&made.band, &track.band):
        keep_clipped_ends(&track.fused, <Line *>&made.line)
    cdef Line line = moved_line(&work.kept, made.line, back)
    cdef Band band = moved_band(&work.kept, made.band, back)
    if is_obscured(track, made):
        take_template(work, track)
        return
    if overrules(work, track, made, change):
        memset(&track.votes, 0, sizeof(Votes))
        track.readings = 0
    track.fused = fuse(&work.kept, &track.votes, &line, &band, work.constraints.prescribed)
    if not is_overlay(&track.overlay) or not track.readings or outgrows(
        &made.band, &track.band, BY_A_SIGN
    ):
        if not same_place(&made.band, &track.band):
            track.overlay.frames = 0
        track.band = copy_band(&work.kept, made.band)
    take_template(work, track)
    track.readings += 1


cdef inline void keep_clipped_ends(const Line *old, Line *new) noexcept nogil:
    """A band that the edge once cut short does not reach what has come into view since."""
    cdef Range word = Range(0, 0)
    while old.text.length and next_word(new.text, &word):
        if (word.start == 0 and old.clipped[0]) or (
            word.end == new.text.length and old.clipped[old.text.length - 1]
        ):
            memset(new.clipped + word.start, True, word.end - word.start)


cdef inline bint is_obscured(const Track *track, const Attempt *made) noexcept nogil:
    """Whether an overlay is still there, and only its backdrop has spoilt this reading."""
    return (
        is_overlay(&track.overlay) and track.overlay.recognized
        and made.legibility.merit < OBSCURED * legibility_of(&track.fused).merit
    )


cdef inline void take_template(Work *work, Track *track) noexcept nogil:
    track.template, track.altered = template_of(&work.kept, &work.frame.pixels, &track.band), False
    if track.template.view.width != track.overlay.imprint.width:
        track.overlay.frames = 0


cdef inline bint same_place(const Band *band, const Band *other) noexcept nogil:
    return band.count == other.count and not memcmp(band.ribs, other.ribs, band.count * sizeof(Rib))


cdef inline bint outgrows(const Band *band, const Band *other, double heights) noexcept nogil:
    return band.length > other.length + heights * other.height


cdef inline bint overrules(
    Work *work, const Track *track, const Attempt *made, Change change
) noexcept nogil:
    """Whether the line has become another, was the wrong way up, or is whole at last."""
    cdef Rib old = track.band.ribs[track.band.count // 2]
    cdef Rib new = made.band.ribs[made.band.count // 2]
    if old.down_x * new.down_x + old.down_y * new.down_y < 0:
        return True
    if made.line.text.length and has_clipped_word(&track.fused) > has_clipped_word(&made.line):
        return True
    if change == UNLIKELY or same_text(made.line.text, track.fused.text):
        return False
    if is_overlay(&track.overlay):
        return made.legibility.worst_word >= SETTLED_WORD and (
            not track.overlay.stirred or made.line.text.length >= track.fused.text.length
            or not resembles(&work.scratch, made.line.text, track.fused.text)
        )
    return (
        change == CERTAIN or track.odd
        or made.legibility.mean >= min(CONVINCING, legibility_of(&track.fused).mean)
    )
