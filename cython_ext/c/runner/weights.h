// Pack a layer's weights, once, in the order that its kernel reads them.
#pragma once
#include "convolve.h"
#include "onnx.h"

#if defined(__aarch64__) && !defined(EDGEOCR_PLAIN_KERNEL)
#include "kernel_neon.h"
#elif (defined(__wasm_simd128__) || defined(__SSE2__)) && !defined(EDGEOCR_PLAIN_KERNEL)
#include "kernel_pairs.h"
#else
static const Kernel *fastest_kernel(void) { return &PLAIN; }
#endif

static void *zeros(Guard *guard, double size) { return memset(allocate(guard, size), 0, size); }

// `weights` is (outputs, inputs, rows, columns). Returns whether the kernel can sum them.
static bool pack_for(Guard *guard, Layer *layer, const Kernel *kernel, const Constant *weights) {
    int32_t window = layer->size[0] * layer->size[1], group = kernel->group;
    layer->kernel = kernel;
    layer->taps = layer->dilations[1] == 1 ? layer->size[1] : 1;
    layer->runs = window / layer->taps;
    layer->run_steps = (layer->taps * layer->inputs + kernel->depth - 1) / kernel->depth;
    int32_t run = layer->run_steps * kernel->depth;
    int32_t channels = (layer->outputs + TILE_CHANNELS - 1) / TILE_CHANNELS * TILE_CHANNELS;
    double count = (double)channels * layer->runs * run;
    free(layer->weights), layer->weights = NULL;
    char *packed = layer->weights = zeros(guard, count * kernel->size);
    for (int32_t from = 0; from < layer->inputs * window; from++) {
        int32_t tap = from % window, input = from / window;
        int32_t depth = tap / layer->taps * run + tap % layer->taps * layer->inputs + input;
        int32_t start = depth / group * group * TILE_CHANNELS + depth % group;
        for (int32_t output = 0; output < layer->outputs; output++) {
            int32_t own = output % TILE_CHANNELS, source = output * layer->inputs * window + from;
            int32_t to = start + (output - own) * layer->runs * run + own * group;
            if (kernel->size == 1) packed[to] = weights->data[source];
            if (kernel->size == 2) ((int16_t *)packed)[to] = (int8_t)weights->data[source];
            if (kernel->size == 4) memcpy(packed + 4 * to, weights->data + 4 * source, 4);
        }
    }
    return !kernel->takes || kernel->takes((int8_t *)packed, count);
}

// `scales` is for 8-bit weights. `bias` is optional, and is of 32 bits either way.
static void pack(Guard *guard, Step *step, const Constant *weights, const Constant *scales,
                 const Constant *bias) {
    Layer *layer = &step->layer;
    if (!pack_for(guard, layer, scales ? fastest_kernel() : &FLOATS, weights))
        pack_for(guard, layer, &PLAIN, weights);
    uint32_t *starts = layer->bias = zeros(guard, 4. * (layer->outputs + TILE_CHANNELS));
    layer->scales = zeros(guard, 4. * (layer->outputs + TILE_CHANNELS));
    if (bias) memcpy(starts, bias->data, 4 * layer->outputs);
    int32_t each = weights->count / layer->outputs;
    int32_t excess = step->in[0].zero - operand_origin(step);  // of each operand
    for (int32_t output = 0; scales && output < layer->outputs; output++) {
        for (int32_t at = 0; excess && at < each; at++)
            starts[output] -= excess * (int8_t)weights->data[output * each + at];
        layer->scales[output] = step->in[0].scale * (float)element(scales, output);
        if (step->out.scale) layer->scales[output] /= step->out.scale;
    }
}
