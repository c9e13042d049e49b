// The kernel for x86 with AVX-512 VNNI, chosen at run time. A register holds a whole block of sums,
// and there are enough of them to make several blocks and scale them without a store.
#pragma once
#include "layer.h"

#define WITH_VNNI __attribute__((target("avx512f,avx512bw,avx512vl,avx512vnni")))

enum { MOST_BLOCKS = 4, MOST_SUMS = 24 };  // in registers

typedef int32_t Block __attribute__((vector_size(64), aligned(4)));  // GCC spills a __m512i

static bool has_vnni(void) {
    return __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl");
}

// In assembly, as GCC copies the sums from register to register for the intrinsic.
WITH_VNNI INLINED Block add_quads(Block sums, __m512i operands, Block weights) {
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(operands), "v"(weights));
    return sums;
}

// As `to_bytes`, of four blocks.
WITH_VNNI INLINED __m512i to_64_bytes(const __m512 *steps, int32_t zero) {
    __m512i whole[4], halves[2];
    UNROLLED (int at = 0; at < 4; at++)
        whole[at] = _mm512_cvtps_epi32(_mm512_min_ps(steps[at], _mm512_set1_ps(255)));
    UNROLLED (int at = 0; at < 2; at++)
        halves[at] = _mm512_adds_epi16(_mm512_packs_epi32(whole[2 * at], whole[2 * at + 1]),
                                       _mm512_set1_epi16(zero));
    __m512i order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    return _mm512_permutexvar_epi32(order, _mm512_packus_epi16(halves[0], halves[1]));
}

// `sums` is (pixels, blocks). Only `count` of the pixels exist.
WITH_VNNI INLINED void store_blocks(const Convolution *job, const Block *sums, int pixels,
                                    int blocks, int32_t channel, int32_t first, int32_t count) {
    const Step *step = job->step;
    int32_t outputs = step->layer.outputs, zero = step->out.zero;
    uint64_t kept = UINT64_MAX >> (64 - least_of(outputs - channel, blocks * BLOCK));
    const float *scales = step->layer.scales + channel;
    size_t start = (size_t)first * outputs + channel;
    uint8_t *bytes = job->out->size == 1 ? (uint8_t *)job->out->data + start : NULL;
    __m512 values[MOST_SUMS];
    UNROLLED (int at = 0; at < pixels * blocks; at++)
        values[at] = __builtin_convertvector(sums[at], __m512) *
                     _mm512_loadu_ps(scales + at % blocks * BLOCK);
    if (bytes && outputs == blocks * BLOCK && count >= pixels) {  // they lie end to end
        UNROLLED (int at = 0; at < pixels * blocks; at += 4)
            _mm512_storeu_si512(bytes + at * BLOCK, to_64_bytes(values + at, zero));
        return;
    }
    UNROLLED (int pixel = 0; pixel < pixels; pixel++) {
        if (pixel >= count) break;
        __m512 own[4];
        UNROLLED (int at = 0; at < 4; at++) own[at] = values[pixel * blocks + at % blocks];
        if (bytes) _mm512_mask_storeu_epi8(bytes + pixel * outputs, kept, to_64_bytes(own, zero));
        else UNROLLED (int at = 0; at < blocks; at++)
            _mm512_mask_storeu_ps((float *)job->out->data + start + pixel * outputs + at * BLOCK,
                                  kept >> at * BLOCK, own[at]);
    }
}

// `blocks` is a constant.
WITH_VNNI INLINED void make_blocks(const Convolution *job, const Product *product, int blocks,
                                   int32_t channel, int32_t first) {
    const Layer *layer = &job->step->layer;
    const int pixels = blocks == MOST_BLOCKS ? 6 : 8;
    size_t steps = product->steps;
    for (int32_t done = 0; done < product->count; done += pixels) {
        const Block *weights = (Block *)aligned(layer->weights) + channel / BLOCK * steps;
        const char *const *windows = product->windows + done;
        Block sums[MOST_SUMS], own[MOST_BLOCKS];
        UNROLLED (int at = 0; at < pixels * blocks; at++)
            sums[at] = ((Block *)layer->bias)[channel / BLOCK + at % blocks];
        const uint32_t *offset = product->offsets, *end = offset + steps;
        _Pragma("GCC unroll 1") do {
            UNROLLED (int at = 0; at < blocks; at++) own[at] = weights[at * steps];
            UNROLLED (int pixel = 0; pixel < pixels; pixel++) {
                __m512i in = _mm512_set1_epi32(*(const Group *)(windows[pixel] + *offset));
                UNROLLED (int at = pixel * blocks; at < (pixel + 1) * blocks; at++)
                    sums[at] = add_quads(sums[at], in, own[at % blocks]);
            }
            weights++;
        } while (++offset < end);
        store_blocks(job, sums, pixels, blocks, channel, first + done, product->count - done);
    }
}

WITH_VNNI static void make_by_vnni(const Convolution *job, Product *product, int32_t first) {
    int32_t outputs = job->step->layer.outputs;
    for (int32_t channel = 0, blocks; channel < outputs; channel += blocks * BLOCK) {
        int32_t left = times_in(outputs - channel, BLOCK);
        blocks = times_in(left, times_in(left, MOST_BLOCKS));
        if (blocks == 1) make_blocks(job, product, 1, channel, first);
        if (blocks == 2) make_blocks(job, product, 2, channel, first);
        if (blocks == 3) make_blocks(job, product, 3, channel, first);
        if (blocks == 4) make_blocks(job, product, 4, channel, first);
    }
}

static const Kernel VNNI = {NULL, 1, 4, 4, NULL, 0, make_by_vnni};
