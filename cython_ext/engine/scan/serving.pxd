"""The scanner's functions of c/edgeocr.h."""

from libc.string cimport memset

from engine.calls cimport finish, release_holder, take_options
from engine.frame.view cimport Box, cropped, frame_of, whole
from engine.header cimport (
    edgeocr_error, edgeocr_image, edgeocr_options, edgeocr_scans, edgeocr_wanted,
)
from engine.scan cimport Scanner, Scans, scans_of
from engine.scan.still cimport scan_still
from engine.scan.video cimport Progress, Video, forget, keep_progress, scan_frame
from engine.scan.wanted cimport Wanted, compile_wanted
from engine.stream.state cimport restart
from engine.support.arena cimport adopt, guarded, zeros
from engine.work cimport Reader, Work, begin_work


cdef inline Scanner *open_scanner(
    const Reader *reader, const edgeocr_wanted *wanted, edgeocr_error *error
) noexcept nogil:
    cdef Scanner *made
    cdef Work work
    begin_work(&work, reader)
    if guarded(&work.escape):
        made = <Scanner *>zeros(&work.kept, 1, sizeof(Scanner))
        made.reader = reader
        made.wanted = compile_wanted(&work.kept, &work.scratch, &work.model.alphabet, wanted)
        adopt(&made.arena, &work.kept)
        finish(&work, error)
        return made
    finish(&work, error)
    return NULL


cdef inline void close_scanner(Scanner *scanner) noexcept nogil:
    if scanner:
        forget(&scanner.video)
        release_holder(scanner.arena)


cdef inline edgeocr_scans *serve_scans(
    const Reader *reader, const Wanted *wanted,
    Video *video,  # NULL for a still. After a failure, it still knows what has fired.
    const edgeocr_image *image, const edgeocr_options *options, edgeocr_error *error,
) noexcept nogil:
    cdef Scans *scans
    cdef Work work
    begin_work(&work, reader)
    if guarded(&work.escape):
        scans = answer(&work, wanted, video, take_image(&work, image, options))
        adopt(&scans.arena, &work.kept)
        finish(&work, error)
        return &scans.flat
    if video:
        restart(&video.stream)
    finish(&work, error)
    return NULL


cdef inline void free_scans(edgeocr_scans *scans) noexcept nogil:
    if scans:
        release_holder((<Scans *>scans).arena)


cdef inline Box take_image(
    Work *work, const edgeocr_image *image, const edgeocr_options *given
) noexcept nogil:
    """Return the region."""
    cdef edgeocr_options options
    work.frame = frame_of(&work.kept, image)
    if not given:
        return whole(&work.frame)
    options = given[0]
    memset(options.constraints, 0, sizeof(options.constraints))
    cdef Box region = take_options(work, &options)
    work.frame = cropped(work.frame, region)
    return region


cdef inline Scans *answer(
    Work *work, const Wanted *wanted, Video *video, Box region
) noexcept nogil:
    cdef Progress progress
    if not video:
        return scans_of(&work.kept, scan_still(work, wanted), region)
    cdef Scans *scans = scans_of(&work.kept, scan_frame(work, wanted, video, &progress), region)
    keep_progress(work, video, progress)
    return scans
