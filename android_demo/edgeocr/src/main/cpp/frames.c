// Looking at a frame, and the geometry of what is found: as edgeocr_runtime.detect.
#include "bridge.h"

enum { MAP_STRIDE = 4, SIDE_MULTIPLE = 32, NEUTRAL = 128, GEOMETRY = 5 };
enum { TILE = 1152, TILE_OVERLAP = 64 };  // larger looks are tiled, to bound the network's memory

typedef struct {  // for each line: its number of ribs, score and sense, then the ribs
    float *numbers;
    size_t length, capacity;
} Lines;

typedef struct {
    uint8_t *pixels;  // BGR
    int32_t width, height;  // in multiples of SIDE_MULTIPLE
    float *band, *geometry;
} Canvas;

static int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }
static int32_t padded(int32_t side) { return (side + SIDE_MULTIPLE - 1) & -SIDE_MULTIPLE; }

static float *make_room(void *context, int32_t ribs, float score, float sense) {
    Lines *lines = context;
    size_t needed = lines->length + 3 + 4 * (size_t)ribs;
    if (needed > lines->capacity) {
        float *larger = realloc(lines->numbers, 2 * needed * sizeof(float));
        if (!larger) return NULL;
        lines->numbers = larger, lines->capacity = 2 * needed;
    }
    float *line = lines->numbers + lines->length;
    line[0] = (float)ribs, line[1] = score, line[2] = sense;
    lines->length = needed;
    return line + 3;
}

// Run the detector around the tile at x and y, and keep that tile's part of its maps.
static bool run_tile(JNIEnv *env, Reader *reader, Canvas *canvas, int32_t x, int32_t y,
                     int32_t step_x, int32_t step_y) {
    static const char *const names[] = {"band", "geometry"};
    char message[MESSAGE_SIZE] = "the detector's maps are of the wrong size";
    int32_t left = x ? x - TILE_OVERLAP : 0, top = y ? y - TILE_OVERLAP : 0;
    int32_t width = least(x + step_x + TILE_OVERLAP, canvas->width) - left;
    int32_t height = least(y + step_y + TILE_OVERLAP, canvas->height) - top;
    uint8_t *tile = malloc((size_t)3 * width * height);
    if (!tile) return throw_out_of_memory(env), false;
    for (size_t row = 0; row < (size_t)height; row++)
        memcpy(tile + 3 * row * width, canvas->pixels + 3 * ((top + row) * canvas->width + left),
               (size_t)3 * width);
    Output maps[2];
    int64_t shape[] = {1, height, width, 3}, cells = height / MAP_STRIDE * (width / MAP_STRIDE);
    bool ran = network_run(reader->networks + DETECTOR, tile, shape, 4, names, 2, maps, message) &&
               maps[0].count == cells && maps[1].count == GEOMETRY * cells;
    size_t kept = (size_t)least(step_x, canvas->width - x) / MAP_STRIDE * sizeof(float);
    for (int32_t row = y; ran && row < least(y + step_y, canvas->height); row += MAP_STRIDE) {
        size_t from = ((size_t)(row - top) / MAP_STRIDE * width + x - left) / MAP_STRIDE;
        size_t to = ((size_t)row / MAP_STRIDE * canvas->width + x) / MAP_STRIDE;
        memcpy(canvas->band + to, maps[0].data + from, kept);
        memcpy(canvas->geometry + GEOMETRY * to, maps[1].data + GEOMETRY * from, GEOMETRY * kept);
    }
    output_release(maps), output_release(maps + 1);
    free(tile);
    if (!ran) throw_model_error(env, message);
    return ran;
}

