"""Find a track's line in the next frame, and tell whether it still looks the same."""

from libc.string cimport memset

from engine.detect.band cimport Band, centre_of, moved_band
from engine.stream.overlay cimport Overlay, add_to_imprint, backdrop_moved, is_overlay
from engine.stream.strokes cimport agreement
from engine.stream.template cimport (
    Match, Mismatch, find_far, match_in_place, match_near, mismatch_of, zoom_of,
)
from engine.stream.track cimport Track, move_track
from engine.support.arena cimport Arena, rewind_to
from engine.support.clock cimport allows
from engine.support.geometry cimport Affine, Point, norm
from engine.work cimport Work


cdef extern from *:
    const double GONE "0.5"  # correlation with its last picture
    const double BLURRED "0.6"
    const double ALTERED "0.8"
    const double OTHER_STROKES "0.35"  # agreement with its last strokes
    const double UNSURE_STROKES "0.5"  # other text in fainter print may pass for blur up to here
    const double RECOGNIZED_STROKES "0.6"
    const double ALTERED_STROKES "0.75"
    const double SAME_STROKES "0.88"
    const double STROKE_NOISE "0.03"
    const double LEFT_BEHIND "0.2"
    const double WEAKENED "0.85"  # of the contrast of its last strokes
    const double FAINT "16.0"  # contrast of strokes, in grey levels. A clear sign has about 25.
    const double ODD "7.0"  # times the mismatch of the rest of the line
    const double SUDDEN "3.0"  # times the mismatch of the last frames
    const double NEGLIGIBLE "0.01"  # mismatch


cdef enum:
    SHORT_LINE = 4  # characters


cdef inline bint find_again(Work *work, Track *track, Affine motion) noexcept nogil:
    """`motion` is the whole picture's. False if the line is gone."""
    if not allows(&work.clock, 0):
        return False
    cdef void *mark = work.scratch.newest
    cdef Point before = centre_of(&track.band)
    cdef Track moved = track[0]
    move_track(&work.kept, &moved, motion)
    cdef Match match = best_match(work, &moved, before)
    cdef bint found = stays_in_place(work, track, &match)
    if not found and match.correlation > GONE and match.agreement > OTHER_STROKES:
        found, track[0] = True, moved
        memset(&track.overlay, 0, sizeof(Overlay))
        move_track(&work.kept, track, own_motion(track, match.shift, match.zoom))
        track.velocity = Point(
            (track.velocity.x + match.shift.x) / 2, (track.velocity.y + match.shift.y) / 2
        )
    if found:
        track.step = Point(centre_of(&track.band).x - before.x, centre_of(&track.band).y - before.y)
        note_changes(track, &match, mismatch_of(&work.scratch, &track.template, &match))
    rewind_to(&work.scratch, mark)
    return found


cdef inline Match best_match(Work *work, const Track *track, Point before) noexcept nogil:
    """Where it should be, and failing that, around there.

    In traffic the picture's motion may be another lane's, so its own last step is tried too.
    """
    cdef Match other, match = match_at(work, track, track.velocity, 1)
    cdef Point centre = centre_of(&track.band)
    cdef Point onward = Point(
        before.x + track.step.x - centre.x, before.y + track.step.y - centre.y
    )
    if not is_close(&match):
        match = better_around(work, track, Point(0, 0), match)
    if not is_close(&match) and norm(onward.x, onward.y) > track.band.height / 2:
        match = better_around(work, track, onward, match)
    cdef double zoom = zoom_of(&work.scratch, &track.template, &match)
    if zoom != 1:
        other = match_at(work, track, match.shift, zoom)
        if other.correlation > match.correlation:
            return other
    return match


cdef inline Match better_around(
    Work *work, const Track *track, Point shift, Match match
) noexcept nogil:
    cdef Band band = moved_band(&work.scratch, track.band, own_motion(track, shift, 1))
    cdef Point further = find_far(&work.scratch, &track.template, &work.frame.pixels, &band)
    cdef Match other = match_at(work, track, Point(shift.x + further.x, shift.y + further.y), 1)
    return other if other.correlation >= ALTERED and other.agreement > match.agreement else match


