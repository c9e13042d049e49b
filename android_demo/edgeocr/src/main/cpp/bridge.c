// A reader's life, and the passing of arrays.
#include "bridge.h"

static void throw_new(JNIEnv *env, const char *name, const char *message) {
    if ((*env)->ExceptionCheck(env)) return;
    jclass kind = (*env)->FindClass(env, name);
    if (kind) (*env)->ThrowNew(env, kind, message);
}

void throw_model_error(JNIEnv *env, const char *message) {
    throw_new(env, "org/edgeocr/ModelException", message);
}

void throw_out_of_memory(JNIEnv *env) {
    throw_new(env, "java/lang/OutOfMemoryError", "edgeocr's native core");
}

static void *room_for(JNIEnv *env, jarray array) {
    if ((*env)->ExceptionCheck(env)) return NULL;
    void *room = malloc(4 * (size_t)(*env)->GetArrayLength(env, array) + 4);
    if (!room) throw_out_of_memory(env);
    return room;
}

float *copy_floats(JNIEnv *env, jfloatArray array) {
    float *copy = room_for(env, array);
    if (copy) (*env)->GetFloatArrayRegion(env, array, 0, (*env)->GetArrayLength(env, array), copy);
    return copy;
}

int32_t *copy_ints(JNIEnv *env, jintArray array) {
    int32_t *copy = room_for(env, array);
    if (copy) (*env)->GetIntArrayRegion(env, array, 0, (*env)->GetArrayLength(env, array), copy);
    return copy;
}

int32_t read_planes(JNIEnv *env, jobjectArray buffers, jintArray layout,
                    int64_t planes[3 * PLANE]) {
    jint count = (*env)->GetArrayLength(env, buffers) == 3 ? 3 : 1, numbers[3 * PLANE];
    (*env)->GetIntArrayRegion(env, layout, 0, count * PLANE, numbers);
    if ((*env)->ExceptionCheck(env)) return 0;
    for (jint index = 0; index < count; index++) {
        const jint *plane = numbers + index * PLANE;
        jobject buffer = (*env)->GetObjectArrayElement(env, buffers, index);
        uint8_t *address = (*env)->GetDirectBufferAddress(env, buffer);
        int64_t low = plane[0], high = plane[0], steps[] = {plane[4] - 1, plane[5] - 1, 2};
        for (int axis = 0; axis < 3; axis++)
            *(plane[1 + axis] < 0 ? &low : &high) += steps[axis] * plane[1 + axis];
        if (!address || plane[4] < 1 || plane[5] < 1 || low < 0 ||
            high >= (*env)->GetDirectBufferCapacity(env, buffer)) {
            throw_new(env, "java/lang/IllegalArgumentException", "a plane is outside its buffer");
            return 0;
        }
        for (int at = 0; at < PLANE; at++) planes[index * PLANE + at] = plane[at];
        planes[index * PLANE] += (int64_t)(uintptr_t)address;
    }
    return count;
}

METHOD(jlong, create)(STATIC) {
    setenv("ORT_DISABLE_TELEMETRY", "1", 1);
    Reader *reader = calloc(1, sizeof *reader);
    if (!reader) throw_out_of_memory(env);
    return (jlong)(uintptr_t)reader;
}

METHOD(void, destroy)(STATIC, jlong handle) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    output_release(&reader->log_probs);
    for (int index = 0; index < NETWORKS; index++) network_close(reader->networks + index);
    free(reader->look);
    free(reader->strip);
    free(reader->model);
    free(reader);
}

METHOD(void, openNetwork)(STATIC, jlong handle, jint which, jbyteArray model, jint threads) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    char message[MESSAGE_SIZE];
    size_t size = (size_t)(*env)->GetArrayLength(env, model);
    jbyte *bytes = (*env)->GetByteArrayElements(env, model, NULL);
    if (!bytes) return;
    bool opened = network_open(reader->networks + which, bytes, size, threads, message);
    (*env)->ReleaseByteArrayElements(env, model, bytes, JNI_ABORT);
    if (!opened) throw_model_error(env, message);
}

// The tables are kinds, symbols, folds, look-alikes, faces and a pack's sections. Java keeps them.
METHOD(void, setModel)(STATIC, jlong handle, jobjectArray tables, jintArray sizes,
                       jfloatArray weights, jdoubleArray confidence) {
    Reader *reader = (Reader *)(uintptr_t)handle;
    void *at[6];
    jint counts[9];  // classes, look-alikes, faces; the pack's order and lengths
    float path[14];
    double logistic[12];
    for (jint index = 0; index < 6; index++) {
        jobject table = (*env)->GetObjectArrayElement(env, tables, index);
        at[index] = table ? (*env)->GetDirectBufferAddress(env, table) : NULL;
    }
    (*env)->GetIntArrayRegion(env, sizes, 0, 9, counts);
    (*env)->GetFloatArrayRegion(env, weights, 0, 14, path);
    (*env)->GetDoubleArrayRegion(env, confidence, 0, 12, logistic);
    reader->classes = counts[0];
    reader->model = core_new_model(counts[0], at[0], at[1], at[2], at[3], counts[1], at[5],
                                   counts + 3, at[4], counts[2], path, logistic);
    if (!reader->model) throw_out_of_memory(env);
}

METHOD(jint, wordCost)(STATIC, jlong handle, jlong key) {
    return core_word_cost(((Reader *)(uintptr_t)handle)->model, key);
}
