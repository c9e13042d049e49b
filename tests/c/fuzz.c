// A libFuzzer target for edgeocr.h. Its bytes damage a small bundle, choose calls, images, options
// and constraints, and make the networks and malloc fail or the networks return nonsense.
// For a scanner they also damage a printed value. Each undamaged one is checked first.
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "edgeocr.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ONE_OF(array) (array)[take() % COUNT(array)]

enum { DEPTH = 3, CAPACITY = 4096 };

static const char MANIFEST[] =
    "{\"format_version\": 2, \"scorer\": \"conv\", \"language\": \"en\", \"x\": [true, {\"y\": null}],"
    " \"alphabet\": \"\\u0000 abABo01l58S.,-:'$(\\u05d0\\u05d1\\ud83d\\ude00\xc3\xa9\","
    " \"files\": {\"detector.onnx\": \"\", \"segmenter.onnx\": \"\", \"characters.onnx\": \"\","
    " \"quick-segmenter.onnx\": \"\", \"quick-characters.onnx\": \"\"},"
    " \"settings\": {\"detection\": {\"first_look_pixels\": 1.0e4, \"widest_gap\": 1.0, \"large_text\": 30},"
    " \"decoding\": {\"letters_only\": 1, \"beam_width\": 4, \"margin\": 7.0}, \"weights\": {\"ngram\": 0.4},"
    " \"judging\": {\"confidence\": [-1, 0.3, 1, 0, 1, 0.5, -0.6, 1, 0.5, 0, 0, 0], \"sure_crop\": 0.7, \"lone_mark\": 0.4}}}";
#define CODE_ALPHABET " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ<-.'l\xc3\xa9"
static const char CODE_MANIFEST[] =
    "{\"format_version\": 2, \"scorer\": \"conv\", \"language\": \"en\", \"alphabet\": \"\\u0000" CODE_ALPHABET "\","
    " \"files\": {\"detector.onnx\": \"\", \"segmenter.onnx\": \"\", \"characters.onnx\": \"\"},"
    " \"settings\": {\"detection\": {\"large_text\": 200}}}";
static const struct Print {
    const char *kind, *pattern, *text;
    char rows[3][48];
} PRINTS[] = {
    {"iban", NULL, "DE89370400440532013000", {"IBAN DE89 3704 0044", "0532 0130 00"}},
    {"vin", NULL, "1HGCM82633A004352", {"VIN 1HGCM82633AO04352"}},
    {"card", NULL, "378282246310005", {"3782 822463 10005"}},
    {"gtin", NULL, "4006381333931", {"EAN 4 006381 333931"}},
    {"container", NULL, "CSQU3054383", {"CSQU 305438 3"}},
    {"pattern", "[A-Z]{2}\\d{3}.?[A-Z]+", "RK755AJ", {"RK-755AJ"}},
    {"mrz", NULL, "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<\nL898902C36UTO7408122F1204159ZE184226B<<<<<10",
     {"P<UT0ERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<", "L898902C36UTO7408122F1204159ZE184226B<<<<10"}},
    {"mrz", NULL, "V<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<\nL8988901C4XXX4009078F9612109<<<<<<<<",
     {"V<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<", "L8988901C4XXX4009078F9612109<<<<<<<<"}},
    {"mrz", NULL, "I<UTOD23145890<7349<<<<<<<<<<<\n3407127M9507122UTO<<<<<<<<<<<2\nSTEVENSON<<PETER<JOHN<<<<<<<<<",
     {"I<UTOD23145890<7349<<<<<<<<<<<", "3407127M9507122UTO<<<<<<<<<<<2", "STEVENSON<<PETER<JOHN<<<<<<<<<"}},
};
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
static struct Print print;  // that the networks see, if it has a kind
static int printed_row;     // of the last strip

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
    if (strcmp(name, "manifest.json") == 0) size = strlen(strcpy((char *)file, print.kind ? CODE_MANIFEST : MANIFEST));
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
    if (name[0] == 'l' && print.kind) {
        char glyph = row < 48 ? print.rows[printed_row][row] : 0;
        bool chosen = channel ? glyph == CODE_ALPHABET[channel - 1] : !glyph;
        return chosen ? -0.01f : -16 * (mood & 2 ? 0.02f + uniform() : 1);
    }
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
        const uint8_t *middle = (const uint8_t *)given->data + given->shape[1] / 2 * given->shape[2];
        int slope = middle[given->shape[2] * 3 / 4] - middle[given->shape[2] / 4];
        printed_row = slope > 4 ? 1 : slope < -4 ? 2 : 0;
        send("features", given->shape[2] / 4, DEPTH, given, receive, receiver);
        send("tags", given->shape[2] / 4, 2, given, receive, receiver);
        send("foreign", given->shape[2] / 4, 1, given, receive, receiver);
    } else {
        send("log_probs", given->shape[0], print.kind ? sizeof CODE_ALPHABET - 1 : 24, given, receive, receiver);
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

static char *write_tokens(char *text) {
    for (int count = take() % 24; count; count--) {
        char raw[] = {rarely() ? (char)take() : 0, 0};
        strcat(text, raw[0] ? raw : ONE_OF(TOKENS));
    }
    return text;
}

static edgeocr_constraint *compile(const edgeocr_reader *reader, int kind) {
    char text[CAPACITY] = "";
    edgeocr_error error;
    write_tokens(text);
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

static void set_limits(edgeocr_options *options) {
    if ((options->has_deadline = rarely())) options->deadline_ms = take() ? take() / 4.0 : ONE_OF(NONSENSE);
    if ((options->has_region = rarely()))
        for (int at = 0; at < 4; at++) options->region[at] = rarely() ? ONE_OF(WILD) : take() - 20;
}

static bool accepts(void *context, const char *text) { return strlen(text) && !rarely(); }

static edgeocr_scanner *open_scanner(const edgeocr_reader *reader) {
    char tokens[CAPACITY] = "";
    edgeocr_wanted wanted = {edgeocr_scan_kinds(), print.pattern, take() % 2 ? NULL : accepts};
    edgeocr_error error;
    if (take() > 160) wanted.pattern = write_tokens(tokens);
    if (rarely()) wanted.kinds = take() % 2 ? NULL : take() % 2 ? " mrz,,gtin" : tokens;
    plan_failures();
    edgeocr_scanner *made = edgeocr_open_scanner(reader, rarely() ? NULL : &wanted, &error);
    check_error(made, &error);
    return made;
}

// Returns how many of the scans are the printed value.
static int scan_once(edgeocr_scanner *scanner, const edgeocr_image *image, const edgeocr_options *options, bool still) {
    edgeocr_error error;
    int right = 0;
    if (rarely()) edgeocr_reset_scanner(scanner);
    plan_failures();
    edgeocr_scans *scans = still ? edgeocr_scan_still(scanner, image, options, &error)
                                 : edgeocr_scan_frame(scanner, image, options, &error);
    check_error(scans, &error);
    for (int at = 0; scans && at < scans->count; at++) {
        const edgeocr_scan *own = scans->items + at;
        assert(own->confidence >= 0.9 && own->confidence <= 1 && own->text[0] && strlen(own->text) <= 120);
        for (int corner = 0; corner < 4; corner++) assert(isfinite(own->quad[corner][0] + own->quad[corner][1]));
        for (int field = 0; field < own->field_count; field++)
            assert(own->fields[field].name[0] && strlen(own->fields[field].value) < 44);
        right += print.kind && !strcmp(own->kind, print.kind) && !strcmp(own->text, print.text);
    }
    edgeocr_free_scans(scans);
    return right;
}

static void read_once(const edgeocr_reader *reader, edgeocr_stream *stream, edgeocr_scanner *scanner,
                      edgeocr_image image, edgeocr_options options, const uint8_t *style, int shift) {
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
    set_limits(&options);
    if (scanner) scan_once(scanner, &image, &options, call > 5);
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
    edgeocr_scanner *scanner = take() > 200 ? open_scanner(reader) : NULL;
    for (int frames = 1 + take() % 8, shift = 0; frames; frames--, shift += take() % 12) {
        if (take() > 200) mood = take();
        if (rarely()) style[take() % 8] = take();
        read_once(reader, stream, scanner, image, options, style, shift);
    }
    for (int kind = 0; kind < EDGEOCR_CONSTRAINT_KINDS; kind++)
        edgeocr_free_constraint((edgeocr_constraint *)options.constraints[kind]);
    edgeocr_close_stream(stream);
    edgeocr_close_scanner(scanner);
}

// A bright bar for each row, which is flat, brighter at its end, or brighter at its start.
static void draw_print(uint8_t *pixels, int width, int height, int left, bool under_bars) {
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            int row = (y - 32) / 20, slope = row == 2 ? -1 : row;
            bool bar = y >= 32 && (y - 32) % 20 < 8 && row < 3 && print.rows[row][0] && x >= left && x < left + 340;
            pixels[y * width + x] = bar ? 200 + slope * (x - left - 170) / 4 : under_bars && y < 28 + x % 50 / 44 * 16 && x % 6 < 3 ? 0 : 100;
        }
    }
}

