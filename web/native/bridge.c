// edgeocr.h for src/worker/module.ts. Only numbers cross, so JavaScript knows the layout of no struct.
//
// A call that reads takes the image and options that were last set. One that fails returns 0.
#include <stdlib.h>

#include "edgeocr.h"

#define EXPORT(name) __attribute__((export_name(name)))
#define IMPORT(name) __attribute__((import_module("host"), import_name(name)))

IMPORT("now") double host_now(void *context);
IMPORT("fileData") const void *file_data(const char *name);  // NULL if it was not fetched
IMPORT("fileSize") size_t file_size(const char *name);
IMPORT("check") bool host_check(void *context, const char *text);
IMPORT("takePage") void take_page(const char *text, int32_t width, int32_t height, bool complete);
IMPORT("takeFlags") void take_flags(const char *name, const bool *items, int32_t count);
IMPORT("takeIntegers") void take_integers(const char *name, const void *items, int32_t count);
IMPORT("takeDoubles") void take_doubles(const char *name, const double *items, int32_t count);
IMPORT("takeAlternative") void take_alternative(int32_t line, const char *text, double confidence);
IMPORT("takeScan")
void take_scan(const char *kind, const char *text, double confidence, const double *quad);
IMPORT("takeField") void take_field(const char *name, const char *value);  // of the last scan

static edgeocr_reader *reader;  // each has a module to itself
static edgeocr_image image;
static edgeocr_options options;
static edgeocr_error error;

EXPORT("allocate") void *allocate(size_t size) { return malloc(size); }
EXPORT("release") void release(void *memory) { free(memory); }
EXPORT("errorStatus") edgeocr_status error_status(void) { return error.status; }
EXPORT("errorMessage") const char *error_message(void) { return error.message; }

// The files' checksums were compared as they arrived.
static bool load(void *context, const char *name, const char *sha256, edgeocr_bytes *content,
                 edgeocr_error *failure) {
    *content = (edgeocr_bytes){file_data(name), file_size(name)};
    if (!content->data) *failure = (edgeocr_error){.message = "the bundle lacks it"};
    return content->data;
}

EXPORT("open") bool open_reader(const char *pack) {
    edgeocr_host host = {0};
    edgeocr_use_runner(&host);
    host.now = host_now;
    reader = edgeocr_open(&(edgeocr_files){.load = load}, &host, pack, 1, &error);
    return reader;
}

EXPORT("compile") edgeocr_constraint *compile(int32_t kind, const char *text, size_t size) {
    return edgeocr_compile(reader, kind, (edgeocr_bytes){text, size}, &error);
}

EXPORT("freeConstraint") void free_constraint(edgeocr_constraint *constraint) {
    edgeocr_free_constraint(constraint);
}

// It also puts the options back to their defaults.
EXPORT("setImage") void set_image(int32_t format, int32_t width, int32_t height, int32_t rotation) {
    image = (edgeocr_image){format, width, height, rotation};
    options = (edgeocr_options){0};
}

EXPORT("setPlane")
void set_plane(int32_t index, const uint8_t *data, int32_t row_stride, int32_t pixel_stride) {
    image.planes[index] = (edgeocr_plane){data, row_stride, pixel_stride};
}

EXPORT("setConstraint") void set_constraint(int32_t kind, const edgeocr_constraint *constraint) {
    options.constraints[kind] = constraint;
}

EXPORT("setRegion") void set_region(int32_t x, int32_t y, int32_t width, int32_t height) {
    options.has_region = true;
    options.region[0] = x, options.region[1] = y;
    options.region[2] = width, options.region[3] = height;
}

EXPORT("setDeadline") void set_deadline(double milliseconds) {
    options.has_deadline = true;
    options.deadline_ms = milliseconds;
}

static bool give_result(edgeocr_result *result) {
    if (!result) return false;
    take_page(result->text, result->width, result->height, result->complete);
    take_doubles("timings", result->timings, EDGEOCR_TIMINGS);
    take_integers("codes", result->codes, result->char_count);
    take_doubles("charQuads", result->quads, 8 * result->char_count);
    take_doubles("charConfidences", result->confidences, result->char_count);
    take_integers("wordEnds", result->word_ends, result->word_count);
    take_doubles("wordQuads", result->word_quads, 8 * result->word_count);
    take_doubles("wordConfidences", result->word_confidences, result->word_count);
    take_flags("wordClipped", result->word_clipped, result->word_count);
    take_integers("lineEnds", result->line_ends, result->line_count);
    take_doubles("lineQuads", result->line_quads, 8 * result->line_count);
    take_doubles("lineConfidences", result->line_confidences, result->line_count);
    take_flags("lineClipped", result->line_clipped, result->line_count);
    take_integers("trackIds", result->track_ids, result->line_count);
    take_integers("blockEnds", result->block_ends, result->block_count);
    take_doubles("blockQuads", result->block_quads, 8 * result->block_count);
    for (int32_t at = 0; at < result->alternative_count; at++) {
        const edgeocr_alternative *other = &result->alternatives[at];
        take_alternative(other->line, other->text, other->confidence);
    }
    edgeocr_free_result(result);
    return true;
}

EXPORT("read") bool read_frame(void) {
    return give_result(edgeocr_read(reader, &image, &options, &error));
}

EXPORT("readLine") bool read_line(void) {
    return give_result(edgeocr_read_line(reader, &image, &options, &error));
}

EXPORT("joinChars") void join_chars(const double *quads, const double *confidences, int32_t count) {
    double joined[9];  // the quad, then the confidence
    joined[8] = edgeocr_join_chars(quads, confidences, count, joined);
    take_doubles("joined", joined, 9);
}

EXPORT("openStream") edgeocr_stream *open_stream(void) { return edgeocr_open_stream(&error); }
EXPORT("closeStream") void close_stream(edgeocr_stream *stream) { edgeocr_close_stream(stream); }

EXPORT("update") bool update(edgeocr_stream *stream) {
    return give_result(edgeocr_update(stream, reader, &image, &options, &error));
}

static bool give_scans(edgeocr_scans *scans) {
    if (!scans) return false;
    for (int32_t at = 0; at < scans->count; at++) {
        const edgeocr_scan *scan = &scans->items[at];
        take_scan(scan->kind, scan->text, scan->confidence, scan->quad[0]);
        for (int32_t field = 0; field < scan->field_count; field++)
            take_field(scan->fields[field].name, scan->fields[field].value);
    }
    edgeocr_free_scans(scans);
    return true;
}

EXPORT("openScanner")
edgeocr_scanner *open_scanner(const char *kinds, const char *pattern, bool checked) {
    edgeocr_wanted wanted = {kinds, pattern, checked ? host_check : NULL};
    return edgeocr_open_scanner(reader, &wanted, &error);
}

EXPORT("resetScanner") void reset_scanner(edgeocr_scanner *it) { edgeocr_reset_scanner(it); }
EXPORT("closeScanner") void close_scanner(edgeocr_scanner *it) { edgeocr_close_scanner(it); }

EXPORT("scanStill") bool scan_still(const edgeocr_scanner *scanner) {
    return give_scans(edgeocr_scan_still(scanner, &image, &options, &error));
}

EXPORT("scanFrame") bool scan_frame(edgeocr_scanner *scanner) {
    return give_scans(edgeocr_scan_frame(scanner, &image, &options, &error));
}
