// Choose the layers for Winograd's method, and pack their weights at its points.
#pragma once
#include "onnx.h"
#include "winograd.h"

enum { PAIR = 2, PAIR_VECTORS = PAIR * BLOCK / SHORTS };  // operands that are packed together

static bool can_tile(const Layer *layer, int axis) {
    return layer->size[axis] == 3 && layer->strides[axis] == 1;
}

// Whether the method suits the layer, and no input can make its sums overflow.
static bool suits_tiles(const Step *step, const Constant *weights) {
    const Layer *layer = &step->layer;
    if (!can_tile(layer, 1) || !step->out.scale || layer->outputs % BLOCK || layer->inputs < SHORTS)
        return false;
    int32_t axes = 1 + can_tile(layer, 0), each = weights->count / layer->outputs;
    for (const int8_t *own = (int8_t *)weights->data, *end = own + weights->count; own < end;) {
        int64_t sum = 0;
        for (int32_t at = 0; at < each; at++) sum += abs(*own++);
        if (255 * sum > INT32_MAX >> axes * GAIN_BITS) return false;
    }
    return true;
}

INLINED void weights_at_points(const Shorts *in, int from, Shorts *out, int to) {
    Shorts a = in[0], b = in[from], c = in[2 * from];
    out[0] = 6 * a, out[5 * to] = 12 * c;
    out[to] = -(4 * (a + b + c)), out[2 * to] = -(4 * (a - b + c));
    out[3 * to] = a + 2 * b + 4 * c, out[4 * to] = a - 2 * b + 4 * c;
}

// Packs a pair of operands from `first`, for the block from `channel`. Points are `point` apart.
static void pack_pair(const Layer *layer, const int8_t *weights, int32_t channel, int32_t first,
                      Shorts *out, int32_t point) {
    int32_t inputs = times_in(layer->inputs, SHORTS) * SHORTS, group = layer->kernel->group;
    int32_t rows = layer->tile[0] > 1 ? 3 : 1, window = layer->size[0] * 3;
    uint16_t taps[9][PAIR * BLOCK] = {0};
    Shorts half[3][POINTS];
    for (int32_t own = 0; own < PAIR; own++) {
        int32_t input = (first + own) % inputs, row = (first + own) / inputs;
        for (int32_t output = 0; input < layer->inputs && output < BLOCK; output++) {
            const int8_t *in = weights + ((channel + output) * layer->inputs + input) * window;
            int32_t to = group == PAIR ? output * PAIR + own : own * BLOCK + output;
            for (int tap = 0; tap < 3 * rows; tap++) taps[tap][to] = in[3 * row + tap];
        }
    }
    for (int part = 0; part < PAIR_VECTORS; part++, out++) {
        if (rows == 1) {
            weights_at_points((Shorts *)taps + part, PAIR_VECTORS, out, point);
            continue;
        }
        for (int row = 0; row < 3; row++)
            weights_at_points((Shorts *)taps[3 * row] + part, PAIR_VECTORS, half[row], 1);
        for (int column = 0; column < POINTS; column++)
            weights_at_points(*half + column, POINTS, out + column * point, POINTS * point);
    }
}

// For each BLOCK of outputs and each point, as Product has them.
static void pack_tiles(Guard *guard, Layer *layer, const Kernel *kernel, const Constant *weights) {
    bool down = can_tile(layer, 0);
    layer->tile[0] = down ? TILE : 1, layer->tile[1] = TILE;
    layer->kernel = kernel, layer->runs = down ? POINTS * POINTS : POINTS;
    double depth = (double)times_in(layer->inputs, SHORTS) * SHORTS * (down ? 1 : layer->size[0]);
    layer->weights = allocate(guard, depth * layer->runs * layer->outputs * sizeof(int16_t));
    layer->run_steps = depth / kernel->depth;
    int32_t point = depth * BLOCK / SHORTS;
    Shorts *block = aligned(layer->weights);
    for (int32_t channel = 0; channel < layer->outputs; channel += BLOCK) {
        for (int32_t first = 0; first < depth; first += PAIR)
            pack_pair(layer, (int8_t *)weights->data, channel, first,
                      block + first / PAIR * PAIR_VECTORS, point);
        block += layer->runs * point;
    }
}
