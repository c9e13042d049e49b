// Conv by Winograd's method, F(4, 3), as in Lavin and Gray, "Fast Algorithms for Convolutional
// Neural Networks". Along an axis, 6 products at 6 *points* give a tile of 4 outputs, in place of
// 12. It is in integers, so the sums are exactly those of the direct way.
//
// A window that is 3 wide is tiled across. It is also tiled down if it is 3 high; otherwise its
// rows count as further input channels.
#pragma once
#include "layer.h"

enum { TILE = 4, POINTS = 6 };
enum { MOST_TILES = 36, BATCH_STEP = 12 };  // of a batch; every kernel's pixels divide the second

// The weights at the points are 24 times the paper's, to be whole, and the last is then halved to
// fit 16 bits. So each tiled axis multiplies the sums by 8 * 3, modulo 2^32.
enum { GAIN_BITS = 3 };
static const uint32_t ONE_THIRD = 0xAAAAAAAB;

// At most 10 times the largest input, so two axes of bytes still fit 16 bits. Steps are in bytes.
INLINED void inputs_at_points(const char *in, size_t from, char *out, size_t to) {
    Shorts x[POINTS];
    UNROLLED (int at = 0; at < POINTS; at++) x[at] = *(const Shorts *)(in + at * from);
    Shorts even = x[4] - x[2], odd = x[3] - x[1], a = x[4] - 4 * x[2], b = x[3] - 4 * x[1];
    Shorts y[POINTS] = {
        4 * (x[0] - x[2]) + even, a + b, a - b, even + 2 * odd, even - 2 * odd,
        x[5] - x[3] - 4 * odd,
    };
    UNROLLED (int at = 0; at < POINTS; at++) *(Shorts *)(out + at * to) = y[at];
}

INLINED void sums_from_points(const Words *in, int from, Words *out, int to) {
    Words a = in[from], b = in[2 * from], c = in[3 * from], d = in[4 * from];
    Words near_sum = a + b, near_gap = a - b, far_sum = c + d, far_gap = c - d;
    Words first = in[0] + near_sum + far_sum, last = near_gap + 2 * (4 * far_gap + in[5 * from]);
    out[0] = first, out[to] = near_gap + 2 * far_gap;
    out[2 * to] = near_sum + 4 * far_sum, out[3 * to] = last;
}

typedef struct {
    Convolution job;
    int32_t across, count;  // tiles in a row of them, and in all
    int32_t batch, shares;  // tiles that are multiplied together, and threads
    int32_t depth;          // operands of a tile at one point
    const uint32_t *offsets;
    char *memory;  // for each share, a batch's operands and then its sums
    size_t operand_bytes, share_bytes;
} Tiling;

// With a dilation of d, each d tiles in a row are interleaved.
static int32_t tile_start(const Layer *layer, int axis, int32_t index) {
    int32_t dilation = layer->dilations[axis];
    if (dilation == 1 || layer->tile[axis] == 1) return index * layer->tile[axis];
    return index / dilation * dilation * TILE + index % dilation;
}

static int32_t tiles_along(const Convolution *job, int axis) {
    const Layer *layer = &job->step->layer;
    int32_t interleaved = layer->tile[axis] > 1 ? layer->dilations[axis] : 1;
    return times_in(job->made[axis], layer->tile[axis] * interleaved) * interleaved;
}

// `out` is (points, batch, depth), from this tile on.
static void transform_tile(const Tiling *tiling, int32_t y, int32_t x, char *out) {
    const Convolution *job = &tiling->job;
    const Layer *layer = &job->step->layer;
    const char *in = job->padded + y * layer->strides[0] * job->row + x * job->pixel;
    size_t down = layer->dilations[0] * job->row, across = layer->dilations[1] * job->pixel;
    size_t point = tiling->batch * tiling->depth * sizeof(int16_t), pixel = job->pixel;
    if (layer->tile[0] == 1) {
        for (int32_t rows = layer->size[0]; rows--; in += down)
            for (size_t at = 0; at < pixel; at += VECTOR_BYTES, out += VECTOR_BYTES)
                inputs_at_points(in + at, across, out, point);
        return;
    }
    for (size_t at = 0; at < pixel; at += VECTOR_BYTES) {
        _Alignas(VECTOR_BYTES) Shorts half[POINTS][POINTS];
        for (int row = 0; row < POINTS; row++)
            inputs_at_points(in + at + row * down, across, (char *)half[row], sizeof **half);
        for (int column = 0; column < POINTS; column++)
            inputs_at_points((char *)(*half + column), sizeof *half, out + at + column * point,
                             POINTS * point);
    }
}