// A still, and then a video. Returns how often the printed value was given.
static int scan_print(const edgeocr_reader *reader) {
    enum { WIDTH = 460, HEIGHT = 100 };
    uint8_t pixels[WIDTH * HEIGHT];
    edgeocr_image image = {EDGEOCR_GREY, WIDTH, HEIGHT, 0, {{pixels, WIDTH, 1}}};
    edgeocr_options options = {{NULL}};
    edgeocr_scanner *scanner = open_scanner(reader);
    int right = 0, frames = 4 - take() % 4;
    for (int frame = 0; scanner && frame < frames; frame++) {
        mood = 8 | (rarely() ? take() : 0);
        while (take() > 150) {
            char *row = ONE_OF(print.rows);
            int at = take() % 46, edit = take() % 3;  // replace, remove or insert
            memmove(row + at + (edit == 2), row + at + (edit == 1), 46 - at);
            if (edit != 1) row[at] = ONE_OF(CODE_ALPHABET);
        }
        draw_print(pixels, WIDTH, HEIGHT, 60 + (rarely() ? take() - 100 : 0), rarely());
        set_limits(&options);
        right += scan_once(scanner, &image, &options, frame == 0);
    }
    edgeocr_close_scanner(scanner);
    return right;
}

static int run(const uint8_t *data, size_t size) {
    input = data, input_end = data + size, state = take(), mood = 64, clock_ms = 0;
    print = state < COUNT(PRINTS) || state > 230 ? PRINTS[state % COUNT(PRINTS)] : (struct Print){NULL};
    edgeocr_files files = {NULL, load};
    edgeocr_host host = {NULL, open_network, run_network, close_network, backwards, now};
    edgeocr_error error;
    plan_failures();
    edgeocr_reader *reader = edgeocr_open(&files, &host, rarely() ? "" : NULL, rarely() ? ONE_OF(WILD) : 1 + take() % 2, &error);
    free(loaded);
    loaded = NULL;
    check_error(reader, &error);
    mood = take();
    int right = reader && print.kind ? scan_print(reader) : 0;
    if (reader && !print.kind) use(reader);
    edgeocr_close(reader);
    return right;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    for (uint8_t index = 0; index < COUNT(PRINTS); index++) assert(run(&index, 1) == 2);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    run(data, size);
    return 0;
}
