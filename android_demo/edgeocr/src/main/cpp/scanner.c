// The native methods of org.edgeocr.Engine for scanners.
#include <stdlib.h>

#include "bridge.h"

typedef struct {
    edgeocr_scanner *scanner;
    JNIEnv *env;  // these three are of the scan that is under way
    jobject call;
    jmethodID accepts;
} Holder;

static bool check(void *context, const char *value) {
    Holder *holder = context;
    JNIEnv *env = holder->env;
    jbyteArray utf8 = text(env, value);
    bool accepted = utf8 && (*env)->CallBooleanMethod(env, holder->call, holder->accepts, utf8);
    accepted &= !FAILED;
    (*env)->DeleteLocalRef(env, utf8);
    return accepted;
}

static void copy_scan(JNIEnv *env, jobject call, const edgeocr_scan *scan) {
    if ((*env)->PushLocalFrame(env, 4 + 2 * scan->field_count)) return;
    jclass kind = (*env)->GetObjectClass(env, call);
    jmethodID add_scan = (*env)->GetMethodID(env, kind, "addScan", "([B[B[DD)V");
    jmethodID add_field = add_scan ? (*env)->GetMethodID(env, kind, "addField", "([B[B)V") : NULL;
    jbyteArray kind_name = text(env, scan->kind), own = text(env, scan->text);
    jdoubleArray quad = doubles(env, scan->quad, 8);
    if (!FAILED) (*env)->CallVoidMethod(env, call, add_scan, kind_name, own, quad, scan->confidence);
    for (int32_t at = 0; !FAILED && at < scan->field_count; at++) {
        jbyteArray name = text(env, scan->fields[at].name), value = text(env, scan->fields[at].value);
        if (!FAILED) (*env)->CallVoidMethod(env, call, add_field, name, value);
    }
    (*env)->PopLocalFrame(env, NULL);
}

METHOD(jstring, scanKinds) { return (*env)->NewStringUTF(env, edgeocr_scan_kinds()); }

METHOD(jlong, openScanner, jlong reader, jbyteArray kinds, jbyteArray pattern, jboolean has_check) {
    edgeocr_error error = {EDGEOCR_NO_MEMORY, "there is no memory for a scanner"};
    jbyte *names = (*env)->GetByteArrayElements(env, kinds, NULL);
    jbyte *source = names && pattern ? (*env)->GetByteArrayElements(env, pattern, NULL) : NULL;
    Holder *holder = FAILED ? NULL : calloc(1, sizeof(Holder));
    edgeocr_wanted wanted = {(const char *)names, (const char *)source, has_check ? check : NULL, holder};
    if (holder) holder->scanner = edgeocr_open_scanner(POINTER(reader), &wanted, &error);
    if (source) (*env)->ReleaseByteArrayElements(env, pattern, source, JNI_ABORT);
    if (names) (*env)->ReleaseByteArrayElements(env, kinds, names, JNI_ABORT);
    report(env, engine, &error);
    if (holder && holder->scanner) return (jlong)(uintptr_t)holder;
    free(holder);
    return 0;
}

METHOD(void, scan, jlong handle, jobject call, jboolean of_video, jobjectArray planes, jintArray layout,
       jint rotation, jintArray region, jdouble deadline) {
    Holder *holder = POINTER(handle);
    edgeocr_image image = image_of(env, planes, layout, rotation);
    edgeocr_options options = options_of(env, region, deadline);
    if (FAILED) return;
    jmethodID accepts = (*env)->GetMethodID(env, (*env)->GetObjectClass(env, call), "accepts", "([B)Z");
    if (!accepts) return;
    *holder = (Holder){holder->scanner, env, call, accepts};

    edgeocr_error error;
    edgeocr_scans *scans = of_video ? edgeocr_scan_frame(holder->scanner, &image, &options, &error)
                                    : edgeocr_scan_still(holder->scanner, &image, &options, &error);
    for (int32_t at = 0; !FAILED && scans && at < scans->count; at++) copy_scan(env, call, scans->items + at);
    edgeocr_free_scans(scans);
    report(env, engine, &error);
}

METHOD(void, resetScanner, jlong handle) { edgeocr_reset_scanner(((Holder *)POINTER(handle))->scanner); }

METHOD(void, closeScanner, jlong handle) {
    Holder *holder = POINTER(handle);
    edgeocr_close_scanner(holder->scanner);
    free(holder);
}
