// Conv and Gemm, directly: a kernel multiplies each pixel's window by the weights.
#pragma once
#include "layer.h"

enum { PIXELS_TOGETHER = 96 };  // that share a block of weights while it is in the cache
enum { PIXEL_STEP = 24 };       // every kernel's pixels divide it

static void store_pixels(const Convolution *job, int32_t channel, int32_t first, int32_t count,
                         const Integers *sums) {
    Outlet outlet = outlet_for(job, channel);
    int32_t at = 0;
    // A narrow layer's block spills over the next pixels, which are then written in their turn.
    int32_t whole = outlet.kept == BLOCK ? count : outlet.kept == outlet.stride ? count - BLOCK : 0;
    if (outlet.to_bytes)
        for (; at < whole; at++) store_bytes(&outlet, first + at, sums + at * BLOCK_VECTORS);
    for (; at < count; at++) store_any(&outlet, first + at, sums + at * BLOCK_VECTORS);
}

static void multiply_and_store(const Convolution *job, Product *product, int32_t first) {
    const Layer *layer = &job->step->layer;
    size_t channel_size = (size_t)product->steps * layer->kernel->depth * layer->kernel->size;
    for (int32_t channel = 0; channel < layer->outputs; channel += BLOCK) {
        product->weights = (char *)aligned(layer->weights) + channel * channel_size;
        product->bias = (int32_t *)layer->bias + channel;
        layer->kernel->multiply(product);
        store_pixels(job, channel, first, product->count, product->sums);
    }
}

static void convolve_pixels(const Convolution *job, const Slab *slab) {
    const Layer *layer = &job->step->layer;
    int32_t width = job->made[1], pixels = slab->rows * width, x = 0, y = 0;
    size_t down = layer->strides[0] * job->row, across = layer->strides[1] * job->pixel;
    const char *windows[PIXELS_TOGETHER];
    Product product = {windows, job->offsets, 0, layer->runs * layer->run_steps, .sums = slab->room};
    for (int32_t first = 0; first < pixels; first += PIXELS_TOGETHER) {
        int32_t count = product.count = least_of(pixels - first, PIXELS_TOGETHER);
        for (int32_t at = 0; at < count; at++) {
            windows[at] = slab->padded + y * down + x * across;
            if (++x == width) x = 0, y++;
        }
        for (int32_t at = count; at % PIXEL_STEP; at++) windows[at] = *windows;
        if (layer->kernel->make) layer->kernel->make(job, &product, slab->top * width + first);
        else multiply_and_store(job, &product, slab->top * width + first);
    }
}

static void convolve(Run *run, const Step *step, const Tensor *in, const Tensor *_, Tensor *out) {
    const Layer *layer = &step->layer;
    Convolution job = plan_convolution(run, step, in, out);
    int32_t steps = layer->runs * layer->run_steps;
    uint32_t *offsets = new_scratch(run, (double)steps * sizeof *offsets);
    for (int32_t tap = 0, at = 0; at < steps; tap += layer->taps) {
        size_t start = tap / layer->size[1] * layer->dilations[0] * job.row +
                       tap % layer->size[1] * layer->dilations[1] * job.pixel;
        for (int32_t part = 0; part < layer->run_steps; part++)
            offsets[at++] = start + part * layer->kernel->depth * layer->kernel->size;
    }
    job.offsets = offsets, job.convolve_slab = convolve_pixels;
    run_convolution(run, &job, PIXELS_TOGETHER * BLOCK * sizeof(int32_t));
}
