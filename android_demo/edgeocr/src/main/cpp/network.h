// ONNX Runtime through its C API, set up as edgeocr_runtime.network sets it up.
#pragma once

#include <onnxruntime_c_api.h>
#include <stdbool.h>
#include <stdint.h>

enum { MESSAGE_SIZE = 400, MOST_OUTPUTS = 2 };

typedef struct {
    OrtSession *session;
    char *input_name;
} Network;

typedef struct {
    OrtValue *value;
    float *data;
    int64_t count;      // of numbers
    int64_t last_side;  // of its shape
} Output;

// Each of these returns false after writing the cause to `message`.
bool network_open(Network *, const void *model, size_t size, int threads, char *message);
// The input is bytes if its rank is 4, and floats if it is 2. The outputs are floats.
bool network_run(Network *, void *input, const int64_t *shape, size_t rank,
                 const char *const *names, size_t count, Output *outputs, char *message);

// These two also take what is zeroed, or already released.
void network_close(Network *);
void output_release(Output *);
