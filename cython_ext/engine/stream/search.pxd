"""Find a video frame's lines afresh, and match them with the tracks."""

from libc.stdint cimport int32_t, uint8_t

from engine.decode.numbers cimport has_signs_or_separators
from engine.detect cimport detect_lines
from engine.detect.band cimport Band, Bands, add_band, meet
from engine.recognize cimport recognize
from engine.recognize.attempt cimport Attempt, Attempts
from engine.recognize.lone cimport or_lone_character
from engine.recognize.parallel cimport Recognized
from engine.recognize.repeats cimport Claim, Upheld, upheld_among
from engine.rerank.junk cimport without_junk
from engine.stream.overlay cimport is_overlay, joined_to
from engine.stream.state cimport Stream
from engine.stream.track cimport (
    BY_A_CHARACTER, BY_A_SIGN, CERTAIN, LIKELY, UNLIKELY, Change, Track, Tracks, add_reading_to,
    add_track, has_settled, new_track, outgrows,
)
from engine.support.arena cimport Arena, zeros
from engine.support.geometry cimport norm
from engine.text.line cimport Line, legibility_of
from engine.text.text cimport contains
from engine.work cimport Work


cdef enum:
    MOST_MISSES = 3
    PROBATION = 3  # frames. In a busy scene, most doubtful lines are gone by then.


cdef inline bint search_frame(Work *work, Stream *stream) noexcept nogil:
    """Read the new lines and the unsettled ones. True if any is new."""
    cdef Bands bands = detect_lines(work), unread = Bands(NULL, 0)
    cdef const Band *band
    cdef Track *track
    cdef int32_t at
    stream.searched_in_part = not work.clock.complete
    for at in range(stream.tracks.count):
        stream.tracks.items[at].misses += work.clock.complete
    for at in range(bands.count):
        bands.items[at] = with_overlays(&work.kept, stream.tracks, bands.items[at])
        band = bands.items + at
        track = track_at(&work.scratch, stream.tracks, band)
        if track:
            track.misses = 0
        if (
            not track or track.changed or not has_settled(track)
            or outgrows(band, &track.band, BY_A_SIGN)
        ):
            add_band(&work.kept, &unread, band[0])
    return read_into_tracks(work, stream, unread)


cdef inline Band with_overlays(Arena *arena, Tracks tracks, Band band) noexcept nogil:
    """The detector finds an overlay a piece at a time, wherever its backdrop lets it show."""
    cdef int32_t at
    for at in range(tracks.count):
        if tracks.items[at].shown and is_overlay(&tracks.items[at].overlay):
            band = joined_to(arena, &tracks.items[at].band, band)
    return band


cdef inline bint read_into_tracks(Work *work, Stream *stream, Bands bands) noexcept nogil:
    cdef Recognized recognized = recognize(work, bands)
    stream.unread = recognized.unread
    if stream.unread.count == bands.count > 0 and stream.age > stream.wait > 0:
        stream.unread, stream.searched_in_part = Bands(NULL, 0), True  # they will never fit
    if not any_shown(stream.tracks):
        recognized.attempts = or_lone_character(work, recognized.attempts)
    cdef bint fruitful = assign(work, stream, recognized.attempts)
    stream.tracks = without_spent(work, stream.tracks)
    return fruitful


cdef inline Line shown_part(Work *work, Line line) noexcept nogil:
    return without_junk(&work.kept, &work.settings.judging, line, work.constraints.prescribed)


cdef inline bint assign(Work *work, Stream *stream, Attempts attempts) noexcept nogil:
    """Add each reading to its track, or begin one. True if a new one is no junk."""
    cdef uint8_t *read = <uint8_t *>zeros(&work.scratch, stream.tracks.count + attempts.count, 1)
    cdef bint fruitful = False
    cdef const Attempt *made
    cdef Track *track
    cdef int32_t at
    for at in range(attempts.count):
        made = attempts.items + at
        track = track_at(&work.scratch, stream.tracks, &made.band)
        if not track:
            track = add_track(&work.kept, &stream.tracks, new_track(made.band))
            track.probation = PROBATION if stream.patience > 1 else 0
            fruitful |= shown_part(work, made.line).text.length > 0
        elif (
            read[track - stream.tracks.items]
            or (
                (not track.changed or is_overlay(&track.overlay))
                and outgrows(&track.band, &made.band, BY_A_CHARACTER)
            )
        ):
            continue  # a piece of a line that is known whole
        add_reading_to(work, track, made, change_in(track, made))
        track.misses, track.changed, read[track - stream.tracks.items] = 0, False, True
    return fruitful


cdef inline Tracks without_spent(Work *work, Tracks tracks) noexcept nogil:
    """Those that searches keep missing go, and so does one that another has grown over."""
    cdef Claim *claims = <Claim *>zeros(&work.scratch, tracks.count, sizeof(Claim))
    cdef Tracks kept = Tracks(NULL, 0)
    cdef const Track *track
    cdef int32_t at
    for at in range(tracks.count):
        track = tracks.items + at
        if track.misses < (MOST_MISSES if track.shown else 1):
            claims[at] = Claim(
                &track.band, legibility_of(&track.fused).mean * track.fused.text.length, True
            )
    cdef Upheld upheld = upheld_among(&work.scratch, claims, tracks.count)
    for at in upheld.indices[: upheld.count]:
        add_track(&work.kept, &kept, tracks.items[at])
    return kept


cdef inline Track *track_at(Arena *scratch, Tracks tracks, const Band *band) noexcept nogil:
    cdef double share, most = 0.4
    cdef Track *best = NULL
    cdef const Band *known
    cdef int32_t at
    for at in range(tracks.count):
        known = &tracks.items[at].band
        if meet(&known.bounds, &band.bounds) and 0.5 < known.height / band.height < 2:
            share = overlap_of(scratch, known, band)
            if share > most:
                best, most = tracks.items + at, share
    return best


cdef inline double overlap_of(Arena *scratch, const Band *known, const Band *band) noexcept nogil:
    """The share of one's ribs that are near the other's, and a little for each such pair."""
    cdef uint8_t *near = <uint8_t *>zeros(scratch, band.count, 1)
    cdef int32_t a, b, own, pairs = 0, of_known = 0, of_band = 0
    for a in range(known.count):
        own = 0
        for b in range(band.count):
            if (
                norm(
                    known.ribs[a].x - band.ribs[b].x, known.ribs[a].y - band.ribs[b].y
                ) < 0.55 * band.height
            ):
                own, of_band, near[b] = own + 1, of_band + (not near[b]), True
        pairs, of_known = pairs + own, of_known + (own > 0)
    return max(<double>of_known / known.count, <double>of_band / band.count) + 1e-3 * pairs


cdef inline Change change_in(const Track *track, const Attempt *made) noexcept nogil:
    """Old votes know nothing of what appears beside a line, and must never drop a number's sign."""
    if outgrows(&made.band, &track.band, BY_A_SIGN) and contains(made.line.text, track.fused.text):
        return CERTAIN if has_signs_or_separators(made.line.text) else LIKELY
    return LIKELY if track.changed else UNLIKELY


cdef inline bint any_shown(Tracks tracks) noexcept nogil:
    cdef int32_t at
    for at in range(tracks.count):
        if tracks.items[at].shown:
            return True
    return False