cdef inline bint stays_in_place(Work *work, Track *track, Match *match) noexcept nogil:
    """Whether its strokes are where they were, though the picture behind them may have moved on.

    If so, `match` becomes the one in that place.
    """
    cdef Overlay *overlay = &track.overlay
    if match.agreement >= SAME_STROKES and not overlay.stirs:
        return False
    cdef Match still = match_in_place(
        &work.scratch, &track.template, &work.frame.pixels, &track.band
    )
    cdef bint stirred = backdrop_moved(&track.template, &still.look)
    cdef double held = still.agreement
    if overlay.frames:
        held = max(held, agreement(&work.scratch, overlay.imprint, still.look.strokes.picture))
    if held <= OTHER_STROKES or not (stirred or overlay.stirs) or (
        still.agreement < match.agreement - STROKE_NOISE
        and not (stirred and leaves_strokes_behind(&work.scratch, match, &still))
    ):
        return False
    if not overlay.frames:
        add_to_imprint(&work.scratch, overlay, track.template.strokes.picture)
    add_to_imprint(&work.kept, overlay, still.look.strokes.picture)
    overlay.stirred, overlay.recognized = stirred, held >= RECOGNIZED_STROKES
    if not is_overlay(overlay):
        overlay.stirs += stirred and still.look.strokes.contrast < FAINT
    track.misses *= not stirred  # the detector often overlooks it
    match[0] = still
    return True


cdef inline bint leaves_strokes_behind(
    Arena *scratch, const Match *moved, const Match *still
) noexcept nogil:
    """Whether the old place agrees better than it would by lying near the new one."""
    cdef double overlap = agreement(scratch, moved.look.strokes.picture, still.look.strokes.picture)
    return (
        moved.agreement < SAME_STROKES and still.agreement > overlap * moved.agreement + LEFT_BEHIND
    )


cdef inline bint is_blurred(const Track *track, const Match *match) noexcept nogil:
    """Blur weakens strokes as it changes them. Other text has them as strong."""
    return (
        match.correlation > BLURRED
        and match.look.strokes.contrast < WEAKENED * track.template.strokes.contrast
    )


cdef inline bint is_close(const Match *match) noexcept nogil:
    return match.correlation >= ALTERED and match.agreement >= ALTERED_STROKES


cdef inline Affine own_motion(const Track *track, Point shift, double zoom) noexcept nogil:
    """It grows from its centre."""
    cdef Point centre = centre_of(&track.band)
    return Affine(
        zoom, 0, shift.x + (1 - zoom) * centre.x, 0, zoom, shift.y + (1 - zoom) * centre.y
    )


cdef inline Match match_at(Work *work, const Track *track, Point shift, double zoom) noexcept nogil:
    cdef Band band = moved_band(&work.scratch, track.band, own_motion(track, shift, zoom))
    cdef Match match = match_near(&work.scratch, &track.template, &work.frame.pixels, &band)
    match.shift, match.zoom = Point(shift.x + match.shift.x, shift.y + match.shift.y), zoom
    return match


cdef inline void note_changes(Track *track, const Match *match, Mismatch mismatch) noexcept nogil:
    # A short line has no ordinary window to compare with, only its own past.
    cdef bint sudden = (
        track.fused.text.length <= SHORT_LINE
        and mismatch.worst > SUDDEN * track.usual_worst + NEGLIGIBLE
    )
    cdef bint in_one_place = mismatch.worst > ODD * (mismatch.typical + NEGLIGIBLE)
    track.odd = in_one_place or (match.agreement < ALTERED_STROKES and not is_blurred(track, match))
    track.altered = (
        track.odd or sudden or match.correlation < ALTERED or match.agreement < UNSURE_STROKES
    )
    track.changed |= in_one_place and mismatch.at_an_end and track.shown
    track.blanks *= track.altered
    if not track.odd:
        track.usual_worst = max(mismatch.worst, 0.7 * track.usual_worst)
