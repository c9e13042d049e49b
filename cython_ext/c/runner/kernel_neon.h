// The kernels for 64-bit ARM, with and without dot products.
#pragma once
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

// Four pixels by a block of channels, in `sums`. A step takes `vectors` of weights.
#define EACH_STEP(Weights, vectors, ...)                                                        \
    for (int32_t first = 0; first < job->count; first += KERNEL_PIXELS) {                       \
        const Weights *weights = job->weights;                                                  \
        const char *const *windows = job->windows + first;                                      \
        int32x4_t sums[16], *out = (int32x4_t *)job->sums + 4 * first;                          \
        UNROLLED (int at = 0; at < 16; at++) sums[at] = ((const int32x4_t *)job->bias)[at % 4]; \
        const uint32_t *next = job->offsets, *end = next + job->steps;                          \
        do {                                                                                    \
            uint32_t offset = *next++;                                                          \
            __VA_ARGS__                                                                         \
            weights += vectors;                                                                 \
        } while (next < end);                                                                   \
        UNROLLED (int at = 0; at < 16; at++) out[at] = sums[at];                                \
    }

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
static void multiply_dot(const Product *job) {
    EACH_STEP(int8x16_t, 16, {
        int8x16_t in[KERNEL_PIXELS];
        UNROLLED (int pixel = 0; pixel < KERNEL_PIXELS; pixel++)
            in[pixel] = vld1q_s8((const int8_t *)windows[pixel] + offset);
        DOTS(0); DOTS(1); DOTS(2); DOTS(3);
    })
}

#define PRODUCTS(name, in, left, right)                                                      \
    name " v4.8h, " in ".8b, " left ".8b\n" name "2 v5.8h, " in ".16b, " left ".16b\n"       \
    name " v6.8h, " in ".8b, " right ".8b\n" name "2 v7.8h, " in ".16b, " right ".16b\n"

// Four products are summed in 16 bits before they are widened, which needs small weights.
// In assembly, as it takes all 32 registers. ld4r spreads a pair of operands over each of four.
static void multiply_long(const Product *job) {
    EACH_STEP(int8x16_t, 8, {
        UNROLLED (int at = 0; at < 16; at += 4)
            __asm__("ld4r {v0.8h, v1.8h, v2.8h, v3.8h}, %12\n"
                    PRODUCTS("smull", "v0", "%4", "%5") PRODUCTS("smlal", "v1", "%6", "%7")
                    PRODUCTS("smlal", "v2", "%8", "%9") PRODUCTS("smlal", "v3", "%10", "%11")
                    "sadalp %0.4s, v4.8h\n sadalp %1.4s, v5.8h\n"
                    "sadalp %2.4s, v6.8h\n sadalp %3.4s, v7.8h"
                    : "+w"(sums[at]), "+w"(sums[at + 1]), "+w"(sums[at + 2]), "+w"(sums[at + 3])
                    : "w"(weights[0]), "w"(weights[1]), "w"(weights[2]), "w"(weights[3]),
                      "w"(weights[4]), "w"(weights[5]), "w"(weights[6]), "w"(weights[7]),
                      "Q"(*(const char(*)[8])(windows[at / 4] + offset))
                    : "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7");
    })
}

// The export's weights are at most 64 either way, so this fails only if all four are that large.
static bool fit_16_bits(const int8_t *weights, int32_t count) {
    for (const int8_t *end = weights + count; weights < end; weights += 128)
        for (const int8_t *own = weights; own < weights + 32; own++)
            if (abs(own[0]) + abs(own[32]) + abs(own[64]) + abs(own[96]) > 255) return false;
    return true;
}

#define TIMES_LANE(lane)                                                              \
    UNROLLED (int at = 0; at < 16; at += 2) {                                         \
        int16x8_t own = weights[2 * lane + at / 2 % 2];                               \
        sums[at] = vmlal_laneq_s16(sums[at], vget_low_s16(own), in[at / 4], lane);    \
        sums[at + 1] = vmlal_high_laneq_s16(sums[at + 1], own, in[at / 4], lane);     \
    }

static void multiply_shorts(const Product *job) {
    EACH_STEP(int16x8_t, 16, {
        int16x8_t in[KERNEL_PIXELS];
        UNROLLED (int pixel = 0; pixel < KERNEL_PIXELS; pixel++)
            in[pixel] = vld1q_s16((const int16_t *)(windows[pixel] + offset));
        TIMES_LANE(0) TIMES_LANE(1) TIMES_LANE(2) TIMES_LANE(3)
        TIMES_LANE(4) TIMES_LANE(5) TIMES_LANE(6) TIMES_LANE(7)
    })
}

// A dot product does four times the work of a 16-bit multiply, which is all that tiles could save.
static Kernels fastest_kernels(void) {
    static const Kernel DOT = {multiply_dot, 1, 16, 4, NULL, 128};
    static const Kernel LONG = {multiply_long, 1, 8, 2, fit_16_bits, 128};
    static const Kernel BY_LANES = {multiply_shorts, 2, 8, 1, NULL};
    return HAS_DOT ? (Kernels){&DOT, NULL} : (Kernels){&LONG, &BY_LANES};
}
