/* Eight floats at a time, in the compiler's generic vectors. The same source becomes AVX2, SSE or
 * NEON. */
#ifndef DGC_BASE_LANES_H
#define DGC_BASE_LANES_H

#include "base/cpu.h"

#include <stddef.h>
#include <stdint.h>

enum {
    DGC_LANE_COUNT = 8
};

typedef float dgc_lanes __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t dgc_int_lanes __attribute__((vector_size(32)));

/* The eight floats from `at`, to read or to assign. */
#define DGC_LANES_AT(at) (*(dgc_lanes *)(at))

DGC_INLINE dgc_lanes dgc_lanes_of(float x) {
    return x - (dgc_lanes){0};
}

DGC_INLINE dgc_lanes dgc_lanes_where(dgc_int_lanes mask, dgc_lanes yes, dgc_lanes no) {
    return (dgc_lanes)((mask & (dgc_int_lanes)yes) | (~mask & (dgc_int_lanes)no));
}

/* A mask of the lanes that equal `value`. Neither may be negative. */
DGC_INLINE dgc_int_lanes dgc_lanes_are(dgc_int_lanes x, size_t value) {
    return ((x ^ (int32_t)value) - 1) >> 31;
}

DGC_INLINE dgc_lanes dgc_lanes_max(dgc_lanes a, dgc_lanes b) {
    return dgc_lanes_where((dgc_int_lanes)(b - a) >> 31, a, b);
}

DGC_INLINE dgc_lanes dgc_lanes_clamp(dgc_lanes x, float low, float high) {
    x = dgc_lanes_max(x, dgc_lanes_of(low));
    return dgc_lanes_where((dgc_int_lanes)(x - high) >> 31, x, dgc_lanes_of(high));
}

#if defined(__clang__)
#define DGC_SHUFFLE_TWO(x, y, ...) __builtin_shufflevector(x, y, __VA_ARGS__)
#else
#define DGC_SHUFFLE_TWO(x, y, ...) __builtin_shuffle(x, y, (dgc_int_lanes){__VA_ARGS__})
#endif
#define DGC_SHUFFLE(x, ...) DGC_SHUFFLE_TWO(x, x, __VA_ARGS__)

/* Of eight vectors, which lie so many floats apart in `from` and in `to`. */
DGC_INLINE void dgc_lanes_transpose(const float *from, size_t from_step, float *to,
                                    size_t to_step) {
    dgc_lanes pairs[DGC_LANE_COUNT];
    dgc_lanes fours[DGC_LANE_COUNT];
    for (size_t i = 0; i < DGC_LANE_COUNT; i += 2) {
        dgc_lanes x = DGC_LANES_AT(from + i * from_step);
        dgc_lanes y = DGC_LANES_AT(from + (i + 1) * from_step);
        pairs[i] = DGC_SHUFFLE_TWO(x, y, 0, 8, 1, 9, 4, 12, 5, 13);
        pairs[i + 1] = DGC_SHUFFLE_TWO(x, y, 2, 10, 3, 11, 6, 14, 7, 15);
    }
    for (size_t i = 0; i < DGC_LANE_COUNT; i += 2) {
        const dgc_lanes *x = pairs + i / 4 * 4 + i % 4 / 2;
        fours[i] = DGC_SHUFFLE_TWO(x[0], x[2], 0, 1, 8, 9, 4, 5, 12, 13);
        fours[i + 1] = DGC_SHUFFLE_TWO(x[0], x[2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
    for (size_t i = 0; i < 4; i++) {
        const dgc_lanes *x = fours + i;
        DGC_LANES_AT(to + i * to_step) = DGC_SHUFFLE_TWO(x[0], x[4], 0, 1, 2, 3, 8, 9, 10, 11);
        DGC_LANES_AT(to + (i + 4) * to_step) =
            DGC_SHUFFLE_TWO(x[0], x[4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
}

DGC_INLINE float dgc_lanes_sum(dgc_lanes x) {
    x += DGC_SHUFFLE(x, 4, 5, 6, 7, 0, 1, 2, 3);
    x += DGC_SHUFFLE(x, 2, 3, 0, 1, 6, 7, 4, 5);
    return x[0] + x[1];
}

DGC_INLINE float dgc_lanes_highest(dgc_lanes x) {
    x = dgc_lanes_max(x, DGC_SHUFFLE(x, 4, 5, 6, 7, 0, 1, 2, 3));
    x = dgc_lanes_max(x, DGC_SHUFFLE(x, 2, 3, 0, 1, 6, 7, 4, 5));
    return dgc_lanes_max(x, DGC_SHUFFLE(x, 1, 0, 3, 2, 5, 4, 7, 6))[0];
}

/* For positive normal numbers, to about 1e-7. With x = 2^e m and m near 1, it is
 * e log 2 + 2 atanh((m - 1) / (m + 1)). */
DGC_INLINE dgc_lanes dgc_lanes_log(dgc_lanes x) {
    const int32_t root_of_half = 0x3f3504f3;
    dgc_int_lanes exponent = ((dgc_int_lanes)x - root_of_half) >> 23;
    dgc_lanes m = (dgc_lanes)((dgc_int_lanes)x - exponent * (1 << 23));
    dgc_lanes s = (m - 1) / (m + 1);
    dgc_lanes q = s * s;
    return __builtin_convertvector(exponent, dgc_lanes) * 0.69314718F +
           s * (2 + q * (2.0F / 3 + q * (2.0F / 5 + q * (2.0F / 7))));
}

/* The same to 2e-5, by a least-squares polynomial in m - 1, which needs no division. */
DGC_INLINE dgc_lanes dgc_lanes_quick_log(dgc_lanes x) {
    const int32_t root_of_half = 0x3f3504f3;
    dgc_int_lanes shifted = (dgc_int_lanes)x - root_of_half;
    dgc_lanes r = (dgc_lanes)((shifted & 0x7fffff) + root_of_half) - 1;
    return __builtin_convertvector(shifted >> 23, dgc_lanes) * 0.69314718F +
           r * (0.9998798F +
                r * (-0.4993439F + r * (0.3384127F + r * (-0.2720359F + r * 0.1680138F))));
}

/* For |x| below 80, to about 2e-6 of the value. It is 2^n times a Taylor series in the rest. */
DGC_INLINE dgc_lanes dgc_lanes_exp(dgc_lanes x) {
    dgc_int_lanes biased = __builtin_convertvector(x * 1.44269504F + 127.5F, dgc_int_lanes);
    dgc_lanes r = x - __builtin_convertvector(biased - 127, dgc_lanes) * 0.69314718F;
    dgc_lanes q = r * r;
    dgc_lanes tail = (1.0F / 24 + r * (1.0F / 120)) + q * (1.0F / 720);
    return ((1 + r) + q * ((0.5F + r * (1.0F / 6)) + q * tail)) * (dgc_lanes)(biased << 23);
}

#endif
