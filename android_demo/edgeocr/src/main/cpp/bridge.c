// The native methods of org.edgeocr.Engine for readers and streams.
#include "bridge.h"

typedef struct {
    JNIEnv *env;
    jobject bundle;
    jbyteArray array;  // the file that was loaded last
    jbyte *content;
} Loader;

static void unload(Loader *loader) {
    JNIEnv *env = loader->env;
    if (loader->content) (*env)->ReleaseByteArrayElements(env, loader->array, loader->content, JNI_ABORT);
    loader->content = NULL;
}

static bool load(void *context, const char *name, const char *sha256, edgeocr_bytes *content,
                 edgeocr_error *error) {
    Loader *loader = context;
    JNIEnv *env = loader->env;
    unload(loader);
    if ((*env)->PushLocalFrame(env, 8)) return false;
    jclass kind = (*env)->GetObjectClass(env, loader->bundle);
    jmethodID method = (*env)->GetMethodID(env, kind, "load", "([B[B)[B");
    jbyteArray own_name = text(env, name), checksum = text(env, sha256);
    jobject array = FAILED ? NULL : (*env)->CallObjectMethod(env, loader->bundle, method, own_name, checksum);
    loader->array = (*env)->PopLocalFrame(env, FAILED ? NULL : array);
    if (!loader->array) return false;
    content->size = (size_t)(*env)->GetArrayLength(env, loader->array);
    content->data = loader->content = (*env)->GetByteArrayElements(env, loader->array, NULL);
    return loader->content != NULL;
}

static jobject copy_result(JNIEnv *env, const edgeocr_result *own) {
    if ((*env)->EnsureLocalCapacity(env, 32)) return NULL;
    jclass kind = (*env)->FindClass(env, "org/edgeocr/Flat");
    const char *signature = "(IIZ[I[D[D[I[D[D[Z[I[D[D[Z[I[D[I[D)V";
    jmethodID make = kind ? (*env)->GetMethodID(env, kind, "<init>", signature) : NULL;
    jmethodID add = make ? (*env)->GetMethodID(env, kind, "addAlternative", "(I[BD)V") : NULL;
    jvalue parts[] = {
        {.i = own->width}, {.i = own->height}, {.z = own->complete},
        {.l = ints(env, own->codes, own->char_count)},
        {.l = doubles(env, own->confidences, own->char_count)},
        {.l = doubles(env, own->quads, 8 * (size_t)own->char_count)},
        {.l = ints(env, own->word_ends, own->word_count)},
        {.l = doubles(env, own->word_quads, 8 * (size_t)own->word_count)},
        {.l = doubles(env, own->word_confidences, own->word_count)},
        {.l = flags(env, own->word_clipped, own->word_count)},
        {.l = ints(env, own->line_ends, own->line_count)},
        {.l = doubles(env, own->line_quads, 8 * (size_t)own->line_count)},
        {.l = doubles(env, own->line_confidences, own->line_count)},
        {.l = flags(env, own->line_clipped, own->line_count)},
        {.l = ints(env, own->block_ends, own->block_count)},
        {.l = doubles(env, own->block_quads, 8 * (size_t)own->block_count)},
        {.l = ints(env, own->track_ids, own->line_count)},
        {.l = doubles(env, own->timings, EDGEOCR_TIMINGS)},
    };
    jobject flat = FAILED ? NULL : (*env)->NewObjectA(env, kind, make, parts);
    for (int32_t at = 0; !FAILED && at < own->alternative_count; at++) {
        edgeocr_alternative other = own->alternatives[at];
        jbyteArray utf8 = text(env, other.text);
        if (utf8) (*env)->CallVoidMethod(env, flat, add, other.line, utf8, other.confidence);
        (*env)->DeleteLocalRef(env, utf8);
    }
    return flat;
}

METHOD(jlong, open, jobject bundle, jbyteArray pack, jint threads) {
    Loader loader = {env, bundle};
    edgeocr_files files = {&loader, load};
    edgeocr_host host;
    edgeocr_error error;
    jbyte *name = pack ? (*env)->GetByteArrayElements(env, pack, NULL) : NULL;  // it ends with a 0
    if (pack && !name) return 0;
    edgeocr_use_runner(&host);
    edgeocr_reader *reader = edgeocr_open(&files, &host, (const char *)name, threads, &error);
    unload(&loader);
    if (name) (*env)->ReleaseByteArrayElements(env, pack, name, JNI_ABORT);
    report(env, engine, &error);
    return (jlong)(uintptr_t)reader;
}

METHOD(jlong, compile, jlong reader, jint kind, jbyteArray source) {
    edgeocr_bytes utf8 = {.size = (size_t)(*env)->GetArrayLength(env, source)};
    edgeocr_error error;
    if (!(utf8.data = (*env)->GetByteArrayElements(env, source, NULL))) return 0;
    edgeocr_constraint *constraint = edgeocr_compile(POINTER(reader), kind, utf8, &error);
    (*env)->ReleaseByteArrayElements(env, source, (jbyte *)utf8.data, JNI_ABORT);
    report(env, engine, &error);
    return (jlong)(uintptr_t)constraint;
}

METHOD(jlong, openStream) {
    edgeocr_error error;
    edgeocr_stream *stream = edgeocr_open_stream(&error);
    report(env, engine, &error);
    return (jlong)(uintptr_t)stream;
}

METHOD(jobject, read, jlong reader, jlong stream, jboolean one_line, jobjectArray planes,
       jintArray layout, jint rotation, jlongArray constraints, jintArray region, jdouble deadline) {
    jlong handles[EDGEOCR_CONSTRAINT_KINDS];
    edgeocr_image image = image_of(env, planes, layout, rotation);
    edgeocr_options options = options_of(env, region, deadline);
    if (!FAILED) (*env)->GetLongArrayRegion(env, constraints, 0, EDGEOCR_CONSTRAINT_KINDS, handles);
    if (FAILED) return NULL;
    for (int kind = 0; kind < EDGEOCR_CONSTRAINT_KINDS; kind++) options.constraints[kind] = POINTER(handles[kind]);

    edgeocr_error error;
    edgeocr_result *result = stream     ? edgeocr_update(POINTER(stream), POINTER(reader), &image, &options, &error)
                             : one_line ? edgeocr_read_line(POINTER(reader), &image, &options, &error)
                                        : edgeocr_read(POINTER(reader), &image, &options, &error);
    jobject flat = result ? copy_result(env, result) : NULL;
    edgeocr_free_result(result);
    report(env, engine, &error);
    return flat;
}

METHOD(jdouble, joinChars, jdoubleArray quads, jdoubleArray confidences, jdoubleArray quad) {
    jdouble *corners = (*env)->GetDoubleArrayElements(env, quads, NULL);
    jdouble *own = corners ? (*env)->GetDoubleArrayElements(env, confidences, NULL) : NULL;
    double around[8], confidence = 0;
    if (own) {
        confidence = edgeocr_join_chars(corners, own, (*env)->GetArrayLength(env, confidences), around);
        (*env)->ReleaseDoubleArrayElements(env, confidences, own, JNI_ABORT);
        (*env)->SetDoubleArrayRegion(env, quad, 0, 8, around);
    }
    if (corners) (*env)->ReleaseDoubleArrayElements(env, quads, corners, JNI_ABORT);
    return confidence;
}

METHOD(void, close, jlong reader) { edgeocr_close(POINTER(reader)); }

METHOD(void, freeConstraint, jlong constraint) { edgeocr_free_constraint(POINTER(constraint)); }

METHOD(void, closeStream, jlong stream) { edgeocr_close_stream(POINTER(stream)); }
