// The kernel for WebAssembly SIMD and SSE2, which both multiply and add pairs of 16-bit integers.
#pragma once
#include "kernel.h"

typedef uint32_t Lanes __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint32_t Pair __attribute__((aligned(1), may_alias));

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#define DOT_PAIRS(a, b) (Lanes) wasm_i32x4_dot_i16x8((v128_t)(a), (v128_t)(b))
#else
#include <emmintrin.h>
#define DOT_PAIRS(a, b) (Lanes) _mm_madd_epi16((__m128i)(a), (__m128i)(b))
#endif

// Half of the channels at a time, as x86 has only 16 registers. A step is one pair, as V8 does all
// of a step's loads first, and would spill those of a longer one.
static void multiply_pairs(const Tile *tile) {
    for (int half = 0; half < 4; half += 2) {
        const Lanes *weights = (const Lanes *)tile->weights + half;
        Lanes sums[TILE_PIXELS][2];
        UNROLLED (int at = 0; at < 8; at++)
            sums[at / 2][at % 2] = ((const Lanes *)tile->bias)[half + at % 2];
        const uint32_t *offset = tile->offsets, *end = offset + tile->steps;
        _Pragma("GCC unroll 1") for (; offset < end; offset++, weights += 4)
            UNROLLED (int pixel = 0; pixel < TILE_PIXELS; pixel++) {
                uint32_t pair = *(const Pair *)(tile->windows[pixel] + *offset);
                Lanes spread = {pair, pair, pair, pair};
                sums[pixel][0] += DOT_PAIRS(spread, weights[0]);
                sums[pixel][1] += DOT_PAIRS(spread, weights[1]);
            }
        UNROLLED (int at = 0; at < 8; at++)
            ((Lanes *)tile->sums)[at / 2 * 4 + half + at % 2] = sums[at / 2][at % 2];
    }
}

static const Kernel *fastest_kernel(void) {
    static const Kernel PAIRS = {multiply_pairs, 2, 2, 2, NULL};
    return &PAIRS;
}
