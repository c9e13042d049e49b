// The steps other than convolutions. Those on bytes round as ONNX Runtime does on x86.
#pragma once
#include <math.h>

#include "network.h"

#define OPERATION(name) \
    static void name(Run *run, const Step *step, const Tensor *a, const Tensor *b, Tensor *out)

// Makes `out` in the shape of `a`, from each element's `x`, and its `y` in `b`.
#define EACH_ELEMENT(In, Out, formula)                      \
    new_tensor(run, out, a->rank, a->shape, sizeof(Out));   \
    const In *xs = a->data, *ys = b->data;                  \
    Out *restrict results = out->data;                      \
    for (int32_t at = 0, end = a->count; at < end; at++) {  \
        In x = xs[at], y = ys[at];                          \
        (void)y, results[at] = formula;                     \
    }

OPERATION(quantize) {
    Quantization to = step->out;
    EACH_ELEMENT(float, uint8_t, to_byte(x / to.scale, to.zero))
}

OPERATION(dequantize) {
    Quantization from = step->in[0];
    EACH_ELEMENT(uint8_t, float, (x - from.zero) * from.scale)
}

OPERATION(relu) { EACH_ELEMENT(float, float, x < 0 ? 0 : x) }

// As expf, from e^-80 to e^80. Unlike that it is vectorized, and is the same on every machine.
static inline float exponential(float x) {
    const float LN2_HEAD = 0x1.62ep-1f, LN2_TAIL = 0x1.0bfbe8p-15f;
    union { float real; uint32_t bits; } own = {x}, power;
    uint32_t size = own.bits & 0x7FFFFFFF, most = 0x42A00000;  // the bits of 80
    own.bits += (size < most ? size : most) - size;
    power.real = own.real * 1.442695f + 0x1.8p23f;  // of 2, rounded as in `to_byte`
    float twos = power.real - 0x1.8p23f, rest = own.real - twos * LN2_HEAD - twos * LN2_TAIL;
    float series = 1 / 24.f + rest * (1 / 120.f + rest * (1 / 720.f));
    power.bits = (power.bits + 127) << 23;
    return power.real * (1 + rest * (1 + rest * (0.5f + rest * (1 / 6.f + rest * series))));
}

OPERATION(sigmoid) { EACH_ELEMENT(float, float, 1 / (1 + exponential(-x))) }

static void check_sides(Run *run, const Tensor *a, const Tensor *b, int32_t free_axis) {
    for (int axis = 0; axis < a->rank; axis++)
        if (a->rank != b->rank || (axis != free_axis && a->shape[axis] != b->shape[axis]))
            refuse(&run->guard, "the inputs of an Add or Concat differ in shape");
}

OPERATION(add_floats) {
    check_sides(run, a, b, -1);
    EACH_ELEMENT(float, float, x + y)
}

// With one rounding. Where no instruction does that, a double holds the exact result.
static inline float multiply_add(uint8_t byte, float factor, float term) {
#if defined(__aarch64__) || defined(__FMA__)
    return fmaf(byte, factor, term);
#else
    return (float)(byte * (double)factor + term);
#endif
}

#ifdef WITH_AVX2
INLINED __m256 from_bytes(const uint8_t *in) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)in)));
}
#endif

OPERATION(add_bytes) {
    check_sides(run, a, b, -1);
    float of_x = step->in[0].scale / step->out.scale, of_y = step->in[1].scale / step->out.scale;
    float shift = step->out.zero - multiply_add(step->in[0].zero, of_x, of_y * step->in[1].zero);
    new_tensor(run, out, a->rank, a->shape, 1);
    const uint8_t *xs = a->data, *ys = b->data;
    uint8_t *results = out->data;
    int32_t at = 0, count = a->count;
#if defined(WITH_AVX2) && defined(__FMA__)
    for (; at + BLOCK <= count; at += BLOCK) {
        Floats sums[BLOCK_VECTORS];
        UNROLLED (int part = 0; part < BLOCK_VECTORS; part++)
            sums[part] = _mm256_fmadd_ps(
                from_bytes(xs + at + part * WORDS), _mm256_set1_ps(of_x),
                _mm256_fmadd_ps(from_bytes(ys + at + part * WORDS), _mm256_set1_ps(of_y),
                                _mm256_set1_ps(shift)));
        to_bytes(sums, 0, results + at);
    }
#endif
    for (; at < count; at++)
        results[at] = to_byte(multiply_add(xs[at], of_x, multiply_add(ys[at], of_y, shift)), 0);
}

