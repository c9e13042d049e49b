"""The functions of c/edgeocr.h. Each begins a call, catches its failure and frees its memory."""

from libc.stdint cimport int32_t
from libc.stdio cimport snprintf
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from engine.constraints.constraint cimport Constraint, compile_constraint, constraints_of
from engine.frame.view cimport Box, cropped, frame_of, region_in, whole
from engine.header cimport (
    EDGEOCR_BAD_INPUT, EDGEOCR_NO_MEMORY, EDGEOCR_OK, edgeocr_bytes, edgeocr_constraint_kind,
    edgeocr_error, edgeocr_files, edgeocr_host, edgeocr_image, edgeocr_options, edgeocr_result,
)
from engine.layout.lines cimport Blocks
from engine.read cimport read_frame, read_single_line
from engine.reader cimport load_reader, unload_reader
from engine.result cimport Result, flatten, write_timings
from engine.stream cimport follow_frame
from engine.stream.state cimport Stream, restart
from engine.support.arena cimport Arena, adopt, fail, guarded, release
from engine.support.geometry cimport translation
from engine.text.line cimport Line, in_logical_order, moved_line
from engine.work cimport Plugins, Reader, Work, begin_work, end_work


cdef enum Mode:
    WHOLE_FRAME, SINGLE_LINE, VIDEO_FRAME


cdef struct Request:
    Mode mode
    const edgeocr_image *image
    const edgeocr_options *options  # may be NULL
    Stream *stream  # for a video frame


cdef inline Reader *open_reader(
    const edgeocr_files *files, const edgeocr_host *host, Plugins plugins, const char *pack,
    int32_t threads, edgeocr_error *error,
) noexcept nogil:
    cdef Reader *reader = <Reader *>new_handle(sizeof(Reader), error)
    cdef Work work
    if not reader:
        return NULL
    reader.host, reader.plugins, reader.threads = host[0], plugins, threads
    begin_work(&work, reader)
    if guarded(&work.escape):
        load_reader(&work, reader, files, pack)
    if finish(&work, error):
        return reader
    close_reader(reader)
    return NULL


cdef inline void close_reader(Reader *reader) noexcept nogil:
    if reader:
        unload_reader(reader)
        free(reader)


cdef inline Constraint *new_constraint(
    const Reader *reader, edgeocr_constraint_kind kind, edgeocr_bytes text, edgeocr_error *error
) noexcept nogil:
    cdef Constraint *made
    cdef Work work
    begin_work(&work, reader)
    if guarded(&work.escape):
        made = compile_constraint(&work.kept, &work.scratch, &work.model.alphabet, kind, text)
        adopt(&made.arena, &work.kept)
        finish(&work, error)
        return made
    finish(&work, error)
    return NULL


cdef inline void free_constraint(Constraint *constraint) noexcept nogil:
    if constraint:
        release_holder(constraint.arena)


cdef inline edgeocr_result *serve(
    const Reader *reader, Request request, edgeocr_error *error
) noexcept nogil:
    cdef Result *result
    cdef Work work
    begin_work(&work, reader)
    if guarded(&work.escape):
        result = answer(&work, request)
        adopt(&result.arena, &work.kept)
        finish(&work, error)
        return &result.flat
    if request.stream:
        restart(request.stream)
    finish(&work, error)
    return NULL


cdef inline void free_result(edgeocr_result *result) noexcept nogil:
    if result:
        release_holder((<Result *>result).arena)


cdef inline Stream *open_stream(edgeocr_error *error) noexcept nogil:
    return <Stream *>new_handle(sizeof(Stream), error)


cdef inline void close_stream(Stream *stream) noexcept nogil:
    if stream:
        restart(stream)
        free(stream)


cdef inline Result *answer(Work *work, Request request) noexcept nogil:
    cdef Blocks blocks
    cdef int32_t at
    work.frame = frame_of(&work.kept, request.image)
    cdef Box frame = whole(&work.frame)
    cdef Box region = take_options(work, request.options) if request.options else frame
    work.frame = cropped(work.frame, region)
    if request.mode == VIDEO_FRAME:
        blocks = follow_frame(work, request.stream)
    else:
        blocks = read_frame(work) if request.mode == WHOLE_FRAME else read_single_line(work)
    for at in range(blocks.lines.count):
        blocks.lines.items[at] = for_caller(&work.kept, blocks.lines.items[at], region)
    cdef Result *result = flatten(&work.kept, blocks)
    result.flat.width, result.flat.height = frame.right, frame.bottom
    write_timings(&result.flat, &work.clock)
    return result


cdef inline Line for_caller(Arena *arena, Line line, Box region) noexcept nogil:
    if region.left or region.top:
        line = moved_line(arena, line, translation(region.left, region.top))
    return in_logical_order(arena, line)


cdef inline Box take_options(Work *work, const edgeocr_options *options) noexcept nogil:
    """Return the region."""
    work.constraints = constraints_of(&work.kept, &work.model.alphabet, options)
    if options.has_deadline:
        if not options.deadline_ms >= 0:
            fail(&work.kept, EDGEOCR_BAD_INPUT, "the deadline must be a number from 0 up")
        work.clock.deadline = work.clock.start + options.deadline_ms
    return (
        region_in(&work.kept, &work.frame, options.region) if options.has_region
        else whole(&work.frame)
    )


cdef inline bint finish(Work *work, edgeocr_error *error) noexcept nogil:
    """Whether the call succeeded."""
    end_work(work)
    error[0] = work.escape.error
    return error.status == EDGEOCR_OK


cdef inline void *new_handle(size_t size, edgeocr_error *error) noexcept nogil:
    cdef void *handle = calloc(1, size)
    memset(error, 0, sizeof(edgeocr_error))
    if not handle:
        error.status = EDGEOCR_NO_MEMORY
        snprintf(error.message, sizeof(error.message), "there is not enough memory")
    return handle


cdef inline void release_holder(Arena arena) noexcept nogil:
    """It takes a copy, as the arena holds the struct that it is in."""
    release(&arena)
