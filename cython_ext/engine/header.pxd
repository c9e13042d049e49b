"""The types of c/edgeocr.h, which explains them."""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t


cdef extern from "edgeocr.h" nogil:
    ctypedef bint c_bool "bool"

    ctypedef enum edgeocr_status:
        EDGEOCR_OK, EDGEOCR_BAD_INPUT, EDGEOCR_BAD_MODEL, EDGEOCR_NO_MEMORY

    ctypedef struct edgeocr_error:
        edgeocr_status status
        char message[1024]

    ctypedef struct edgeocr_bytes:
        const void *data
        size_t size

    ctypedef struct edgeocr_files:
        void *context
        c_bool (*load)(
            void *, const char *, const char *, edgeocr_bytes *, edgeocr_error *
        ) noexcept nogil

    ctypedef struct edgeocr_tensor:
        const void *data
        int32_t rank
        int64_t shape[4]

    ctypedef void (*edgeocr_receive)(void *, const char *, const edgeocr_tensor *) noexcept nogil
    ctypedef void (*edgeocr_task)(void *, int32_t) noexcept nogil

    ctypedef struct edgeocr_host:
        void *context
        void *(*open_network)(
            void *, const char *, edgeocr_bytes, int32_t, edgeocr_error *
        ) noexcept nogil
        c_bool (*run_network)(
            void *, void *, const edgeocr_tensor *, edgeocr_receive, void *, edgeocr_error *
        ) noexcept nogil
        void (*close_network)(void *, void *) noexcept nogil
        void (*for_each)(void *, int32_t, int32_t, edgeocr_task, void *) noexcept nogil
        double (*now)(void *) noexcept nogil

    ctypedef struct edgeocr_reader
    ctypedef struct edgeocr_constraint
    ctypedef struct edgeocr_stream
    ctypedef struct edgeocr_scanner

    ctypedef enum edgeocr_constraint_kind:
        EDGEOCR_ALLOW, EDGEOCR_PATTERN, EDGEOCR_WORDS, EDGEOCR_LEXICON

    ctypedef enum edgeocr_format:
        EDGEOCR_GREY, EDGEOCR_BGR, EDGEOCR_RGB, EDGEOCR_YUV420

    enum:
        EDGEOCR_CONSTRAINT_KINDS, EDGEOCR_TIMINGS

    ctypedef struct edgeocr_plane:
        const uint8_t *data
        ptrdiff_t row_stride, pixel_stride

    ctypedef struct edgeocr_image:
        edgeocr_format format
        int32_t width, height, rotation
        edgeocr_plane planes[3]

    ctypedef struct edgeocr_options:
        const edgeocr_constraint *constraints[4]
        c_bool has_region, has_deadline
        int32_t region[4]
        double deadline_ms

    ctypedef struct edgeocr_alternative:
        int32_t line
        double confidence
        const char *text

    ctypedef struct edgeocr_result:
        const char *text
        int32_t width, height
        c_bool complete
        int32_t char_count, word_count, line_count, block_count, alternative_count
        const uint32_t *codes
        const double *confidences
        const double *quads
        const int32_t *word_ends
        const int32_t *line_ends
        const int32_t *block_ends
        const int32_t *track_ids
        const edgeocr_alternative *alternatives
        double timings[7]
        const double *word_quads
        const double *line_quads
        const double *block_quads
        const double *word_confidences
        const double *line_confidences
        const c_bool *word_clipped
        const c_bool *line_clipped

    ctypedef struct edgeocr_wanted:
        const char *kinds
        const char *pattern
        c_bool (*check)(void *, const char *) noexcept nogil
        void *context

    ctypedef struct edgeocr_field:
        const char *name
        const char *value

    ctypedef struct edgeocr_scan:
        const char *kind
        const char *text
        double confidence
        double quad[4][2]
        int32_t field_count
        const edgeocr_field *fields

    ctypedef struct edgeocr_scans:
        int32_t count
        const edgeocr_scan *items
