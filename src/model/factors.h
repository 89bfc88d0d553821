/* The graph as the block model's likelihood sees it: one factor for each pair of neighbours. Two
 * edges between one pair make a single factor, or belief propagation would hear each as news. */
#ifndef DGC_MODEL_FACTORS_H
#define DGC_MODEL_FACTORS_H

#include "graph/flow.h"

/* How a row's neighbour is joined to it. */
typedef enum dgc_factor_kind {
    DGC_OUT,
    DGC_IN,
    DGC_TWO_WAY,
    DGC_FACTOR_KINDS
} dgc_factor_kind;

/* Weight that leaves a row and weight that enters it, counted in independent edges. */
typedef struct dgc_strength {
    float out;
    float in;
} dgc_strength;

/* The most edges that one weight counts for, which keeps its factor within single precision. */
#define DGC_HEAVIEST_FACTOR 6

typedef struct dgc_factors {
    const dgc_csr *csr;
    uint64_t *offsets; /* row u's neighbours of a kind begin at offsets[3u + kind] */
    const uint32_t *neighbours;
    dgc_strength *weights;   /* for each entry; NULL if all edges weigh the same */
    float two_way_weight;    /* what each edge of a pair counts for, from 1/2 to 1 */
    dgc_strength *strengths; /* for each row */
    double total;            /* the weight of all edges, over all ranks */
    double strongest;        /* the highest sum of a row's two strengths */
    double two_way_share;    /* of the edges, by number */
} dgc_factors;

/* `dispersion` is the mean square of the weights at mean 1. Uneven weights tell less than so many
 * edges would, so they are divided by it. The factors live in `pool`, and refer to the CSR. */
bool dgc_make_factors(dgc_pool *pool, const dgc_csr *csr, double dispersion, dgc_factors *factors);

/* Sets F in the factors' weights, and the sizes and volumes. The ghosts' labels must be set. */
bool dgc_measure_factor_flow(dgc_context *ctx, const dgc_factors *factors, const dgc_label *labels,
                             dgc_flow *flow);

static inline const uint64_t *dgc_factor_offsets(const dgc_factors *factors, size_t row) {
    return factors->offsets + DGC_FACTOR_KINDS * row;
}

static inline dgc_strength dgc_unit_weight(const dgc_factors *factors, dgc_factor_kind kind) {
    float pair = factors->two_way_weight;
    return kind == DGC_TWO_WAY ? (dgc_strength){pair, pair}
                               : (dgc_strength){kind == DGC_OUT, kind == DGC_IN};
}

static inline dgc_strength dgc_factor_weight(const dgc_factors *factors, dgc_factor_kind kind,
                                             uint64_t entry) {
    return factors->weights ? factors->weights[entry] : dgc_unit_weight(factors, kind);
}

#endif
