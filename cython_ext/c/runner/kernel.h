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

// On the compiler's portable vectors, as it finds them unreliably by itself. Two pixels at a time.
#define PLAIN_KERNEL(name, Operand, Sum)                                                           \
    static void name(const Tile *tile) {                                                           \
        typedef Operand Operands __attribute__((vector_size(4 * sizeof(Operand)), aligned(4)));    \
        typedef Sum Four __attribute__((vector_size(16), aligned(4), may_alias));                  \
        for (int pixel = 0; pixel < TILE_PIXELS; pixel += 2) {                                     \
            const Operands *weights = tile->weights;                                               \
            Four sums[8], *out = (Four *)tile->sums + 4 * pixel;                                   \
            UNROLLED (int at = 0; at < 8; at++) sums[at] = ((const Four *)tile->bias)[at % 4];     \
            for (int32_t step = 0; step < tile->steps; step++, weights += 4)                       \
                UNROLLED (int at = 0; at < 8; at++)                                                \
                    sums[at] += __builtin_convertvector(weights[at % 4], Four) *                   \
                        (Sum)*(const Operand *)(tile->windows[pixel + at / 4] + tile->offsets[step]); \
            UNROLLED (int at = 0; at < 8; at++) out[at] = sums[at];                                \
        }                                                                                          \
    }

PLAIN_KERNEL(multiply_plain, int16_t, uint32_t)
PLAIN_KERNEL(multiply_floats, float, float)

static const Kernel PLAIN = {multiply_plain, 2, 1, 1, NULL};
static const Kernel FLOATS = {multiply_floats, 4, 1, 1, NULL};
