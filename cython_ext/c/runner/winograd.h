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

static int32_t tile_start(const Layer *layer, int axis, int32_t index) {
    int32_t dilation = layer->dilations[axis];
    if (dilation == 1 || layer->tile[axis] == 1) return index * layer->tile[axis];
    return index / dilation * dilation * TILE + index % dilation;
}

static int32_t tiles_for(const Layer *layer, int axis, int32_t outputs) {
    return times_in(outputs, span_of(layer, axis)) * span_of(layer, axis) / layer->tile[axis];
}

// Of a tile's operands at one point.
static size_t point_bytes(const Layer *layer) {
    return layer->run_steps * layer->kernel->depth * sizeof(int16_t);
}

// `out` is (points, batch, depth), from this tile on.
static void transform_tile(const Convolution *job, const char *in, char *out) {
    const Layer *layer = &job->step->layer;
    size_t down = layer->dilations[0] * job->row, across = layer->dilations[1] * job->pixel;
    size_t point = job->batch * point_bytes(layer), pixel = job->pixel;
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
INLINED void store_tile(const Convolution *job, const Outlet *outlet, const Words *bias, int axes,
                        int32_t top, int32_t left, const Words *sums) {
    const int32_t *dilations = job->step->layer.dilations, rows = axes == 2 ? TILE : 1;
    int32_t point = job->batch * BLOCK_VECTORS, height = job->made[0], width = job->made[1];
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
            store_bytes(outlet, y * width + x, exact);
        }
    }
}

// The slab's room holds the batch's operands, and then its sums.
static void convolve_batch(const Convolution *job, const Slab *slab, int32_t first, int32_t count) {
    static const int32_t NO_BIAS[BLOCK];
    const Layer *layer = &job->step->layer;
    int32_t tops[MOST_TILES], lefts[MOST_TILES], across = tiles_for(layer, 1, job->made[1]);
    const char *windows[MOST_TILES];
    for (int32_t at = 0; at < count; at++) {
        int32_t y = tile_start(layer, 0, (first + at) / across);
        int32_t x = tile_start(layer, 1, (first + at) % across);
        char *own = slab->room + at * point_bytes(layer);
        transform_tile(job, slab->padded + y * layer->strides[0] * job->row + x * job->pixel, own);
        windows[at] = own, tops[at] = slab->top + y, lefts[at] = x;
    }
    for (int32_t at = count; at % KERNEL_PIXELS; at++) windows[at] = *windows;
    Words *sums = (Words *)(slab->room + layer->runs * job->batch * point_bytes(layer));
    Product product = {windows, NULL, count, layer->run_steps, aligned(layer->weights), NO_BIAS};
    for (int32_t channel = 0; channel < layer->outputs; channel += BLOCK) {
        for (int32_t point = 0; point < layer->runs; point++) {
            product.offsets = job->offsets + point * product.steps;
            product.sums = sums + point * job->batch * BLOCK_VECTORS;
            layer->kernel->multiply(&product);
            product.weights = (char *)product.weights + BLOCK * point_bytes(layer);
        }
        Outlet outlet = outlet_for(job, channel);
        Words bias[BLOCK_VECTORS];
        memcpy(bias, (int32_t *)layer->bias + channel, sizeof bias);
        for (int32_t at = 0; at < count; at++) {
            const Words *own = sums + at * BLOCK_VECTORS;
            if (layer->tile[0] > 1) store_tile(job, &outlet, bias, 2, tops[at], lefts[at], own);
            else store_tile(job, &outlet, bias, 1, tops[at], lefts[at], own);
        }
    }
}

static int32_t tiles_in(const Convolution *job, int32_t rows) {
    return tiles_for(&job->step->layer, 0, rows) * tiles_for(&job->step->layer, 1, job->made[1]);
}

static void convolve_batches(const Convolution *job, const Slab *slab) {
    for (int32_t first = 0, count = tiles_in(job, slab->rows); first < count; first += job->batch)
        convolve_batch(job, slab, first, least_of(count - first, job->batch));
}

static void convolve_tiles(Run *run, const Step *step, const Tensor *in, const Tensor *_,
                           Tensor *out) {
    const Layer *layer = &step->layer;
    Convolution job = plan_convolution(run, step, in, out);
    int32_t points = layer->runs, steps = layer->run_steps, count = tiles_in(&job, job.slab_rows);
    job.batch = times_in(times_in(count, times_in(count, MOST_TILES)), BATCH_STEP) * BATCH_STEP;
    uint32_t *offsets = new_scratch(run, (double)points * steps * sizeof *offsets);
    size_t step_bytes = layer->kernel->depth * sizeof(int16_t);
    for (int32_t point = 0; point < points; point++)
        for (int32_t at = 0; at < steps; at++)
            offsets[point * steps + at] = ((size_t)point * job.batch * steps + at) * step_bytes;
    job.offsets = offsets, job.convolve_slab = convolve_batches;
    double tile_bytes = point_bytes(layer) + BLOCK * sizeof(int32_t);
    run_convolution(run, &job, tile_bytes * points * job.batch);
}
