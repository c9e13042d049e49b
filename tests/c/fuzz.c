// A libFuzzer target for edgeocr.h. Its bytes damage a small bundle, choose calls, images, options
// and constraints, and make the networks and malloc fail or the networks return nonsense.
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "edgeocr.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ONE_OF(array) (array)[take() % COUNT(array)]

enum { CLASSES = 24, DEPTH = 3, CAPACITY = 4096 };

static const char MANIFEST[] =
    "{\"format_version\": 2, \"scorer\": \"conv\", \"language\": \"en\", \"x\": [true, {\"y\": null}],"
    " \"alphabet\": \"\\u0000 abABo01l58S.,-:'$(\\u05d0\\u05d1\\ud83d\\ude00\xc3\xa9\","
    " \"files\": {\"detector.onnx\": \"\", \"segmenter.onnx\": \"\", \"characters.onnx\": \"\","
    " \"quick-segmenter.onnx\": \"\", \"quick-characters.onnx\": \"\"},"
    " \"settings\": {\"detection\": {\"first_look_pixels\": 1.0e4, \"widest_gap\": 1.0, \"large_text\": 30},"
    " \"decoding\": {\"letters_only\": 1, \"beam_width\": 4, \"margin\": 7.0}, \"weights\": {\"ngram\": 0.4},"
    " \"judging\": {\"confidence\": [-1, 0.3, 1, 0, 1, 0.5, -0.6, 1, 0.5, 0, 0, 0], \"sure_crop\": 0.7, \"lone_mark\": 0.4}}}";
static const char *const TOKENS[] = {
    "a", "b", "A", "0", "1", "5", " ", "\n", "\n", "\\.", ".", "-", "\\d", "\\W", "+", "*", "?", "|",
    "(", ")", "(?i)", "(?:", "(?<n>", "[", "[^", "]", "{2}", "{1,3}", "{99}", "^", "$", "\\x61", "ab",
    "\xd7\x90", "\xc3\x89", "\xe2\x80\x99", "\xf0\x9f\x98\x80", "\xff", "[a-b1]", "(a|1)", ".*",
    "(?#python)", "(?#", "(?x)", "(?a-i:", "#", "{", "\\", "\\141", "[ -\\u0500]", "(ab|a1|a)"};
static const int32_t SIDES[] = {1, 2, 7, 31, 40, 64, 64, 97, 97, 130, 130, 180, 260};
static const int32_t WILD[] = {0, -1, 1, 90, 45, 70000, INT32_MAX, INT32_MIN};
static const float NONSENSE[] = {NAN, INFINITY, -INFINITY, 1e30f, 9999, -9999, 0, 1, 50, -50};

static const uint8_t *input, *input_end;
static uint32_t state;
static int allocations_left, runs_left;  // until one fails; negative for never
static int mood;                         // of the networks, for this call
static double clock_ms;
static uint8_t *loaded;

static uint8_t take(void) { return input < input_end ? *input++ : 0; }

static bool rarely(void) { return take() > 235; }

static float uniform(void) {
    state = state * 1664525u + 1013904223u;
    return (state >> 8) / 16777216.0f;
}

void *failing_malloc(size_t size) { return allocations_left-- == 0 ? NULL : malloc(size); }

// ---- Files

static size_t put(uint8_t *file, size_t at, uint32_t number, int size) {
    for (int byte = 0; byte < size; byte++) file[at++] = (uint8_t)(number >> 8 * byte);
    return at;
}

static size_t write_pack(uint8_t *file) {
    const uint32_t numbers[] = {
        1, 0, 8, 4, 3, 6, 5, 2, 2,  // version, checksum, order and the sections' lengths
        ' ', 'a', 'b', '0', 0, 3, 6, 1, 2, 3, 4, 5, 6,
        1 << 11, 2 | 1 << 9 | 3 << 11, 3 | 1 << 8 | 3 << 9 | 1 << 11, 2 | 2 << 9, 3 | 1 << 8 | 1 << 9,
        0, 2, 7, 8};
    size_t size = 8;
    memcpy(file, "EOCRLANG", size);
    for (size_t at = 0; at < COUNT(numbers); at++) size = put(file, size, numbers[at], 4);
    return size;
}

