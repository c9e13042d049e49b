// The kernels for 64-bit ARM, with and without dot products.
#pragma once
#include <arm_neon.h>
#include <stdlib.h>

#include "kernel.h"

#if defined(__ARM_FEATURE_DOTPROD)
#define HAS_DOT true
#elif defined(__linux__)
unsigned long getauxval(unsigned long);
#define HAS_DOT (getauxval(16) >> 20 & 1)  // AT_HWCAP and HWCAP_ASIMDDP
#else
#define HAS_DOT false
#endif

// In assembly, as older compilers offer the intrinsic only where the whole file may use it.
#define DOTS(lane)                                                                  \
    UNROLLED (int at = 0; at < 16; at++)                                            \
        __asm__("sdot %0.4s, %1.16b, %2.4b[" #lane "]" : "+w"(sums[at])             \
                : "w"(weights[4 * lane + at % 4]), "w"(in[at / 4]))

#ifdef __clang__
__attribute__((target("dotprod")))
#else
__attribute__((target("arch=armv8.2-a+dotprod")))
#endif
static void multiply_dot(const Tile *tile) {
    const int8x16_t *weights = tile->weights;
    int32x4_t sums[16], *out = tile->sums;
    UNROLLED (int at = 0; at < 16; at++) sums[at] = ((const int32x4_t *)tile->bias)[at % 4];
    for (int32_t step = 0; step < tile->steps; step++, weights += 16) {
        int8x16_t in[TILE_PIXELS];
        UNROLLED (int pixel = 0; pixel < TILE_PIXELS; pixel++)
            in[pixel] = vld1q_s8((const int8_t *)tile->windows[pixel] + tile->offsets[step]);
        DOTS(0); DOTS(1); DOTS(2); DOTS(3);
    }
    UNROLLED (int at = 0; at < 16; at++) out[at] = sums[at];
}

#define PRODUCTS(name, in, left, right)                                                      \
    name " v4.8h, " in ".8b, " left ".8b\n" name "2 v5.8h, " in ".16b, " left ".16b\n"       \
    name " v6.8h, " in ".8b, " right ".8b\n" name "2 v7.8h, " in ".16b, " right ".16b\n"

// Four products are summed in 16 bits before they are widened, which needs small weights.
// In assembly, as it takes all 32 registers. ld4r spreads a pair of operands over each of four.
static void multiply_long(const Tile *tile) {
    const int8x16_t *weights = tile->weights;
    int32x4_t sums[16], *out = tile->sums;
    UNROLLED (int at = 0; at < 16; at++) sums[at] = ((const int32x4_t *)tile->bias)[at % 4];
    for (int32_t step = 0; step < tile->steps; step++, weights += 8)
        UNROLLED (int at = 0; at < 16; at += 4)
            __asm__("ld4r {v0.8h, v1.8h, v2.8h, v3.8h}, %12\n"
                    PRODUCTS("smull", "v0", "%4", "%5") PRODUCTS("smlal", "v1", "%6", "%7")
                    PRODUCTS("smlal", "v2", "%8", "%9") PRODUCTS("smlal", "v3", "%10", "%11")
                    "sadalp %0.4s, v4.8h\n sadalp %1.4s, v5.8h\n"
                    "sadalp %2.4s, v6.8h\n sadalp %3.4s, v7.8h"
                    : "+w"(sums[at]), "+w"(sums[at + 1]), "+w"(sums[at + 2]), "+w"(sums[at + 3])
                    : "w"(weights[0]), "w"(weights[1]), "w"(weights[2]), "w"(weights[3]),
                      "w"(weights[4]), "w"(weights[5]), "w"(weights[6]), "w"(weights[7]),
                      "Q"(*(const char(*)[8])(tile->windows[at / 4] + tile->offsets[step]))
                    : "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7");
    UNROLLED (int at = 0; at < 16; at++) out[at] = sums[at];
}

// The export's weights are at most 64 either way, so this fails only if all four are that large.
static bool fit_16_bits(const int8_t *weights, int32_t count) {
    for (const int8_t *end = weights + count; weights < end; weights += 128)
        for (const int8_t *own = weights; own < weights + 32; own++)
            if (abs(own[0]) + abs(own[32]) + abs(own[64]) + abs(own[96]) > 255) return false;
    return true;
}

static const Kernel *fastest_kernel(void) {
    static const Kernel DOT = {multiply_dot, 1, 16, 4, NULL};
    static const Kernel LONG = {multiply_long, 1, 8, 2, fit_16_bits};
    return HAS_DOT ? &DOT : &LONG;
}
