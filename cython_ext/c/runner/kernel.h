// What a convolution kernel does, and the plain C ones. All sum exactly, so all 8-bit ones agree.
#pragma once
#include <stdbool.h>

#include "vectors.h"

enum { KERNEL_PIXELS = 4 };  // a kernel may round a product's `count` up to a multiple of this

// sums[pixel][channel] = bias[channel] + the pixel's window times the channel's weights
typedef struct {
    const char *const *windows;  // (count,) where each starts in the operands
    const uint32_t *offsets;     // (steps,) bytes from there to the next `depth` operands
    int32_t count, steps;
    const void *weights;  // (steps * depth / group, BLOCK, group)
    const void *bias;     // (BLOCK,) integers of 32 bits, or floats
    void *sums;           // (count, BLOCK) of the same
} Product;

typedef struct Convolution Convolution;

typedef struct {
    void (*multiply)(const Product *product);
    int32_t size;          // bytes of an operand: 1 or 2 for integers, and 4 for floats
    int32_t depth, group;  // see Product
    bool (*takes)(const int8_t *weights, int32_t count);  // optional: whether it can sum these
    int32_t origin;  // what one-byte operands are less than the bytes
    // In place of `multiply`: makes all channels of the product's pixels, from the `first` on.
    void (*make)(const Convolution *job, Product *product, int32_t first);
} Kernel;

// On the compiler's portable vectors, as it finds them unreliably by itself. Two pixels at a time.
#define PLAIN_KERNEL(name, Operand, Sum)                                                         \
    static void name(const Product *job) {                                                       \
        typedef Operand Operands __attribute__((vector_size(4 * sizeof(Operand)), aligned(4)));  \
        typedef Sum Four __attribute__((vector_size(16), aligned(4), may_alias));                \
        for (int32_t pixel = 0; pixel < job->count; pixel += 2) {                                \
            const Operands *weights = job->weights;                                              \
            const char *const *windows = job->windows + pixel;                                   \
            Four sums[8], *out = (Four *)job->sums + 4 * pixel;                                  \
            UNROLLED (int at = 0; at < 8; at++) sums[at] = ((const Four *)job->bias)[at % 4];    \
            for (int32_t step = 0; step < job->steps; step++, weights += 4)                      \
                UNROLLED (int at = 0; at < 8; at++)                                              \
                    sums[at] += __builtin_convertvector(weights[at % 4], Four) *                 \
                                (Sum)*(const Operand *)(windows[at / 4] + job->offsets[step]);   \
            UNROLLED (int at = 0; at < 8; at++) out[at] = sums[at];                              \
        }                                                                                        \
    }

PLAIN_KERNEL(multiply_plain, int16_t, uint32_t)
PLAIN_KERNEL(multiply_floats, float, float)

static const Kernel PLAIN = {multiply_plain, 2, 1, 1, NULL};
static const Kernel FLOATS = {multiply_floats, 4, 1, 1, NULL};

// A CPU's best for 8-bit layers. If `shorts` is set, it is for Winograd's method.
typedef struct {
    const Kernel *direct, *shorts;
} Kernels;