static void mend_checksum(uint8_t *file, size_t size) {
    uint32_t crc = ~0u;
    for (size_t at = 16; at < size; at++) {
        crc ^= file[at];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ 0xEDB88320u * (crc & 1);
    }
    put(file, 12, ~crc, 4);
}

static bool load(void *context, const char *name, const char *sha256, edgeocr_bytes *content,
                 edgeocr_error *error) {
    uint8_t file[CAPACITY] = {0};
    size_t size = 1;
    bool is_pack = strstr(name, ".pack");
    if (strcmp(name, "manifest.json") == 0) memcpy(file, MANIFEST, size = sizeof MANIFEST - 1);
    if (is_pack) size = write_pack(file);
    while (size > 1 && rarely()) {
        size_t at = take();
        at = (at + 256 * take()) % size;
        if (rarely()) size = at;
        else file[at] = take();
    }
    if (is_pack && size >= 16 && !rarely()) mend_checksum(file, size);
    free(loaded);
    loaded = memcpy(malloc(size), file, size);  // of just its size, so that a read past it is seen
    *content = (edgeocr_bytes){loaded, size};
    return runs_left-- != 0;
}

// ---- Networks

static void *open_network(void *context, const char *name, edgeocr_bytes onnx, int32_t threads,
                          edgeocr_error *error) {
    return runs_left-- == 0 ? NULL : strdup(name);
}

static void close_network(void *context, void *network) { free(network); }

// Bands follow the bright rows of the image, so that a stream finds them again.
static float predict(const char *name, const edgeocr_tensor *given, int64_t row, int64_t channel) {
    const uint8_t *pixels = given->data;
    int64_t columns = given->shape[2] / 4;
    bool noisy = mood & 1;
    if (name[0] == 'b') return pixels[(row / columns * 16 * columns + row % columns * 4) * 3] > 140 ? 0.6f + 0.4f * uniform() : 0.3f * uniform();
    if (name[0] == 's') return mood & 2 && uniform() < 0.01f;
    if (name[0] == 'g') return (channel ? channel % 2 * (channel == 3 && mood & 4 ? -1 : 1) : (mood >> 3 & 3) * 0.6f - 1.2f) + noisy * (uniform() - 0.5f);
    if (name[0] == 't') return (row % 3 == 1 ? 9 : -9) * (noisy ? uniform() - 0.2f : 1);
    if (name[0] == 'l') {
        static const char labels[] = {2, 3, 1, 8, 13, 10, 1, 20, 21, 1, 15, 7, 1, 2, 3, 2, 17, 1};
        bool chosen = channel == labels[(row + (mood >> 5)) % COUNT(labels)];
        return chosen ? -0.01f - (uniform() < 0.2f) * (mood >> 2 & 1) : -12 * (mood & 2 ? 0.1f + uniform() : 1);
    }
    return name[1] == 'o' ? (mood % 7 == 6 ? 9 * uniform() - 3 : -5) : uniform();
}

static void send(const char *name, int64_t rows, int64_t depth, const edgeocr_tensor *given,
                 edgeocr_receive receive, void *receiver) {
    int spoil = runs_left-- == 0 ? take() % 8 : -1;
    if (spoil == 0) return;
    float *values = malloc((rows * depth + 1) * sizeof(float)), nonsense = spoil > 0 ? ONE_OF(NONSENSE) : 0;
    for (int64_t at = 0; at < rows * depth; at++) {
        bool spoiled = spoil == 1 || (spoil == 2 && uniform() < 0.1f);
        values[at] = spoiled ? nonsense : spoil == 3 ? nonsense * uniform() : predict(name, given, at / depth, at % depth);
    }
    edgeocr_tensor output = {values, spoil == 4 ? take() - 2 : 2, {rows - (spoil == 5), spoil == 6 ? -depth : depth}};
    if (spoil == 4 && output.rank == 1) output.shape[0] = 1;
    if (spoil >= 1 && spoil <= 3 && take() % 2) runs_left = 0;  // and the next output too
    receive(receiver, spoil == 7 ? "other" : name, &output);
    free(values);
}

