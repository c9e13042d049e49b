// edgeocr's engine. The host gives it a bundle's files and runs its networks. See docs/c.md.
//
// A function that fails returns NULL and fills in its `error`. Text is UTF-8. The engine keeps no
// pointer to an argument. Any number of threads may use one reader or constraint at once.
#ifndef EDGEOCR_H
#define EDGEOCR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

const char *edgeocr_version(void);  // of the engine that is linked in, such as "0.2.0"

typedef enum { EDGEOCR_OK, EDGEOCR_BAD_INPUT, EDGEOCR_BAD_MODEL, EDGEOCR_NO_MEMORY } edgeocr_status;

typedef struct {
    edgeocr_status status;
    char message[1024];  // with EDGEOCR_OK, a warning or nothing
} edgeocr_error;

typedef struct {
    const void *data;
    size_t size;
} edgeocr_bytes;

// ---- The host. A function of its own that fails writes the cause to `error->message`.

typedef struct {
    void *context;
    // The content must last until the next call, or until edgeocr_open returns. `sha256` is what
    // the manifest lists, in hex, for the host to check; NULL for the manifest itself and a pack.
    bool (*load)(void *context, const char *name, const char *sha256, edgeocr_bytes *content,
                 edgeocr_error *error);
} edgeocr_files;

typedef struct {
    const void *data;  // floats; but an input of rank 4 is bytes
    int32_t rank;
    int64_t shape[4];
} edgeocr_tensor;

typedef void (*edgeocr_receive)(void *receiver, const char *name, const edgeocr_tensor *output);
typedef void (*edgeocr_task)(void *argument, int32_t index);

typedef struct {
    void *context;
    void *(*open_network)(void *context, const char *name, edgeocr_bytes onnx, int32_t threads,
                          edgeocr_error *error);
    // Calls `receive` for each output, which the engine copies. It may run on several threads.
    bool (*run_network)(void *context, void *network, const edgeocr_tensor *input,
                        edgeocr_receive receive, void *receiver, edgeocr_error *error);
    void (*close_network)(void *context, void *network);
    // Optional: runs the task for each index below `count`, begun in order, and waits for all.
    void (*for_each)(void *context, int32_t count, int32_t threads, edgeocr_task task,
                     void *argument);
    double (*now)(void *context);  // optional: milliseconds, in place of the system's clock
} edgeocr_host;

// edgeocr's own runner, which needs no other library.
void edgeocr_use_runner(edgeocr_host *host);

// A host of ONNX Runtime 1.20 or later, from the shared library of that name or from an API that is
// linked in. Only these functions need onnxruntime_host.c. They turn ONNX Runtime's telemetry off.
struct OrtApi;
bool edgeocr_use_onnxruntime(edgeocr_host *host, const char *library, edgeocr_error *error);
bool edgeocr_use_onnxruntime_api(edgeocr_host *host, const struct OrtApi *api, edgeocr_error *error);

// ---- Readers

typedef struct edgeocr_reader edgeocr_reader;

// `pack` names a language pack among the files: NULL for the bundle's own, and "" for none.
edgeocr_reader *edgeocr_open(const edgeocr_files *files, const edgeocr_host *host, const char *pack,
                             int32_t threads, edgeocr_error *error);
void edgeocr_close(edgeocr_reader *reader);

// ---- Constraints

typedef enum {
    EDGEOCR_ALLOW,    // the characters that a line must keep to
    EDGEOCR_PATTERN,  // a regular expression that a whole line must match
    EDGEOCR_WORDS,    // words to favour, one to a line
    EDGEOCR_LEXICON,  // the only entries that may be read, one to a line
    EDGEOCR_CONSTRAINT_KINDS
} edgeocr_constraint_kind;

typedef struct edgeocr_constraint edgeocr_constraint;

// The text must be in Unicode's composed form, NFC.
edgeocr_constraint *edgeocr_compile(const edgeocr_reader *reader, edgeocr_constraint_kind kind,
                                    edgeocr_bytes text, edgeocr_error *error);
void edgeocr_free_constraint(edgeocr_constraint *constraint);

// ---- Reading

typedef enum { EDGEOCR_GREY, EDGEOCR_BGR, EDGEOCR_RGB, EDGEOCR_YUV420 } edgeocr_format;

typedef struct {
    const uint8_t *data;                 // the first pixel; all up to the last must be readable
    ptrdiff_t row_stride, pixel_stride;  // in bytes: RGBA is EDGEOCR_RGB with 4 to a pixel
} edgeocr_plane;

typedef struct {
    edgeocr_format format;
    int32_t width, height;
    int32_t rotation;         // degrees clockwise that make it upright
    edgeocr_plane planes[3];  // one; or Y, then U and V at half the size, rounded up
} edgeocr_image;

