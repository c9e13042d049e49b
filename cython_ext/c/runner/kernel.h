// What a convolution kernel does, and the plain C ones. All sum exactly, so all 8-bit ones agree.
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { TILE_PIXELS = 4, TILE_CHANNELS = 16 };

#define UNROLLED _Pragma("GCC unroll 16") for

// sums[pixel][channel] = bias[channel] + the pixel's window times the channel's weights
typedef struct {
    const char *const *windows;  // (TILE_PIXELS,) where each starts in the padded input
    const uint32_t *offsets;     // (steps,) bytes from there to the next `depth` operands
    int32_t steps;
    const void *weights;  // (steps * depth / group, TILE_CHANNELS, group)
    const void *bias;     // (TILE_CHANNELS,) integers of 32 bits, or floats
    void *sums;           // (TILE_PIXELS, TILE_CHANNELS) of the same
} Tile;

typedef struct {
    void (*multiply)(const Tile *tile);
    int32_t size;          // bytes of an operand: 1 or 2 for integers, and 4 for floats
    int32_t depth, group;  // see Tile
    bool (*takes)(const int8_t *weights, int32_t count);  // optional: whether it can sum these
} Kernel;

#define PLAIN_KERNEL(name, Operand, Sum)                                                 \
    static void name(const Tile *tile) {                                                 \
        for (int pixel = 0; pixel < TILE_PIXELS; pixel++) {                              \
            const Operand *weights = tile->weights;                                      \
            Sum sums[TILE_CHANNELS];                                                     \
            memcpy(sums, tile->bias, sizeof sums);                                       \
            for (int32_t step = 0; step < tile->steps; step++) {                         \
                const Operand *in = (const void *)(tile->windows[pixel] + tile->offsets[step]); \
                for (int at = 0; at < 4; at++, weights += TILE_CHANNELS)                 \
                    for (int channel = 0; channel < TILE_CHANNELS; channel++)            \
                        sums[channel] += in[at] * weights[channel];                      \
            }                                                                            \
            memcpy((Sum *)tile->sums + pixel * TILE_CHANNELS, sums, sizeof sums);        \
        }                                                                                \
    }

PLAIN_KERNEL(multiply_plain, int16_t, uint32_t)
PLAIN_KERNEL(multiply_floats, float, float)

static const Kernel PLAIN = {multiply_plain, 2, 4, 1, NULL};
static const Kernel FLOATS = {multiply_floats, 4, 4, 1, NULL};