static bool run_network(void *context, void *network, const edgeocr_tensor *given,
                        edgeocr_receive receive, void *receiver, edgeocr_error *error) {
    clock_ms += 1;
    if (strstr(network, "detector")) {
        int64_t cells = given->shape[1] / 4 * (given->shape[2] / 4);
        send("band", cells, 1, given, receive, receiver);
        send("geometry", cells, 5, given, receive, receiver);
        send("small", cells, 1, given, receive, receiver);
    } else if (strstr(network, "segmenter")) {
        send("features", given->shape[2] / 4, DEPTH, given, receive, receiver);
        send("tags", given->shape[2] / 4, 2, given, receive, receiver);
        send("foreign", given->shape[2] / 4, 1, given, receive, receiver);
    } else {
        send("log_probs", given->shape[0], CLASSES, given, receive, receiver);
    }
    return runs_left-- != 0;
}

static void backwards(void *context, int32_t count, int32_t threads, edgeocr_task task, void *argument) {
    while (count--) task(argument, count);
}

static double now(void *context) { return clock_ms; }

// ---- Calls

static void plan_failures(void) {
    allocations_left = rarely() ? take() * (1 + take() % 8) : -1;
    runs_left = take() > 200 ? take() % 64 : -1;
}

static void check_error(const void *made, const edgeocr_error *error) {
    assert(!made == (error->status != EDGEOCR_OK));
    assert(memchr(error->message, 0, sizeof error->message) && (made || error->message[0]));
}

static void check_ends(const int32_t *ends, int32_t count, int32_t total) {
    for (int32_t at = 0; at < count; at++) assert(ends[at] > (at ? ends[at - 1] : 0));
    assert((count ? ends[count - 1] : 0) == total);
}

static void check_result(const edgeocr_result *own) {
    check_ends(own->word_ends, own->word_count, own->char_count);
    check_ends(own->line_ends, own->line_count, own->word_count);
    check_ends(own->block_ends, own->block_count, own->line_count);
    assert(strlen(own->text) >= (size_t)own->char_count);
    for (int32_t at = 0; at < own->char_count; at++) assert(own->confidences[at] >= 0 && own->confidences[at] <= 1);
    for (int32_t at = 0; at < 8 * own->char_count; at++) assert(isfinite(own->quads[at]));
    for (int32_t at = 0; at < own->alternative_count; at++)
        assert(own->alternatives[at].line < own->line_count && own->alternatives[at].text[0]);
}

static edgeocr_constraint *compile(const edgeocr_reader *reader, int kind) {
    char text[CAPACITY] = "";
    edgeocr_error error;
    for (int count = take() % 24; count; count--) {
        char raw[] = {rarely() ? (char)take() : 0, 0};
        strcat(text, raw[0] ? raw : ONE_OF(TOKENS));
    }
    plan_failures();
    edgeocr_constraint *made = edgeocr_compile(reader, rarely() ? take() % 8 : kind, (edgeocr_bytes){text, strlen(text)}, &error);
    check_error(made, &error);
    return made;
}

// Dark ground with bright, textured bars. It is of just its size, and may run backwards.
static uint8_t *draw_plane(edgeocr_plane *plane, int width, int height, int channels, const uint8_t *style, int shift) {
    ptrdiff_t pixel = channels + style[0] % 2, row = width * pixel + style[0] % 3;
    uint8_t *memory = calloc((height - 1) * row + (width - 1) * pixel + channels, 1);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            int u = x + shift, v = y + shift / 2 + u * (style[1] % 4) / 8;
            bool bar = v % (24 + style[2] % 64) < 6 + style[3] % 8 && u % (40 + style[4]) > 12;
            for (int channel = 0; channel < channels; channel++)
                memory[y * row + x * pixel + channel] = (bar && (channel == 0 || style[5] % 2) ? 160 : 20) + (u / 5 * 37 + v / 4 * 91) % 7 * (style[6] % 14);
        }
    }
    *plane = (edgeocr_plane){memory, row, pixel};
    if (style[7] % 4 == 3) *plane = (edgeocr_plane){memory + (height - 1) * row, -row, pixel};
    return memory;
}

