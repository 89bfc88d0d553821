/* Eight floats at a time, in the compiler's generic vectors. The same source becomes AVX2, SSE or
 * NEON. */
#ifndef DGC_BASE_LANES_H
#define DGC_BASE_LANES_H

#include "base/cpu.h"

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

DGC_INLINE dgc_lanes dgc_lanes_max(dgc_lanes a, dgc_lanes b) {
    return dgc_lanes_where((dgc_int_lanes)(b - a) >> 31, a, b);
}

DGC_INLINE dgc_lanes dgc_lanes_clamp(dgc_lanes x, float low, float high) {
    x = dgc_lanes_max(x, dgc_lanes_of(low));
    return dgc_lanes_where((dgc_int_lanes)(x - high) >> 31, x, dgc_lanes_of(high));
}

#if defined(__clang__)
#define DGC_SHUFFLE(x, ...) __builtin_shufflevector(x, x, __VA_ARGS__)
#else
#define DGC_SHUFFLE(x, ...) __builtin_shuffle(x, (dgc_int_lanes){__VA_ARGS__})
#endif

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

/* For |x| below 80, to about 2e-6 of the value. It is 2^n times a Taylor series in the rest. */
DGC_INLINE dgc_lanes dgc_lanes_exp(dgc_lanes x) {
    dgc_int_lanes biased = __builtin_convertvector(x * 1.44269504F + 127.5F, dgc_int_lanes);
    dgc_lanes r = x - __builtin_convertvector(biased - 127, dgc_lanes) * 0.69314718F;
    dgc_lanes q = r * r;
    dgc_lanes tail = (1.0F / 24 + r * (1.0F / 120)) + q * (1.0F / 720);
    return ((1 + r) + q * ((0.5F + r * (1.0F / 6)) + q * tail)) * (dgc_lanes)(biased << 23);
}

#endif
