// What the native methods of org.edgeocr.Engine share.
#include <jni.h>
#include <string.h>

#include "edgeocr.h"

#define METHOD(type, name, ...) \
    JNIEXPORT type JNICALL Java_org_edgeocr_Engine_##name(JNIEnv *env, jclass engine, ##__VA_ARGS__)
#define POINTER(handle) ((void *)(uintptr_t)(handle))
#define FAILED (*env)->ExceptionCheck(env)
#define DEFINE_COPY(name, Type, element) \
    static inline element##Array name(JNIEnv *env, const void *values, size_t count) { \
        element##Array array = FAILED ? NULL : (*env)->New##Type##Array(env, (jsize)count); \
        if (array && count) (*env)->Set##Type##ArrayRegion(env, array, 0, (jsize)count, values); \
        return array; \
    }

DEFINE_COPY(flags, Boolean, jboolean)
DEFINE_COPY(bytes, Byte, jbyte)
DEFINE_COPY(ints, Int, jint)
DEFINE_COPY(doubles, Double, jdouble)

// As bytes, since JNI's own strings are not UTF-8.
static inline jbyteArray text(JNIEnv *env, const char *utf8) {
    return utf8 ? bytes(env, utf8, strlen(utf8)) : NULL;
}

// Throw or warn, unless Java has thrown already.
static inline void report(JNIEnv *env, jclass engine, const edgeocr_error *error) {
    jbyteArray message = error->message[0] ? text(env, error->message) : NULL;
    jmethodID method = message ? (*env)->GetStaticMethodID(env, engine, "report", "(I[B)V") : NULL;
    if (method) (*env)->CallStaticVoidMethod(env, engine, method, (jint)error->status, message);
}

// `layout` is the width and height, and then each plane's row and pixel strides. Frame has checked
// that each plane fits its buffer.
static inline edgeocr_image image_of(JNIEnv *env, jobjectArray planes, jintArray layout, jint rotation) {
    jint count = (*env)->GetArrayLength(env, planes), numbers[8];
    (*env)->GetIntArrayRegion(env, layout, 0, 2 + 2 * count, numbers);
    edgeocr_image image = {count == 3 ? EDGEOCR_YUV420 : EDGEOCR_RGB, numbers[0], numbers[1], rotation};
    for (jint at = 0; !FAILED && at < count; at++) {
        jobject buffer = (*env)->GetObjectArrayElement(env, planes, at);  // kept until the method returns
        const uint8_t *data = FAILED ? NULL : (*env)->GetDirectBufferAddress(env, buffer);
        image.planes[at] = (edgeocr_plane){data, numbers[2 + 2 * at], numbers[3 + 2 * at]};
    }
    return image;
}

static inline edgeocr_options options_of(JNIEnv *env, jintArray region, jdouble deadline) {
    edgeocr_options options = {.has_region = region != NULL, .has_deadline = true, .deadline_ms = deadline};
    if (region && !FAILED) (*env)->GetIntArrayRegion(env, region, 0, 4, options.region);
    return options;
}