static void read_once(const edgeocr_reader *reader, edgeocr_stream *stream, edgeocr_image image,
                      edgeocr_options options, const uint8_t *style, int shift) {
    uint8_t *memory[3] = {NULL};
    int channels = image.format == EDGEOCR_BGR || image.format == EDGEOCR_RGB ? 3 : 1, call = take() % 8;
    for (int at = 0; at < (image.format == EDGEOCR_YUV420 ? 3 : 1); at++) {
        int width = at ? (image.width + 1) / 2 : image.width, height = at ? (image.height + 1) / 2 : image.height;
        memory[at] = draw_plane(image.planes + at, width, height, channels, style, shift);
    }
    if (rarely()) {
        int32_t *field = (int32_t *[]){&image.rotation, &image.width, &image.height}[take() % 3];
        int32_t wild = ONE_OF(WILD);
        if (field == &image.rotation || wild < 2 || wild > 65536) *field = wild;
        else image.format = take() % 2 ? 7 : EDGEOCR_YUV420 - 3 * (channels == 3);
    }
    if ((options.has_deadline = rarely())) options.deadline_ms = take() ? take() / 4.0 : ONE_OF(NONSENSE);
    if ((options.has_region = rarely()))
        for (int at = 0; at < 4; at++) options.region[at] = rarely() ? ONE_OF(WILD) : take() - 20;
    edgeocr_error error;
    plan_failures();
    edgeocr_result *result = call == 7   ? edgeocr_read_line(reader, &image, &options, &error)
                             : call == 6 ? edgeocr_read(reader, &image, take() % 4 ? &options : NULL, &error)
                                         : edgeocr_update(stream, reader, &image, &options, &error);
    check_error(result, &error);
    if (result) check_result(result);
    edgeocr_free_result(result);
    for (int at = 0; at < 3; at++) free(memory[at]);
}

static void use(const edgeocr_reader *reader) {
    edgeocr_error error;
    edgeocr_options options = {{NULL}};
    edgeocr_stream *stream = edgeocr_open_stream(&error);
    edgeocr_image image = {take() % 4, ONE_OF(SIDES), ONE_OF(SIDES), take() % 4 * 90};
    uint8_t style[8];
    if (take() == 255) image.width = 1400, image.height = image.height % 41 + 1;  // for tiles
    for (size_t at = 0; at < sizeof style; at++) style[at] = take();
    for (int kind = 0; kind < EDGEOCR_CONSTRAINT_KINDS; kind++)
        if (take() > 190) options.constraints[kind] = compile(reader, kind);
    for (int frames = 1 + take() % 8, shift = 0; frames; frames--, shift += take() % 12) {
        if (take() > 200) mood = take();
        if (rarely()) style[take() % 8] = take();
        read_once(reader, stream, image, options, style, shift);
    }
    for (int kind = 0; kind < EDGEOCR_CONSTRAINT_KINDS; kind++)
        edgeocr_free_constraint((edgeocr_constraint *)options.constraints[kind]);
    edgeocr_close_stream(stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input = data, input_end = data + size, state = take(), mood = 64, clock_ms = 0;
    edgeocr_files files = {NULL, load};
    edgeocr_host host = {NULL, open_network, run_network, close_network, backwards, now};
    edgeocr_error error;
    plan_failures();
    edgeocr_reader *reader = edgeocr_open(&files, &host, rarely() ? "" : NULL, rarely() ? ONE_OF(WILD) : 1 + take() % 2, &error);
    free(loaded);
    loaded = NULL;
    check_error(reader, &error);
    mood = take();
    if (reader) use(reader);
    edgeocr_close(reader);
    return 0;
}
