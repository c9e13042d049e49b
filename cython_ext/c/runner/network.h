// A network, once it is loaded: a list of steps, each of which makes one tensor.
#pragma once
#include "failure.h"
#include "kernel.h"

enum { MOST_OUTPUTS = 8, MOST_SCRATCH = 2 };

typedef struct {
    float scale;  // a byte stands for (byte - zero) * scale; 0 for a tensor of floats
    int32_t zero;
} Quantization;

typedef struct {  // a convolution; Gemm is one of 1x1
    const Kernel *kernel;
    int32_t inputs, outputs;                         // channels
    int32_t size[2], strides[2], dilations[2];       // down and across
    int32_t pads[4];                                 // top, left, bottom and right
    int32_t taps, runs, run_steps;  // a window is `runs` runs of `taps` adjacent pixels, or points
    int32_t tile[2];                // outputs that are made together: over 1 by Winograd's method
    void *weights, *bias;           // as Product has them for each BLOCK; the first once `aligned`
    float *scales;                  // from each output's sum to its byte or float
} Layer;

typedef struct {
    void *data;  // channels last
    int32_t rank, shape[4];
    int32_t count, size;  // of elements, and the bytes of one
} Tensor;

typedef struct Step Step;

typedef struct {
    Guard guard;
    int32_t threads;
    void *scratch[MOST_SCRATCH];  // of the step that is running
    int32_t scratch_count;
    Tensor tensors[];  // what each step made
} Run;

typedef void Operation(Run *run, const Step *step, const Tensor *a, const Tensor *b, Tensor *out);

struct Step {
    Operation *operation;  // NULL for the first, which stands for the network's input
    int32_t sources[2];    // the steps that made `a` and `b`
    int32_t last_reader;   // after that step, its tensor is freed
    Quantization in[2], out;
    int32_t owner;                 // the step whose memory its tensor is in; usually this one
    int32_t rank, shape[4], axis;  // of Reshape and Concat
    Layer layer;
};

typedef struct {
    Step *steps;
    int32_t step_count, output_count, threads;
    bool takes_bytes;
    struct { char name[64]; int32_t step; } outputs[MOST_OUTPUTS];
} Network;

static void new_tensor(Run *run, Tensor *out, int32_t rank, const int32_t *shape, int32_t size) {
    double count = 1;
    for (int axis = 0; axis < rank; axis++) count *= out->shape[axis] = shape[axis];
    out->data = allocate(&run->guard, count * size);
    out->rank = rank, out->count = count, out->size = size;
}

// Rounded up.
static int32_t times_in(int32_t count, int32_t each) { return count / each + (count % each > 0); }

static int32_t least_of(int32_t a, int32_t b) { return a < b ? a : b; }

static void *new_scratch(Run *run, double size) {
    void *memory = allocate(&run->guard, size);
    return aligned(run->scratch[run->scratch_count++] = memory);
}

static void free_scratch(Run *run) {
    while (run->scratch_count) free(run->scratch[--run->scratch_count]);
}
