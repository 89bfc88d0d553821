/* The law of a vertex's out-degree, given its degree: a beta-binomial for each cluster. It tells
 * sources from sinks, yet lets the vertices of one cluster differ in how much they send. */
#ifndef DGC_MODEL_DEGREE_LAW_H
#define DGC_MODEL_DEGREE_LAW_H

#include "base/lanes.h"
#include "model/factors.h"

#include <string.h>

typedef struct dgc_degree_law {
    double mean; /* of the share that is sent */
    /* Between the directions of two edges of one vertex. It is 1 / (concentration + 1), so 0 gives
     * the binomial, which ties the two degrees together. */
    double correlation;
} dgc_degree_law;

/* Sums over a cluster's vertices, from which its law is fitted by weighted moments. The weights
 * depend on the last fit (Kleinman 1973), so a few rounds converge to the estimate. */
typedef struct dgc_degree_sums {
    double size;
    double sent;
    double received;
    double out; /* these two with the weights for the mean */
    double degree;
    double squares; /* these four with the weights for the correlation */
    double spread_out;
    double spread_degree;
    double spread_size;
} dgc_degree_sums;

enum {
    DGC_DEGREE_SUMS = sizeof(dgc_degree_sums) / sizeof(double),
    DGC_ROWS_A_FLUSH = 128 /* single precision adds up so many with no loss that matters */
};

/* The same sums in that order, for eight clusters. */
typedef struct dgc_degree_lanes {
    dgc_lanes of[DGC_DEGREE_SUMS];
} dgc_degree_lanes;

/* Adds a vertex that is in each cluster with this probability. */
DGC_INLINE void dgc_add_degrees(dgc_degree_lanes *sums, dgc_lanes last_correlation,
                                dgc_lanes probability, dgc_strength strength) {
    float out = strength.out;
    float degree = out + strength.in;
    float others = degree > 1 ? degree - 1 : 0;
    dgc_lanes trust = 1 / (1 + others * last_correlation);
    dgc_lanes trusted = probability * trust;
    dgc_lanes spread = trusted * trust * others;
    dgc_lanes terms[DGC_DEGREE_SUMS] = {
        probability,   probability * out, probability * strength.in,
        trusted * out, trusted * degree,  spread * (out * (out / degree)),
        spread * out,  spread * degree,   spread};
    for (size_t t = 0; t < DGC_DEGREE_SUMS; t++) {
        sums->of[t] += terms[t];
    }
}

/* The same for one cluster. */
static inline void dgc_add_degrees_to(dgc_degree_sums *sums, double last_correlation,
                                      double probability, dgc_strength strength) {
    double out = strength.out;
    double degree = out + strength.in;
    double others = degree > 1 ? degree - 1 : 0;
    double trust = 1 / (1 + others * last_correlation);
    double spread = probability * trust * trust * others;
    sums->size += probability;
    sums->sent += probability * out;
    sums->received += probability * strength.in;
    sums->out += probability * trust * out;
    sums->degree += probability * trust * degree;
    sums->squares += spread * out * out / degree;
    sums->spread_out += spread * out;
    sums->spread_degree += spread * degree;
    sums->spread_size += spread;
}

/* Adds the first `count` lanes to as many dgc_degree_sums. */
DGC_INLINE void dgc_flush_degrees(const dgc_degree_lanes *lanes, size_t count, double *sums) {
    float values[DGC_DEGREE_SUMS][DGC_LANE_COUNT];
    memcpy(values, lanes, sizeof values);
    for (size_t c = 0; c < count && c < DGC_LANE_COUNT; c++) {
        for (size_t t = 0; t < DGC_DEGREE_SUMS; t++) {
            sums[c * DGC_DEGREE_SUMS + t] += values[t][c];
        }
    }
}

void dgc_pool_degree_sums(dgc_degree_sums *to, const dgc_degree_sums *more);

dgc_degree_law dgc_fit_degree_law(const dgc_degree_sums *sums);

/* Of the variance of a typical vertex's out-degree, the share that a binomial would not have. */
double dgc_lopsidedness(dgc_degree_law law, double mean_degree);

/* Up to a term that no cluster changes, the law's log is
 *     out log(mean) + in log(1 - mean) + T_out(out) + T_in(in) + T_degree(out + in).
 * The three T vanish for a binomial. They are tabulated at knots: each integer up to 32, and from
 * there 16 to an octave. */
enum {
    DGC_LAW_TABLES = 3,
    DGC_WHOLE_KNOTS = 32,
    DGC_KNOT_SHIFT = 19 /* leaves a float's exponent and 4 bits */
};

typedef struct dgc_knot {
    size_t index;
    float fraction; /* of the way to the next */
} dgc_knot;

static inline dgc_knot dgc_knot_at(float x) {
    if (x < DGC_WHOLE_KNOTS) {
        return (dgc_knot){(size_t)(int)x, x - (float)(int)x};
    }
    const uint32_t bits_of_32 = 0x42000000;
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (dgc_knot){DGC_WHOLE_KNOTS + ((bits - bits_of_32) >> DGC_KNOT_SHIFT),
                      (float)(bits & ((1U << DGC_KNOT_SHIFT) - 1)) / (1 << DGC_KNOT_SHIFT)};
}

double dgc_knot_value(size_t index);

static inline size_t dgc_knot_count(const dgc_factors *factors) {
    return dgc_knot_at((float)factors->strongest).index + 2;
}

/* Sets table[(t * knots + knot) * stride] for T_out, T_in and T_degree in turn. */
void dgc_tabulate_degree_law(dgc_degree_law law, size_t knots, size_t stride, float *table);

#endif
