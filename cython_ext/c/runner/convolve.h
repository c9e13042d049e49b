// Conv and Gemm, directly: a kernel multiplies each pixel's window by the weights.
#pragma once
#include "layer.h"

enum { TASK_PIXELS = 96 };  // that share a block of weights while it is in the cache

typedef struct {
    Convolution job;
    const uint32_t *offsets;
} Direct;

static void convolve_pixels(void *argument, int32_t task) {
    const Direct *direct = argument;
    const Convolution *job = &direct->job;
    const Layer *layer = &job->step->layer;
    int32_t width = job->made[1], first = task * TASK_PIXELS, x = first % width, y = first / width;
    int32_t left = job->made[0] * width - first, count = left < TASK_PIXELS ? left : TASK_PIXELS;
    size_t down = layer->strides[0] * job->row, across = layer->strides[1] * job->pixel;
    const char *windows[TASK_PIXELS];
    for (int32_t at = 0; at < TASK_PIXELS; at++) {  // the last pixel fills up the rest
        windows[at] = job->padded + y * down + x * across;
        if (at + 1 < count && ++x == width) x = 0, y++;
    }
    _Alignas(CACHE_LINE) Integers sums[TASK_PIXELS * BLOCK_VECTORS];
    Product product = {windows, direct->offsets, count, layer->runs * layer->run_steps};
    size_t channel_size = (size_t)product.steps * layer->kernel->depth * layer->kernel->size;
    for (int32_t channel = 0; channel < layer->outputs; channel += BLOCK) {
        product.weights = (char *)aligned(layer->weights) + channel * channel_size;
        product.bias = (int32_t *)layer->bias + channel, product.sums = sums;
        layer->kernel->multiply(&product);
        Outlet outlet = outlet_for(job, channel);
        if (takes_whole_block(&outlet))
            for (int32_t at = 0; at < count; at++)
                store_block(&outlet, true, first + at, sums + at * BLOCK_VECTORS);
        else
            for (int32_t at = 0; at < count; at++)
                store_block(&outlet, false, first + at, sums + at * BLOCK_VECTORS);
    }
}

static void convolve(Run *run, const Step *step, const Tensor *in, const Tensor *_, Tensor *out) {
    const Layer *layer = &step->layer;
    Convolution job = begin_convolution(run, step, in, out);
    int32_t steps = layer->runs * layer->run_steps;
    uint32_t *offsets = new_scratch(run, (double)steps * sizeof *offsets);
    for (int32_t tap = 0, at = 0; at < steps; tap += layer->taps) {
        size_t start = tap / layer->size[1] * layer->dilations[0] * job.row +
                       tap % layer->size[1] * layer->dilations[1] * job.pixel;
        for (int32_t part = 0; part < layer->run_steps; part++)
            offsets[at++] = start + part * layer->kernel->depth * layer->kernel->size;
    }
    int32_t threads = threads_worth_it(run, (double)out->count * steps * layer->kernel->depth);
    for_each(NULL, times_in(job.made[0] * job.made[1], TASK_PIXELS), threads, convolve_pixels,
             &(Direct){job, offsets});
}