// `sums` is (points, batch, BLOCK), from this tile on. `axes` is a constant.
INLINED void store_tile(const Tiling *tiling, const Outlet *outlet, const Words *bias, int axes,
                        int32_t top, int32_t left, const Words *sums) {
    const Convolution *job = &tiling->job;
    const int32_t *dilations = job->step->layer.dilations, rows = axes == 2 ? TILE : 1;
    int32_t point = tiling->batch * BLOCK_VECTORS, height = job->made[0], width = job->made[1];
    int32_t down = dilations[0], across = dilations[1];
    _Alignas(VECTOR_BYTES) Words half[TILE][POINTS * BLOCK_VECTORS];
    if (axes == 2) {
        for (int column = 0; column < POINTS; column++)
            UNROLLED (int part = 0; part < BLOCK_VECTORS; part++)
                sums_from_points(sums + column * point + part, POINTS * point,
                                 *half + column * BLOCK_VECTORS + part, POINTS * BLOCK_VECTORS);
        sums = *half, point = BLOCK_VECTORS;
    }
    for (int32_t row = 0, y = top; row < rows && y < height; row++, y += down) {
        Words made[TILE][BLOCK_VECTORS];
        UNROLLED (int part = 0; part < BLOCK_VECTORS; part++)
            sums_from_points(sums + row * POINTS * point + part, point, *made + part,
                             BLOCK_VECTORS);
        UNROLLED (int column = 0; column < TILE; column++) {
            int32_t x = left + column * across;
            if (x >= width) break;
            Integers exact[BLOCK_VECTORS];
            UNROLLED (int part = 0; part < BLOCK_VECTORS; part++) {
                Words own = made[column][part] * (axes == 2 ? ONE_THIRD * ONE_THIRD : ONE_THIRD);
                exact[part] = (Integers)((Words)((Integers)own >> axes * GAIN_BITS) + bias[part]);
            }
            store_block(outlet, true, y * width + x, exact);
        }
    }
}

static void convolve_batch(const Tiling *tiling, int32_t first, int32_t count, char *operands) {
    static const int32_t NO_BIAS[BLOCK];
    const Layer *layer = &tiling->job.step->layer;
    int32_t tops[MOST_TILES], lefts[MOST_TILES], steps = layer->run_steps;
    const char *windows[MOST_TILES];
    for (int32_t at = 0; at < tiling->batch; at++) {  // the last tile fills up the rest
        char *own = operands + (at < count ? at : count - 1) * tiling->depth * sizeof(int16_t);
        windows[at] = own;
        if (at >= count) continue;
        tops[at] = tile_start(layer, 0, (first + at) / tiling->across);
        lefts[at] = tile_start(layer, 1, (first + at) % tiling->across);
        transform_tile(tiling, tops[at], lefts[at], own);
    }
    Words *sums = (Words *)(operands + tiling->operand_bytes);
    const int16_t *weights = aligned(layer->weights);
    for (int32_t channel = 0; channel < layer->outputs; channel += BLOCK) {
        for (int32_t point = 0; point < layer->runs; point++, weights += tiling->depth * BLOCK)
            layer->kernel->multiply(&(Product){windows, tiling->offsets + point * steps, count,
                                               steps, weights, NO_BIAS,
                                               sums + point * tiling->batch * BLOCK_VECTORS});
        Outlet outlet = outlet_for(&tiling->job, channel);
        Words bias[BLOCK_VECTORS];
        memcpy(bias, (int32_t *)layer->bias + channel, sizeof bias);
        for (int32_t at = 0; at < count; at++) {
            const Words *own = sums + at * BLOCK_VECTORS;
            if (layer->tile[0] > 1) store_tile(tiling, &outlet, bias, 2, tops[at], lefts[at], own);
            else store_tile(tiling, &outlet, bias, 1, tops[at], lefts[at], own);
        }
    }
}

static void convolve_share(void *argument, int32_t share) {
    const Tiling *tiling = argument;
    int32_t batch = tiling->batch, count = tiling->count;
    for (int32_t first = share * batch; first < count; first += tiling->shares * batch)
        convolve_batch(tiling, first, count - first < batch ? count - first : batch,
                       tiling->memory + share * tiling->share_bytes);
}

static void convolve_tiles(Run *run, const Step *step, const Tensor *in, const Tensor *_,
                           Tensor *out) {
    const Layer *layer = &step->layer;
    Tiling tiling = {begin_convolution(run, step, in, out)};
    int32_t points = layer->runs, steps = layer->run_steps;
    int32_t each = layer->kernel->depth, size = layer->kernel->size;
    tiling.across = tiles_along(&tiling.job, 1), tiling.depth = steps * each;
    tiling.count = tiles_along(&tiling.job, 0) * tiling.across;
    double weights = (double)points * tiling.depth * layer->outputs;
    tiling.shares = threads_worth_it(run, weights * tiling.count);
    int32_t batches = times_in(tiling.count, MOST_TILES * tiling.shares) * tiling.shares;
    tiling.batch = times_in(times_in(tiling.count, batches), BATCH_STEP) * BATCH_STEP;

    double operands = (double)points * tiling.batch * tiling.depth * size;
    double share = operands + points * tiling.batch * BLOCK * sizeof(int32_t);
    tiling.memory = new_scratch(run, share * tiling.shares);
    tiling.operand_bytes = operands, tiling.share_bytes = share;
    uint32_t *offsets = new_scratch(run, (double)points * steps * sizeof *offsets);
    for (int32_t point = 0; point < points; point++)
        for (int32_t at = 0; at < steps; at++)
            offsets[point * steps + at] = (point * tiling.batch * steps + at) * each * size;
    tiling.offsets = offsets;
    for_each(NULL, tiling.shares, tiling.shares, convolve_share, &tiling);
}
