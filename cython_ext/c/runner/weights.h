// Pack a layer's weights, once, in the order that its kernel reads them.
#pragma once
#include "convolve.h"
#include "winograd_weights.h"

#if defined(WITH_NEON)
#include "kernel_neon.h"
#elif defined(WITH_AVX2) || defined(WITH_SSE2) || defined(WITH_WASM)
#include "kernel_groups.h"
#else
static Kernels fastest_kernels(void) { return (Kernels){&PLAIN, &PLAIN}; }
#endif

// `weights` is (outputs, inputs, rows, columns). Returns whether the kernel can sum them.
static bool pack_for(Guard *guard, Layer *layer, const Kernel *kernel, const Constant *weights) {
    int32_t window = layer->size[0] * layer->size[1], group = kernel->group;
    layer->kernel = kernel;
    layer->taps = layer->dilations[1] == 1 ? layer->size[1] : 1;
    layer->runs = window / layer->taps;
    layer->run_steps = times_in(layer->taps * layer->inputs, kernel->depth);
    int32_t run = layer->run_steps * kernel->depth;
    int32_t channels = times_in(layer->outputs, BLOCK) * BLOCK;
    double count = (double)channels * layer->runs * run;
    free(layer->weights), layer->weights = NULL;
    char *packed = aligned(layer->weights = zeros(guard, count * kernel->size));
    for (int32_t from = 0; from < layer->inputs * window; from++) {
        int32_t tap = from % window, input = from / window;
        int32_t depth = tap / layer->taps * run + tap % layer->taps * layer->inputs + input;
        int32_t start = depth / group * group * BLOCK + depth % group;
        for (int32_t output = 0; output < layer->outputs; output++) {
            int32_t own = output % BLOCK, source = output * layer->inputs * window + from;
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
    Kernels kernels = scales ? fastest_kernels() : (Kernels){&FLOATS, NULL};
    layer->tile[0] = layer->tile[1] = 1;
    if (kernels.shorts && suits_tiles(step, weights))
        step->operation = convolve_tiles, pack_tiles(guard, layer, kernels.shorts, weights);
    else if (!pack_for(guard, layer, kernels.direct, weights))
        pack_for(guard, layer, kernels.shorts, weights);
    uint32_t *starts = layer->bias = zeros(guard, 4. * (layer->outputs + BLOCK));
    layer->scales = zeros(guard, 4. * (layer->outputs + BLOCK));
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
