// The kernels for x86 and WebAssembly, which multiply a *group* of four bytes into one sum: two
// 16-bit integers, or with AVX2 also four 8-bit ones.
#pragma once
#include <stdlib.h>

#include "kernel.h"
#if defined(WITH_AVX2) && !defined(EDGEOCR_NO_AVX512)
#include "kernel_vnni.h"
#endif

// Pixels at a time, and pairs in a step. V8 does all of a step's loads first, and would spill more.
#if defined(WITH_AVX2)
enum { ROWS = 6, PAIRS_A_STEP = 8 };
#define DOT_PAIRS(a, b) (Words) _mm256_madd_epi16((__m256i)(a), (__m256i)(b))
#elif defined(WITH_SSE2)
enum { ROWS = 4, PAIRS_A_STEP = 1 };
#define DOT_PAIRS(a, b) (Words) _mm_madd_epi16((__m128i)(a), (__m128i)(b))
#else
enum { ROWS = 4, PAIRS_A_STEP = 1 };
#define DOT_PAIRS(a, b) (Words) wasm_i32x4_dot_i16x8((v128_t)(a), (v128_t)(b))
#endif

enum { AHEAD = 3072 };  // bytes of weights that are fetched early, as they outgrow the near caches

INLINED Words add_dot(Words sums, bool bytes, Words operands, Words weights) {
#ifdef WITH_AVX2
    if (bytes) operands = (Words)_mm256_maddubs_epi16((__m256i)operands, (__m256i)weights);
    sums += DOT_PAIRS(operands, bytes ? (Words)_mm256_set1_epi16(1) : weights);
    __asm__("" : "+x"(sums));  // or a step's sums are regrouped, and outgrow the registers
    return sums;
#else
    return sums + DOT_PAIRS(operands, weights);
#endif
}

// Two vectors of channels at a time, as x86 has only 16 registers. `bytes` and `rows` are constants.
INLINED void multiply_rows(const Product *job, bool bytes, int rows, int32_t first) {
    int groups = bytes ? 1 : PAIRS_A_STEP;
    for (int part = 0; part < BLOCK_VECTORS; part += 2) {
        const Words *weights = (const Words *)job->weights + part;
        Words sums[ROWS][2], *out = (Words *)job->sums + first * BLOCK_VECTORS + part;
        UNROLLED (int at = 0; at < 2 * rows; at++)
            sums[at / 2][at % 2] = ((const Words *)job->bias)[part + at % 2];
        const uint32_t *offset = job->offsets, *end = offset + job->steps;
        _Pragma("GCC unroll 1") do {
            UNROLLED (int group = 0; group < groups; group++) {
                __builtin_prefetch((const void *)((uintptr_t)weights + AHEAD));
                UNROLLED (int row = 0; row < rows; row++) {
                    const Group *in = (const Group *)(job->windows[first + row] + *offset);
                    Words spread = (Words){0} + in[group];
                    sums[row][0] = add_dot(sums[row][0], bytes, spread, weights[0]);
                    sums[row][1] = add_dot(sums[row][1], bytes, spread, weights[1]);
                }
                weights += BLOCK_VECTORS;
            }
        } while (++offset < end);
        UNROLLED (int at = 0; at < 2 * rows; at++)
            out[at / 2 * BLOCK_VECTORS + at % 2] = sums[at / 2][at % 2];
    }
}

static void multiply_pairs(const Product *job) {
    int32_t first = 0, count = job->count;
    for (; first + ROWS <= count; first += ROWS) multiply_rows(job, false, ROWS, first);
    for (; first < count; first += 2) multiply_rows(job, false, 2, first);
}

static const Kernel PAIRS = {multiply_pairs, 2, 2 * PAIRS_A_STEP, 2, NULL};

#ifdef WITH_AVX2
static void multiply_bytes(const Product *job) {
    for (int32_t first = 0; first < job->count; first += KERNEL_PIXELS)
        multiply_rows(job, true, KERNEL_PIXELS, first);
}

// Two products are summed in 16 bits. The export's weights are at most 64 either way, and fit.
static bool fit_16_bits(const int8_t *weights, int32_t count) {
    for (int32_t at = 0; at < count; at += 2)
        if (abs(weights[at]) + abs(weights[at + 1]) > 128) return false;
    return true;
}

static Kernels fastest_kernels(void) {
    static const Kernel BYTES = {multiply_bytes, 1, 4, 4, fit_16_bits, 0};
#ifdef WITH_VNNI
    if (has_vnni()) return (Kernels){&VNNI, NULL};
#endif
    return (Kernels){&BYTES, &PAIRS};
}
#else
static Kernels fastest_kernels(void) { return (Kernels){&PAIRS, &PAIRS}; }
#endif
