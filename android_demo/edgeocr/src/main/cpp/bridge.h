// What the native methods of org.edgeocr.Core share. Java checks users' input; these files check
// what ONNX Runtime returns, and that a frame's planes lie inside their buffers.
#pragma once

#include <Python.h>  // only for the macros in the generated header

#include <jni.h>
#include <stdlib.h>
#include <string.h>

#include "core.h"
#include "network.h"

#define METHOD(type, name) JNIEXPORT type JNICALL Java_org_edgeocr_Core_##name
#define STATIC JNIEnv *env, jclass owner

enum { DETECTOR, SEGMENTER, CHARACTERS, NETWORKS };
enum { PLANE = 6, STRIP_HEIGHT = 32 };

typedef struct {
    Network networks[NETWORKS];
    void *model;
    int32_t classes;
    // The line being read.
    uint8_t *strip;
    int32_t strip_width;
    void *look;
    Output log_probs;
} Reader;

void throw_model_error(JNIEnv *, const char *message);
void throw_out_of_memory(JNIEnv *);

// Return how many planes there are, or 0 after throwing.
int32_t read_planes(JNIEnv *, jobjectArray buffers, jintArray layout, int64_t planes[3 * PLANE]);

// A copy that the caller frees, or NULL after throwing.
float *copy_floats(JNIEnv *, jfloatArray);
int32_t *copy_ints(JNIEnv *, jintArray);