// `numbers` are the five settings of core_trace, then its placing.
METHOD(jfloatArray, look)(STATIC, jlong handle, jobjectArray buffers, jintArray layout, jint width,
                          jint height, jfloatArray numbers) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    int64_t planes[3 * PLANE];
    float settings[9];
    (*env)->GetFloatArrayRegion(env, numbers, 0, 9, settings);
    int32_t plane_count = read_planes(env, buffers, layout, planes);
    if (!plane_count) return NULL;
    Canvas canvas = {.width = padded(width), .height = padded(height)};
    size_t area = (size_t)canvas.width * canvas.height, cells = area / MAP_STRIDE / MAP_STRIDE;
    if (!(canvas.band = malloc((1 + GEOMETRY) * cells * sizeof(float) + 3 * area)))
        return throw_out_of_memory(env), NULL;
    canvas.geometry = canvas.band + cells;
    canvas.pixels = memset(canvas.geometry + GEOMETRY * cells, NEUTRAL, 3 * area);
    core_resize(planes, plane_count, canvas.pixels, width, height, 3, 3 * canvas.width);

    int32_t whole = TILE + 2 * TILE_OVERLAP;
    int32_t step_x = width > whole ? TILE : whole, step_y = height > whole ? TILE : whole;
    bool ran = true;
    for (int32_t y = 0; ran && y < height; y += step_y)
        for (int32_t x = 0; ran && x < width; x += step_x)
            ran = run_tile(env, reader, &canvas, x, y, step_x, step_y);
    Lines lines = {0};
    jfloatArray found = NULL;
    if (ran) {
        int32_t rows = (height + MAP_STRIDE - 1) / MAP_STRIDE;
        int32_t columns = (width + MAP_STRIDE - 1) / MAP_STRIDE;
        int32_t status = core_trace(canvas.band, canvas.geometry, rows, columns,
                                    canvas.width / MAP_STRIDE, settings, settings + 5, make_room,
                                    &lines);
        if (status == 1) throw_model_error(env, "the detector's maps hold numbers out of range");
        if (status == 2) throw_out_of_memory(env);
        if (!status) found = (*env)->NewFloatArray(env, (jsize)lines.length);
    }
    if (found && lines.length)
        (*env)->SetFloatArrayRegion(env, found, 0, (jsize)lines.length, lines.numbers);
    free(lines.numbers);
    free(canvas.band);
    return found;
}

METHOD(jbyteArray, grey)(STATIC, jobjectArray buffers, jintArray layout, jint width, jint height) {
    int64_t planes[3 * PLANE];
    if (!read_planes(env, buffers, layout, planes)) return NULL;
    jbyteArray picture = (*env)->NewByteArray(env, width * height);
    jbyte *pixels = picture ? (*env)->GetByteArrayElements(env, picture, NULL) : NULL;
    if (!pixels) return NULL;
    core_resize(planes, 1, (uint8_t *)pixels, width, height, 1, width);
    (*env)->ReleaseByteArrayElements(env, picture, pixels, 0);
    return picture;
}

METHOD(void, measure)(STATIC, jfloatArray ribs, jdoubleArray size) {
    double measured[2];
    float *band = copy_floats(env, ribs);
    if (!band) return;
    core_measure(band, (*env)->GetArrayLength(env, ribs) / 4, measured);
    free(band);
    (*env)->SetDoubleArrayRegion(env, size, 0, 2, measured);
}

// Java has made room for the header and the ribs, after `length`.
METHOD(void, addCover)(STATIC, jobject cover, jint length, jfloatArray ribs) {
    float *band = copy_floats(env, ribs), *numbers;
    if (!band) return;
    numbers = (*env)->GetDirectBufferAddress(env, cover);
    core_add_cover(band, (*env)->GetArrayLength(env, ribs) / 4, numbers + length);
    free(band);
}

METHOD(jdouble, coveredShare)(STATIC, jobject cover, jint length, jfloatArray ribs) {
    float *band = copy_floats(env, ribs);
    if (!band) return 0;
    double share = core_covered_share((*env)->GetDirectBufferAddress(env, cover), length, band,
                                      (*env)->GetArrayLength(env, ribs) / 4);
    free(band);
    return share;
}
