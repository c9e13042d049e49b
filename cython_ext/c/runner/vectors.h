// The compiler's portable vectors, as wide as the target's registers, and what they cannot express.
#pragma once
#include <stdint.h>
#include <string.h>

#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)") for
#else
#define UNROLLED _Pragma("GCC unroll 24") for
#endif
#define INLINED static inline __attribute__((always_inline))

#if defined(EDGEOCR_PLAIN_KERNEL)
#elif defined(__AVX2__)
#define WITH_AVX2
#include <immintrin.h>
#elif defined(__SSE2__)
#define WITH_SSE2
#include <emmintrin.h>
#elif defined(__wasm_simd128__)
#define WITH_WASM
#include <wasm_simd128.h>
#elif defined(__aarch64__)
#define WITH_NEON
#include <arm_neon.h>
#endif

#ifdef WITH_AVX2
enum { VECTOR_BYTES = 32 };
#else
enum { VECTOR_BYTES = 16 };
#endif

#define VECTOR __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias))
typedef uint16_t Shorts VECTOR;  // unsigned, as their arithmetic may wrap around
typedef uint32_t Words VECTOR;
typedef int32_t Integers VECTOR;
typedef float Floats VECTOR;
typedef uint32_t Group __attribute__((aligned(1), may_alias));  // operands of one dot product

enum { SHORTS = VECTOR_BYTES / 2, WORDS = VECTOR_BYTES / 4 };  // in a vector
enum { BLOCK = 16, BLOCK_VECTORS = BLOCK / WORDS };            // channels that are made together

// Rounds half to even, as ONNX does: adding 1.5 * 2^23 leaves the integer in the float's low bits.
static inline uint8_t to_byte(float steps, int32_t zero) {
    union { float real; int32_t bits; } sum = {steps + 0x1.8p23f};
    int32_t least = 0x4B400000 - zero, bits = sum.bits < least ? least : sum.bits;
    return (uint8_t)((bits < least + 255 ? bits : least + 255) + zero);
}

// `to_byte` of a block.
INLINED void to_bytes(const Floats *steps, int32_t zero, uint8_t *out) {
#if defined(WITH_AVX2)
    __m256 most = _mm256_set1_ps(255);  // a float past 32 bits would come out negative
    __m256i shorts = _mm256_packs_epi32(_mm256_cvtps_epi32(_mm256_min_ps(steps[0], most)),
                                        _mm256_cvtps_epi32(_mm256_min_ps(steps[1], most)));
    shorts = _mm256_adds_epi16(shorts, _mm256_set1_epi16(zero));
    __m128i bytes =
        _mm_packus_epi16(_mm256_castsi256_si128(shorts), _mm256_extracti128_si256(shorts, 1));
    _mm_storeu_si128((__m128i *)out, _mm_shuffle_epi32(bytes, _MM_SHUFFLE(3, 1, 2, 0)));
#elif defined(WITH_NEON)
    int16x8_t halves[2];
    UNROLLED (int at = 0; at < 2; at++) {
        int16x4_t low = vqmovn_s32(vcvtnq_s32_f32(steps[2 * at]));
        halves[at] = vqmovn_high_s32(low, vcvtnq_s32_f32(steps[2 * at + 1]));
        halves[at] = vqaddq_s16(halves[at], vdupq_n_s16(zero));
    }
    vst1q_u8(out, vqmovun_high_s16(vqmovun_s16(halves[0]), halves[1]));
#elif defined(WITH_WASM)
    v128_t whole[4], least = wasm_f32x4_splat(-255);
    UNROLLED (int at = 0; at < 4; at++) {
        Floats sum = (Floats)wasm_f32x4_pmax((v128_t)steps[at], least) + 0x1.8p23f;
        whole[at] = (v128_t)((Integers)sum - (0x4B400000 - zero));
    }
    wasm_v128_store(out, wasm_u8x16_narrow_i16x8(wasm_i16x8_narrow_i32x4(whole[0], whole[1]),
                                                 wasm_i16x8_narrow_i32x4(whole[2], whole[3])));
#else
    for (int at = 0; at < BLOCK; at++) out[at] = to_byte(((const float *)steps)[at], zero);
#endif
}
