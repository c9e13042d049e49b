// Conv and Gemm: pad the input, hand its tiles to a kernel, and scale the sums.
#pragma once
#include "network.h"
#include "threads.h"

enum { TASK_PIXELS = 64 };          // that share a block of weights while it is in the cache
enum { WORTH_A_THREAD = 1 << 22 };  // multiply-adds
enum { SLACK = 16 };                // operands that a kernel may read past a run's end

typedef struct {
    const Step *step;
    const Tensor *out;
    const char *padded;
    const uint32_t *offsets;
    int32_t width, pixels;  // of the output
    size_t down, across;    // bytes from one window to the next
} Job;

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

typedef union {
    _Alignas(16) int32_t whole[TASK_PIXELS * TILE_CHANNELS];
    float real[TASK_PIXELS * TILE_CHANNELS];
} Sums;

// Stores `count` pixels from `first`, in the block of channels that starts at `channel`.
static void store_sums(const Job *job, Sums *sums, int32_t first, int32_t count, int32_t channel) {
    const Step *step = job->step;
    int32_t outputs = step->layer.outputs, zero = step->out.zero, size = job->out->size;
    float scales[TILE_CHANNELS];
    uint8_t bytes[TASK_PIXELS * TILE_CHANNELS];
    memcpy(scales, step->layer.scales + channel, sizeof scales);
    if (step->in[0].scale)
        for (int32_t at = 0; at < count * TILE_CHANNELS; at += TILE_CHANNELS)
            for (int own = 0; own < TILE_CHANNELS; own++)
                sums->real[at + own] = sums->whole[at + own] * scales[own];
    if (size == 1)
        for (int32_t at = 0; at < count * TILE_CHANNELS; at++)
            bytes[at] = to_byte(sums->real[at], zero);
    const char *in = size == 1 ? (char *)bytes : (char *)sums;
    char *out = (char *)job->out->data + (first * outputs + channel) * size;
    int32_t kept = (outputs - channel < TILE_CHANNELS ? outputs - channel : TILE_CHANNELS) * size;
    for (; count--; in += TILE_CHANNELS * size, out += outputs * size)
        if (kept == 16) memcpy(out, in, 16);  // inlined
        else if (kept == 1) *out = *in;
        else memcpy(out, in, kept);
}

static void convolve_pixels(void *argument, int32_t task) {
    const Job *job = argument;
    const Layer *layer = &job->step->layer;
    int32_t first = task * TASK_PIXELS, x = first % job->width, y = first / job->width;
    int32_t count = job->pixels - first < TASK_PIXELS ? job->pixels - first : TASK_PIXELS;
    const char *windows[TASK_PIXELS];
    for (int32_t at = 0; at < TASK_PIXELS; at++) {  // the last pixel fills up its tile
        windows[at] = job->padded + y * job->down + x * job->across;
        if (at + 1 < count && ++x == job->width) x = 0, y++;
    }
    Sums sums;
    Tile tile = {.offsets = job->offsets, .steps = layer->runs * layer->run_steps};
    size_t channel_size = (size_t)tile.steps * layer->kernel->depth * layer->kernel->size;
    for (int32_t channel = 0; channel < layer->outputs; channel += TILE_CHANNELS) {
        tile.weights = (char *)layer->weights + channel * channel_size;
        tile.bias = (int32_t *)layer->bias + channel;
        for (int32_t at = 0; at < count; at += TILE_PIXELS) {
            tile.windows = windows + at, tile.sums = sums.whole + at * TILE_CHANNELS;
            layer->kernel->multiply(&tile);
        }
        store_sums(job, &sums, first, count, channel);
    }
}

static void convolve(Run *run, const Step *step, const Tensor *in, const Tensor *_, Tensor *out) {
    const Layer *layer = &step->layer;
    bool image = in->rank == 4;
    if (in->rank != step->rank || in->shape[in->rank - 1] != layer->inputs ||
        (image && in->shape[0] != 1))
        refuse(&run->guard, "the input of a Conv or Gemm does not fit its weights");
    int32_t given[2] = {image ? in->shape[1] : 1, in->shape[image ? 2 : 0]}, padded[2], made[2];
    for (int axis = 0; axis < 2; axis++) {
        padded[axis] = given[axis] + layer->pads[axis] + layer->pads[axis + 2];
        int32_t room = padded[axis] - (layer->size[axis] - 1) * layer->dilations[axis] - 1;
        if (room < 0) refuse(&run->guard, "the input of a Conv is smaller than its window");
        made[axis] = room / layer->strides[axis] + 1;
    }
    int32_t shape[4] = {1, made[0], made[1], layer->outputs};
    new_tensor(run, out, in->rank, shape + 4 - in->rank, step->out.scale ? 1 : sizeof(float));

    int32_t size = layer->kernel->size, steps = layer->runs * layer->run_steps;
    double bytes = ((double)padded[0] * padded[1] * layer->inputs + SLACK) * size;
    uint32_t *offsets = run->scratch = allocate(&run->guard, steps * sizeof *offsets + bytes);
    char *operands = memset(offsets + steps, step->in[0].zero - operand_origin(step), bytes);
    size_t pixel = layer->inputs * size, row = padded[1] * pixel;
    for (int32_t y = 0, count = given[1] * layer->inputs; y < given[0]; y++)
        copy_operands(step, (uint8_t *)in->data + y * count * in->size,
                      operands + (y + layer->pads[0]) * row + layer->pads[1] * pixel, count);
    for (int32_t tap = 0, at = 0; at < steps; tap += layer->taps)
        for (int32_t part = 0; part < layer->run_steps; part++)
            offsets[at++] = tap / layer->size[1] * layer->dilations[0] * row +
                            tap % layer->size[1] * layer->dilations[1] * pixel +
                            part * layer->kernel->depth * size;

    Job job = {step, out, operands, offsets, made[1], made[0] * made[1],
               layer->strides[0] * row, layer->strides[1] * pixel};
    double shares = 1 + (double)out->count * steps * layer->kernel->depth / WORTH_A_THREAD;
    for_each(NULL, (job.pixels + TASK_PIXELS - 1) / TASK_PIXELS,
             shares < run->threads ? shares : run->threads, convolve_pixels, &job);
}