// In lanes, since a compiler may not reorder a sum of floats by itself. There are as many on every
// machine, so that all round alike.
typedef float Lanes __attribute__((vector_size(16), aligned(4), may_alias));

static float sum_of(const float *in, int32_t count) {
    Lanes sums = {0};
    for (; count >= 4; count -= 4, in += 4) sums += *(const Lanes *)in;
    while (count--) sums[0] += *in++;
    return sums[0] + sums[1] + sums[2] + sums[3];
}

// Floats sort as their bits do, once those of negative ones are turned over.
static int32_t rank_of(int32_t bits) { return bits ^ (bits >> 31 & INT32_MAX); }

static float largest_of(const float *in, int32_t count) {
    typedef union { float real; int32_t bits; } Either;
    int32_t best = INT32_MIN;
    for (int32_t at = 0; at < count; at++) {
        int32_t rank = rank_of((Either){in[at]}.bits);
        best = rank > best ? rank : best;
    }
    return (Either){.bits = rank_of(best)}.real;
}

OPERATION(log_softmax) {
    if (a->rank != 2) refuse(&run->guard, "the runner knows LogSoftmax only over rows");
    new_tensor(run, out, a->rank, a->shape, sizeof(float));
    for (int32_t start = 0, depth = a->shape[1]; start < a->count; start += depth) {
        const float *in = (float *)a->data + start;
        float *results = (float *)out->data + start, best = largest_of(in, depth);
        for (int32_t at = 0; at < depth; at++) results[at] = exponential(in[at] - best);
        float log_sum = logf(sum_of(results, depth));
        for (int32_t at = 0; at < depth; at++) results[at] = in[at] - best - log_sum;
    }
}

// In the step's shape, 0 keeps that side and -1 takes what is left.
OPERATION(reshape) {
    int32_t shape[4] = {0};
    double known = 1, count = 1;
    for (int axis = 0; axis < step->rank; axis++) {
        shape[axis] = step->shape[axis] ? step->shape[axis] : a->shape[axis];
        known *= abs(shape[axis]);
    }
    for (int axis = 0; axis < step->rank; axis++)
        count *= shape[axis] = shape[axis] < 0 && known ? a->count / known : shape[axis];
    if (count != a->count) refuse(&run->guard, "the input of a Reshape does not fit its shape");
    *out = *a, out->rank = step->rank;  // in the same memory
    memcpy(out->shape, shape, sizeof shape);
}

OPERATION(concat) {
    if (step->axis >= a->rank) refuse(&run->guard, "the input of a Concat lacks its axis");
    check_sides(run, a, b, step->axis);
    Tensor joined = *a;
    if ((double)a->count + b->count > MOST_BYTES) refuse(&run->guard, "a Concat is too large");
    joined.shape[step->axis] += b->shape[step->axis];
    new_tensor(run, out, a->rank, joined.shape, a->size);
    int32_t rows = 1;
    for (int axis = 0; axis < step->axis; axis++) rows *= a->shape[axis];
    int32_t left = a->count / rows * a->size, right = b->count / rows * a->size;
    for (int32_t row = 0; row < rows; row++) {
        char *start = (char *)out->data + row * (left + right);
        memcpy(start, (char *)a->data + row * left, left);
        memcpy(start + left, (char *)b->data + row * right, right);
    }
}

OPERATION(double_size) {
    if (a->rank != 4 || a->count > MOST_BYTES / 4) refuse(&run->guard, "a Resize does not fit");
    int32_t shape[4] = {a->shape[0], 2 * a->shape[1], 2 * a->shape[2], a->shape[3]};
    new_tensor(run, out, 4, shape, a->size);
    for (int32_t at = 0, pixel = shape[3] * a->size; at < out->count / shape[3]; at++) {
        int32_t source = at / shape[2] / 2 * a->shape[2] + at % shape[2] / 2;
        memcpy((char *)out->data + at * pixel, (char *)a->data + source * pixel, pixel);
    }
}
