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
#define DOT(sums, weights, in, lane) \
    __asm__("sdot %0.4s, %1.16b, %2.4b[" #lane "]" : "+w"(sums) : "w"(weights), "w"(in))

#ifdef __clang__
__attribute__((target("dotprod")))
#else
__attribute__((target("arch=armv8.2-a+dotprod")))
#endif
static void multiply_dot(const Tile *tile) {
    const int8_t *weights = tile->weights;
    int32x4_t sums[16];
    UNROLLED (int at = 0; at < 16; at++) sums[at] = ((const int32x4_t *)tile->bias)[at % 4];
    for (int32_t step = 0; step < tile->steps; step++, weights += 256) {
        int8x16_t in[TILE_PIXELS];
        UNROLLED (int pixel = 0; pixel < TILE_PIXELS; pixel++)
            in[pixel] = vld1q_s8((const int8_t *)tile->windows[pixel] + tile->offsets[step]);
        UNROLLED (int at = 0; at < 16; at++) DOT(sums[at], vld1q_s8(weights + at % 4 * 16), in[at / 4], 0);
        UNROLLED (int at = 0; at < 16; at++) DOT(sums[at], vld1q_s8(weights + 64 + at % 4 * 16), in[at / 4], 1);
        UNROLLED (int at = 0; at < 16; at++) DOT(sums[at], vld1q_s8(weights + 128 + at % 4 * 16), in[at / 4], 2);
        UNROLLED (int at = 0; at < 16; at++) DOT(sums[at], vld1q_s8(weights + 192 + at % 4 * 16), in[at / 4], 3);
    }
    UNROLLED (int at = 0; at < 16; at++) ((int32x4_t *)tile->sums)[at] = sums[at];
}

static const Kernel *fastest_kernel(void) {
    static const Kernel WITH_DOT = {multiply_dot, 1, 16, 4, NULL};
    return HAS_DOT ? &WITH_DOT : &PLAIN;
}
