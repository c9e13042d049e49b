// What both ways to convolve share: the padded input, and scaling the sums into the output.
#pragma once
#include "network.h"
#include "threads.h"

enum { WORTH_A_THREAD = 1 << 22 };  // multiply-adds
enum { SLACK = 16 };                // operands that may be read past a run's end

typedef struct {
    const Step *step;
    const Tensor *out;
    int32_t made[2];    // rows and columns of the output
    const char *padded;  // the input, as the kernel's operands
    size_t row, pixel;   // bytes from one to the next in it
} Convolution;

// What a kernel's operands are less than the bytes. Wide ones have room for the true value.
static int32_t operand_origin(const Step *step) {
    return step->layer.kernel->size == 1 ? 128 : step->in[0].zero;
}

static void copy_operands(const Step *step, const uint8_t *restrict in, void *restrict out,
                          int32_t count) {
    int32_t size = step->layer.kernel->size, origin = operand_origin(step);
    if (size == 4) memcpy(out, in, count * sizeof(float));
    if (size == 2) for (int32_t at = 0; at < count; at++) ((int16_t *)out)[at] = in[at] - origin;
    if (size == 1) for (int32_t at = 0; at < count; at++) ((int8_t *)out)[at] = in[at] - origin;
}

// Makes the output, and pads the input for whole tiles of it.
static Convolution begin_convolution(Run *run, const Step *step, const Tensor *in, Tensor *out) {
    const Layer *layer = &step->layer;
    bool image = in->rank == 4;
    if (in->rank != step->rank || in->shape[in->rank - 1] != layer->inputs ||
        (image && in->shape[0] != 1))
        refuse(&run->guard, "the input of a Conv or Gemm does not fit its weights");
    Convolution job = {step, out};
    int32_t given[2] = {image ? in->shape[1] : 1, in->shape[image ? 2 : 0]}, padded[2];
    for (int axis = 0; axis < 2; axis++) {
        padded[axis] = given[axis] + layer->pads[axis] + layer->pads[axis + 2];
        int32_t room = padded[axis] - (layer->size[axis] - 1) * layer->dilations[axis] - 1;
        if (room < 0) refuse(&run->guard, "the input of a Conv is smaller than its window");
        int32_t made = job.made[axis] = room / layer->strides[axis] + 1;
        int32_t span = layer->tile[axis] * layer->dilations[axis];
        if (layer->tile[axis] > 1) padded[axis] += times_in(made, span) * span - made;
    }
    int32_t shape[4] = {1, job.made[0], job.made[1], layer->outputs}, size = layer->kernel->size;
    new_tensor(run, out, in->rank, shape + 4 - in->rank, step->out.scale ? 1 : sizeof(float));

    double bytes = ((double)padded[0] * padded[1] * layer->inputs + SLACK) * size;
    char *start = new_scratch(run, bytes), *done = start;
    int32_t blank = step->in[0].zero - operand_origin(step), count = given[1] * layer->inputs;
    job.padded = start, job.pixel = layer->inputs * size, job.row = padded[1] * job.pixel;
    for (int32_t y = 0; y < given[0]; y++) {
        char *row = start + (y + layer->pads[0]) * job.row + layer->pads[1] * job.pixel;
        memset(done, blank, row - done);
        copy_operands(step, (uint8_t *)in->data + y * count * in->size, row, count);
        done = row + count * size;
    }
    memset(done, blank, start + (size_t)bytes - done);
    return job;
}

static int32_t threads_worth_it(const Run *run, double multiply_adds) {
    double shares = 1 + multiply_adds / WORTH_A_THREAD;
    return shares < run->threads ? shares : run->threads;
}

// Where the sums of one block of channels go.
typedef struct {
    Floats scales[BLOCK_VECTORS];
    char *first;           // pixel
    int32_t stride, kept;  // bytes of a pixel, and of this block in it
    int32_t zero;
    bool from_integers, to_bytes;
} Outlet;

INLINED Outlet outlet_for(const Convolution *job, int32_t channel) {
    const Step *step = job->step;
    int32_t outputs = step->layer.outputs, size = job->out->size;
    Outlet outlet = {
        .first = (char *)job->out->data + channel * size,
        .stride = outputs * size,
        .kept = (outputs - channel < BLOCK ? outputs - channel : BLOCK) * size,
        .zero = step->out.zero,
        .from_integers = step->in[0].scale,
        .to_bytes = size == 1,
    };
    UNROLLED (int at = 0; at < BLOCK_VECTORS; at++)
        outlet.scales[at] = ((const Floats *)(step->layer.scales + channel))[at];
    return outlet;
}

static bool takes_whole_block(const Outlet *outlet) {
    return outlet->to_bytes && outlet->kept == BLOCK;
}

// With `whole`, as a constant from `takes_whole_block`, the usual case has no branch.
INLINED void store_block(const Outlet *outlet, bool whole, int32_t pixel, const Integers *sums) {
    Floats values[BLOCK_VECTORS];
    UNROLLED (int at = 0; at < BLOCK_VECTORS; at++)
        if (!whole && !outlet->from_integers) values[at] = (Floats)sums[at];
        else values[at] = __builtin_convertvector(sums[at], Floats) * outlet->scales[at];
    uint8_t *out = (uint8_t *)outlet->first + pixel * outlet->stride, bytes[BLOCK];
    if (whole || outlet->to_bytes) to_bytes(values, outlet->zero, whole ? out : bytes);
    if (whole) return;
    if (outlet->kept == 1) *out = *bytes;
    else if (outlet->kept == sizeof values) memcpy(out, values, sizeof values);  // inlined
    else memcpy(out, outlet->to_bytes ? (void *)bytes : (void *)values, outlet->kept);
}