typedef struct {  // all zeros, or a NULL in its place, is the default
    const edgeocr_constraint *constraints[EDGEOCR_CONSTRAINT_KINDS];  // by kind
    bool has_region, has_deadline;
    int32_t region[4];  // x, y, width and height in the upright image
    double deadline_ms;
} edgeocr_options;

enum { EDGEOCR_TIMINGS = 7 };  // frame, detect, rectify, lattice, decode, rerank and total

typedef struct {
    int32_t line;
    double confidence;
    const char *text;
} edgeocr_alternative;

typedef struct {
    const char *text;       // the lines in reading order, joined by newlines
    int32_t width, height;  // of the upright image
    bool complete;          // false if the deadline left work undone
    int32_t char_count, word_count, line_count, block_count, alternative_count;
    const uint32_t *codes;      // each character's code point; there are no spaces
    const double *confidences;  // a word's multiply to the chance that it is right
    const double *quads;        // (char_count, 4, 2) clockwise from the text's own top left
    const int32_t *word_ends;   // into the characters
    const int32_t *line_ends;   // into the words
    const int32_t *block_ends;  // into the lines
    const int32_t *track_ids;   // of each line; 0 outside a stream
    const edgeocr_alternative *alternatives;  // by line, the likeliest first
    double timings[EDGEOCR_TIMINGS];          // milliseconds
    const double *word_quads, *line_quads, *block_quads;  // (count, 4, 2), as `quads`
    const double *word_confidences, *line_confidences;
    const bool *word_clipped, *line_clipped;  // the edge of the image or region may hide part of it
} edgeocr_result;

edgeocr_result *edgeocr_read(const edgeocr_reader *reader, const edgeocr_image *image,
                             const edgeocr_options *options, edgeocr_error *error);
// For a crop of one line. The result has that line, or none.
edgeocr_result *edgeocr_read_line(const edgeocr_reader *reader, const edgeocr_image *image,
                                  const edgeocr_options *options, edgeocr_error *error);
void edgeocr_free_result(edgeocr_result *result);

// For a run of a line's characters, such as a match: from their `quads` and `confidences`, it
// writes the run's `quad` and returns its confidence, both by the same rule as a word's.
double edgeocr_join_chars(const double *quads, const double *confidences, int32_t count,
                          double *quad);

// ---- Video. A stream is for one thread at a time, and starts afresh after a failure.

typedef struct edgeocr_stream edgeocr_stream;

edgeocr_stream *edgeocr_open_stream(edgeocr_error *error);
edgeocr_result *edgeocr_update(edgeocr_stream *stream, const edgeocr_reader *reader,
                               const edgeocr_image *image, const edgeocr_options *options,
                               edgeocr_error *error);
void edgeocr_close_stream(edgeocr_stream *stream);

// ---- Scanning for values. A scanner is for one thread at a time, and needs its reader to stay open.

typedef struct edgeocr_scanner edgeocr_scanner;

typedef struct {
    const char *kinds;    // such as "iban,vin"; or NULL
    const char *pattern;  // a regular expression for values of the kind "pattern"; or NULL
    // Optional: whether a value is acceptable. It and its context must last as long as the scanner.
    bool (*check)(void *context, const char *text);
    void *context;
} edgeocr_wanted;

typedef struct {
    const char *name, *value;
} edgeocr_field;

typedef struct {
    const char *kind, *text;
    double confidence;
    double quad[4][2];  // clockwise from the text's own top left
    int32_t field_count;
    const edgeocr_field *fields;
} edgeocr_scan;

typedef struct {
    int32_t count;
    const edgeocr_scan *items;
} edgeocr_scans;

const char *edgeocr_scan_kinds(void);  // all of them, joined by commas
edgeocr_scanner *edgeocr_open_scanner(const edgeocr_reader *reader, const edgeocr_wanted *wanted,
                                      edgeocr_error *error);
// Every value in a still. Of the options, a scanner takes the region and the deadline.
edgeocr_scans *edgeocr_scan_still(const edgeocr_scanner *scanner, const edgeocr_image *image,
                                  const edgeocr_options *options, edgeocr_error *error);
// The values that became sure with this frame of a video.
edgeocr_scans *edgeocr_scan_frame(edgeocr_scanner *scanner, const edgeocr_image *image,
                                  const edgeocr_options *options, edgeocr_error *error);
void edgeocr_free_scans(edgeocr_scans *scans);
void edgeocr_reset_scanner(edgeocr_scanner *scanner);
void edgeocr_close_scanner(edgeocr_scanner *scanner);

#ifdef __cplusplus
}
#endif
#endif
