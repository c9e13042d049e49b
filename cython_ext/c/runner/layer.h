// What both ways to convolve share: the padded input, and scaling the sums into the output.
// They work on one *slab* of rows at a time, so that its operands stay in the cache.
#pragma once
#include "network.h"
#include "threads.h"

enum { WORTH_A_THREAD = 1 << 22 };  // multiply-adds
enum { SLACK = 16 };                // operands that may be read past a run's end
enum { SLAB_BYTES = 1 << 17 };      // of operands, unless the fewest rows take more

typedef struct {
    int32_t top, rows;   // of the output
    const char *padded;  // its input, as the kernel's operands
    char *room;          // for the way's own use
} Slab;

struct Convolution {
    const Step *step;
    const Tensor *in, *out;
    int32_t given[2], made[2];  // rows and columns of the input and the output
    int32_t slab_rows, shares;  // of the output, and threads
    size_t row, pixel;          // bytes from one to the next in a slab
    size_t padded_bytes, share_bytes;
    char *memory;             // for each share, a slab and then its room
    const uint32_t *offsets;  // for Product
    int32_t batch;            // tiles that are multiplied together
    void (*convolve_slab)(const Convolution *job, const Slab *slab);
};

// What a kernel's operands are less than the bytes. Wide ones have room for the true value.
static int32_t operand_origin(const Step *step) {
    return step->layer.kernel->size == 1 ? step->layer.kernel->origin : step->in[0].zero;
}

static void copy_operands(const Step *step, const uint8_t *restrict in, void *restrict out,
                          int32_t count) {
    int32_t size = step->layer.kernel->size, origin = operand_origin(step);
    if (size == 2) for (int32_t at = 0; at < count; at++) ((int16_t *)out)[at] = in[at] - origin;
    else if (origin) for (int32_t at = 0; at < count; at++) ((int8_t *)out)[at] = in[at] - origin;
    else memcpy(out, in, count * size);
}

// Outputs come in multiples of this. With a dilation of d, each d tiles are interleaved.
static int32_t span_of(const Layer *layer, int axis) {
    return layer->tile[axis] > 1 ? layer->tile[axis] * layer->dilations[axis] : 1;
}

// The length of padded input that so many outputs need.
static double reach_of(const Layer *layer, int axis, int32_t outputs) {
    double span = span_of(layer, axis), last = times_in(outputs, span) * span - 1;
    return last * layer->strides[axis] + (layer->size[axis] - 1) * layer->dilations[axis] + 1;
}

// Makes the output, and divides it into slabs.
static Convolution plan_convolution(Run *run, const Step *step, const Tensor *in, Tensor *out) {
    const Layer *layer = &step->layer;
    bool image = in->rank == 4;
    if (in->rank != step->rank || in->shape[in->rank - 1] != layer->inputs ||
        (image && in->shape[0] != 1))
        refuse(&run->guard, "the input of a Conv or Gemm does not fit its weights");
    Convolution job = {step, in, out, {image ? in->shape[1] : 1, in->shape[image ? 2 : 0]}};
    for (int axis = 0; axis < 2; axis++) {
        int32_t padded = job.given[axis] + layer->pads[axis] + layer->pads[axis + 2];
        int32_t room = padded - (layer->size[axis] - 1) * layer->dilations[axis] - 1;
        if (room < 0) refuse(&run->guard, "the input of a Conv is smaller than its window");
        job.made[axis] = room / layer->strides[axis] + 1;
    }
    int32_t shape[4] = {1, job.made[0], job.made[1], layer->outputs}, size = layer->kernel->size;
    new_tensor(run, out, in->rank, shape + 4 - in->rank, step->out.scale ? 1 : sizeof(float));

    double depth = (double)layer->runs * layer->run_steps * layer->kernel->depth;
    double shares = 1 + out->count * depth / (layer->tile[0] * layer->tile[1]) / WORTH_A_THREAD;
    double columns = reach_of(layer, 1, job.made[1]), given = layer->pads[1] + job.given[1];
    double row = (columns > given ? columns : given) * layer->inputs * size;
    int32_t span = span_of(layer, 0), spans = times_in(job.made[0], span);
    int32_t most = 1 + SLAB_BYTES / (row * layer->strides[0] * span);
    job.shares = least_of(shares < run->threads ? shares : run->threads, spans);
    job.slab_rows = times_in(spans, times_in(times_in(spans, most), job.shares) * job.shares) * span;
    double bytes = reach_of(layer, 0, job.slab_rows) * row + SLACK * size;
    job.padded_bytes = times_in(checked_size(&run->guard, bytes), CACHE_LINE) * CACHE_LINE;
    job.pixel = layer->inputs * size, job.row = row;
    return job;
}

static void pad_slab(const Convolution *job, const Slab *slab, char *start) {
    const Layer *layer = &job->step->layer;
    int32_t blank = job->step->in[0].zero - operand_origin(job->step);
    int32_t top = slab->top * layer->strides[0] - layer->pads[0];
    int32_t rows = reach_of(layer, 0, slab->rows), count = job->given[1] * layer->inputs;
    char *done = start;
    for (int32_t y = top < 0 ? 0 : top; y < least_of(top + rows, job->given[0]); y++) {
        char *row = start + (y - top) * job->row + layer->pads[1] * job->pixel;
        memset(done, blank, row - done);
        copy_operands(job->step, (uint8_t *)job->in->data + y * count * job->in->size, row, count);
        done = row + count * layer->kernel->size;
    }
    memset(done, blank, start + rows * job->row + SLACK * layer->kernel->size - done);
}

static void convolve_share(void *argument, int32_t share) {
    const Convolution *job = argument;
    char *memory = job->memory + share * job->share_bytes;
    for (int32_t at = share; at < times_in(job->made[0], job->slab_rows); at += job->shares) {
        int32_t top = at * job->slab_rows, rows = least_of(job->made[0] - top, job->slab_rows);
        Slab slab = {top, rows, memory, memory + job->padded_bytes};
        pad_slab(job, &slab, memory);
        job->convolve_slab(job, &slab);
    }
}

// `room` is in bytes, and a multiple of CACHE_LINE.
static void run_convolution(Run *run, Convolution *job, double room) {
    job->memory = new_scratch(run, (job->padded_bytes + room) * job->shares);
    job->share_bytes = job->padded_bytes + room;
    for_each(NULL, job->shares, job->shares, convolve_share, job);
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

INLINED void scale_sums(const Outlet *outlet, const Integers *sums, Floats *values) {
    UNROLLED (int at = 0; at < BLOCK_VECTORS; at++)
        values[at] = __builtin_convertvector(sums[at], Floats) * outlet->scales[at];
}

// The usual case: a whole block of bytes.
INLINED void store_bytes(const Outlet *outlet, int32_t pixel, const Integers *sums) {
    Floats values[BLOCK_VECTORS];
    scale_sums(outlet, sums, values);
    to_bytes(values, outlet->zero, (uint8_t *)outlet->first + pixel * outlet->stride);
}

INLINED void store_any(const Outlet *outlet, int32_t pixel, const Integers *sums) {
    Floats values[BLOCK_VECTORS];
    char *out = outlet->first + pixel * outlet->stride;
    if (outlet->from_integers) scale_sums(outlet, sums, values);
    else memcpy(values, sums, sizeof values);
    uint8_t bytes[BLOCK];
    if (outlet->to_bytes) to_bytes(values, outlet->zero, bytes), memcpy(out, bytes, outlet->kept);
    else if (outlet->kept == sizeof values) memcpy(out, values, sizeof values);  // inlined
    else memcpy(out, values, outlet->kept);
}
