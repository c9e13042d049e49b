// Reading one line, stage by stage: as edgeocr_runtime.score.conv and decode.beam.
#include "bridge.h"

enum { COLUMN_WIDTH = 4, STRIP_MARGIN = 4, POOLED_COLUMNS = 10, MOST_READINGS = 6 };

// Readings travel as one array: their count, their starts, their labels and their segments.
typedef struct {
    int32_t count, *starts, *labels, *segments;
} Paths;

static Paths paths_in(int32_t *packed) {
    int32_t count = packed[0], *labels = packed + 2 + count;
    return (Paths){count, packed + 1, labels, labels + packed[1 + count]};
}

METHOD(void, cut)(STATIC, jlong handle, jobjectArray buffers, jintArray layout, jfloatArray ribs,
                  jint width) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    int64_t planes[3 * PLANE];
    free(reader->look), free(reader->strip), output_release(&reader->log_probs);
    reader->look = reader->strip = NULL;
    float *band = read_planes(env, buffers, layout, planes) ? copy_floats(env, ribs) : NULL;
    if (!band) return;
    reader->strip_width = width;
    if ((reader->strip = malloc((size_t)STRIP_HEIGHT * width)))
        core_cut(planes, band, (*env)->GetArrayLength(env, ribs) / 4, reader->strip, width);
    else
        throw_out_of_memory(env);
    free(band);
}

static void score_segments(JNIEnv *env, Reader *reader, const Output *features, int32_t count) {
    static const char *const names[] = {"log_probs"};
    char message[MESSAGE_SIZE] = "the alphabet does not fit the networks";
    int64_t shape[] = {count, 3 * features->last_side + POOLED_COLUMNS};
    float *pooled = malloc((size_t)(shape[0] * shape[1]) * sizeof(float));
    if (!pooled) {
        throw_out_of_memory(env);
        return;
    }
    core_pool(reader->look, features->data, (int32_t)features->last_side, pooled);
    Output *scores = &reader->log_probs;
    if (network_run(reader->networks + CHARACTERS, pooled, shape, 2, names, 1, scores, message) &&
        scores->count == (int64_t)count * reader->classes)
        core_set_scores(reader->look, scores->data, reader->classes);
    else
        throw_model_error(env, message);
    free(pooled);
}

METHOD(void, score)(STATIC, jlong handle, jfloat least_logit, jfloat margin, jfloat shared_start) {
    static const char *const names[] = {"features", "tags"};
    Reader *reader = (Reader *)(uintptr_t)handle;
    char message[MESSAGE_SIZE] = "the segmenter's outputs are of the wrong size";
    int32_t width = (reader->strip_width + COLUMN_WIDTH - 1) / COLUMN_WIDTH * COLUMN_WIDTH;
    int32_t columns = (width += 2 * STRIP_MARGIN) / COLUMN_WIDTH, count = 0;
    uint8_t *input = malloc((size_t)STRIP_HEIGHT * width);
    if (!input) {
        throw_out_of_memory(env);
        return;
    }
    core_normalize(reader->strip, reader->strip_width, input, width);
    Output out[2];
    int64_t shape[] = {1, STRIP_HEIGHT, width, 1};
    float settings[] = {least_logit, margin, shared_start};
    if (!network_run(reader->networks + SEGMENTER, input, shape, 4, names, 2, out, message) ||
        out[1].count != 2 * columns || out[0].last_side < 1 || out[0].last_side > 65535 ||
        out[0].count != columns * out[0].last_side)
        throw_model_error(env, message);
    else if (!(reader->look = core_new_look(out[1].data, columns, settings, reader->strip,
                                            reader->strip_width, &count)))
        throw_out_of_memory(env);
    else
        score_segments(env, reader, out, count);
    output_release(out), output_release(out + 1);
    free(input);
}

// `scores` receives two numbers for each of up to MOST_READINGS.
METHOD(jintArray, search)(STATIC, jlong handle, jint width, jfloat margin, jfloat spread,
                          jint classes, jdoubleArray scores) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    size_t room = (size_t)MOST_READINGS * core_most_characters(reader->look);
    int32_t *labels = malloc(2 * room * sizeof *labels), head[2 + MOST_READINGS];
    double found[2 * MOST_READINGS] = {0};
    int32_t count = head[0] = labels ? core_search(reader->model, reader->look, width, margin,
                                                   spread, classes, MOST_READINGS, labels,
                                                   labels + room, head + 1, found)
                                     : -1;
    if (count < 0) return free(labels), throw_out_of_memory(env), NULL;
    int32_t total = head[1 + count];
    jintArray packed = (*env)->NewIntArray(env, 2 + count + 2 * total);
    if (packed) {
        (*env)->SetIntArrayRegion(env, packed, 0, 2 + count, head);
        (*env)->SetIntArrayRegion(env, packed, 2 + count, total, labels);
        (*env)->SetIntArrayRegion(env, packed, 2 + count + total, total, labels + room);
        (*env)->SetDoubleArrayRegion(env, scores, 0, 2 * MOST_READINGS, found);
    }
    free(labels);
    return packed;
}

METHOD(void, misfits)(STATIC, jlong handle, jintArray readings, jfloatArray out) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    float misfits[MOST_READINGS];
    int32_t *packed = copy_ints(env, readings);
    if (!packed) return;
    Paths paths = paths_in(packed);
    if (core_misfits(reader->model, reader->look, paths.labels, paths.segments, paths.starts,
                     paths.count, misfits))
        throw_out_of_memory(env);
    else
        (*env)->SetFloatArrayRegion(env, out, 0, paths.count, misfits);
    free(packed);
}

METHOD(jdoubleArray, weigh)(STATIC, jlong handle, jintArray readings, jdoubleArray scores,
                            jfloatArray ribs, jint width, jint height, jdouble band_score) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    double size[] = {width, height}, totals[MOST_READINGS], *out = NULL;
    int32_t *packed = copy_ints(env, readings);
    float *band = copy_floats(env, ribs);
    jdoubleArray weighed = NULL;
    if (packed && band) {
        Paths paths = paths_in(packed);
        (*env)->GetDoubleArrayRegion(env, scores, 0, paths.count, totals);
        if ((out = malloc((paths.count + 9 * (size_t)paths.starts[1]) * sizeof *out))) {
            core_weigh(reader->model, reader->look, paths.labels, paths.segments, paths.starts,
                       totals, paths.count, band, (*env)->GetArrayLength(env, ribs) / 4, size,
                       band_score, out);
            jsize length = paths.count + 9 * paths.starts[1];
            if ((weighed = (*env)->NewDoubleArray(env, length)))
                (*env)->SetDoubleArrayRegion(env, weighed, 0, length, out);
        } else {
            throw_out_of_memory(env);
        }
    }
    free(out), free(band), free(packed);
    return weighed;
}
