"""The engine under the names of edgeocr.h. generate.py makes plain C of it."""

from libc.stdint cimport int32_t

from engine cimport calls
from engine.constraints.constraint cimport Constraint
from engine.header cimport (
    edgeocr_bytes, edgeocr_constraint, edgeocr_constraint_kind, edgeocr_error, edgeocr_files,
    edgeocr_host, edgeocr_image, edgeocr_options, edgeocr_reader, edgeocr_result, edgeocr_scanner,
    edgeocr_scans, edgeocr_stream, edgeocr_wanted,
)
from engine.result cimport join_characters
from engine.scan cimport Scanner, serving
from engine.scan.kinds cimport KIND_NAMES
from engine.scan.video cimport forget
from engine.stream.state cimport Stream
from engine.support.geometry cimport Quad
from engine.work cimport Plugins, Reader


cdef public const char *edgeocr_version() noexcept nogil:
    return "0.2.0"  # a test holds it equal to edgeocr.__version__


cdef public edgeocr_reader *edgeocr_open(
    const edgeocr_files *files, const edgeocr_host *host, const char *pack, int32_t threads,
    edgeocr_error *error,
) noexcept nogil:
    return <edgeocr_reader *>calls.open_reader(
        files, host, Plugins(NULL, NULL), pack, threads, error
    )


cdef public void edgeocr_close(edgeocr_reader *reader) noexcept nogil:
    calls.close_reader(<Reader *>reader)


cdef public edgeocr_constraint *edgeocr_compile(
    const edgeocr_reader *reader, edgeocr_constraint_kind kind, edgeocr_bytes text,
    edgeocr_error *error
) noexcept nogil:
    return <edgeocr_constraint *>calls.new_constraint(<const Reader *>reader, kind, text, error)


cdef public void edgeocr_free_constraint(edgeocr_constraint *constraint) noexcept nogil:
    calls.free_constraint(<Constraint *>constraint)


cdef public edgeocr_result *edgeocr_read(
    const edgeocr_reader *reader, const edgeocr_image *image, const edgeocr_options *options,
    edgeocr_error *error,
) noexcept nogil:
    return calls.serve(
        <const Reader *>reader, calls.Request(calls.WHOLE_FRAME, image, options, NULL), error
    )


cdef public edgeocr_result *edgeocr_read_line(
    const edgeocr_reader *reader, const edgeocr_image *image, const edgeocr_options *options,
    edgeocr_error *error,
) noexcept nogil:
    return calls.serve(
        <const Reader *>reader, calls.Request(calls.SINGLE_LINE, image, options, NULL), error
    )


cdef public void edgeocr_free_result(edgeocr_result *result) noexcept nogil:
    calls.free_result(result)


cdef public double edgeocr_join_chars(
    const double *quads, const double *confidences, int32_t count, double *quad
) noexcept nogil:
    return join_characters(<const Quad *>quads, confidences, count, <Quad *>quad)


cdef public edgeocr_stream *edgeocr_open_stream(edgeocr_error *error) noexcept nogil:
    return <edgeocr_stream *>calls.open_stream(error)


cdef public edgeocr_result *edgeocr_update(
    edgeocr_stream *stream, const edgeocr_reader *reader, const edgeocr_image *image,
    const edgeocr_options *options, edgeocr_error *error,
) noexcept nogil:
    cdef calls.Request request = calls.Request(calls.VIDEO_FRAME, image, options, <Stream *>stream)
    return calls.serve(<const Reader *>reader, request, error)


cdef public void edgeocr_close_stream(edgeocr_stream *stream) noexcept nogil:
    calls.close_stream(<Stream *>stream)


cdef public const char *edgeocr_scan_kinds() noexcept nogil:
    return KIND_NAMES


cdef public edgeocr_scanner *edgeocr_open_scanner(
    const edgeocr_reader *reader, const edgeocr_wanted *wanted, edgeocr_error *error
) noexcept nogil:
    return <edgeocr_scanner *>serving.open_scanner(<const Reader *>reader, wanted, error)


cdef public edgeocr_scans *edgeocr_scan_still(
    const edgeocr_scanner *scanner, const edgeocr_image *image, const edgeocr_options *options,
    edgeocr_error *error,
) noexcept nogil:
    cdef const Scanner *own = <const Scanner *>scanner
    return serving.serve_scans(own.reader, &own.wanted, NULL, image, options, error)


cdef public edgeocr_scans *edgeocr_scan_frame(
    edgeocr_scanner *scanner, const edgeocr_image *image, const edgeocr_options *options,
    edgeocr_error *error,
) noexcept nogil:
    cdef Scanner *own = <Scanner *>scanner
    return serving.serve_scans(own.reader, &own.wanted, &own.video, image, options, error)


cdef public void edgeocr_free_scans(edgeocr_scans *scans) noexcept nogil:
    serving.free_scans(scans)


cdef public void edgeocr_reset_scanner(edgeocr_scanner *scanner) noexcept nogil:
    if scanner:
        forget(&(<Scanner *>scanner).video)


cdef public void edgeocr_close_scanner(edgeocr_scanner *scanner) noexcept nogil:
    serving.close_scanner(<Scanner *>scanner)
