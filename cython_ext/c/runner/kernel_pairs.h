// The kernel for x86 and WebAssembly, which both multiply and add pairs of 16-bit integers.
#pragma once
#include "kernel.h"

typedef uint32_t Pair __attribute__((aligned(1), may_alias));

#if defined(WITH_AVX2)
#define DOT_PAIRS(a, b) (Words) _mm256_madd_epi16((__m256i)(a), (__m256i)(b))
#elif defined(WITH_SSE2)
#define DOT_PAIRS(a, b) (Words) _mm_madd_epi16((__m128i)(a), (__m128i)(b))
#else
#define DOT_PAIRS(a, b) (Words) wasm_i32x4_dot_i16x8((v128_t)(a), (v128_t)(b))
#endif

enum { ROWS = VECTOR_BYTES == 32 ? 6 : 4 };  // pixels at a time
enum { AHEAD = 3072 };  // bytes of weights that are fetched early, as they outgrow the near caches

// Two vectors of channels at a time, as x86 has only 16 registers. A step is one pair, as V8 does
// all of a step's loads first, and would spill those of a longer one.
INLINED void multiply_rows(const Product *job, int32_t first, int rows) {
    for (int part = 0; part < BLOCK_VECTORS; part += 2) {
        const Words *weights = (const Words *)job->weights + part;
        Words sums[ROWS][2], *out = (Words *)job->sums + first * BLOCK_VECTORS + part;
        UNROLLED (int at = 0; at < 2 * rows; at++)
            sums[at / 2][at % 2] = ((const Words *)job->bias)[part + at % 2];
        const uint32_t *offset = job->offsets, *end = offset + job->steps;
        _Pragma("GCC unroll 1") do {
            UNROLLED (int row = 0; row < rows; row++) {
                Words spread = (Words){0} + *(const Pair *)(job->windows[first + row] + *offset);
                sums[row][0] += DOT_PAIRS(spread, weights[0]);
                sums[row][1] += DOT_PAIRS(spread, weights[1]);
            }
            __builtin_prefetch((const char *)weights + AHEAD);
            weights += BLOCK_VECTORS;
        } while (++offset < end);
        UNROLLED (int at = 0; at < 2 * rows; at++)
            out[at / 2 * BLOCK_VECTORS + at % 2] = sums[at / 2][at % 2];
    }
}

static void multiply_pairs(const Product *job) {
    int32_t first = 0, count = job->count;
    for (; first + ROWS <= count; first += ROWS) multiply_rows(job, first, ROWS);
    for (; first < count; first += 2) multiply_rows(job, first, 2);
}

static Kernels fastest_kernels(void) {
    static const Kernel PAIRS = {multiply_pairs, 2, 2, 2, NULL};
    return (Kernels){&PAIRS, &PAIRS};
}
