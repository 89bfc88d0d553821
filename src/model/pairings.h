/* The pairs of clusters that are worth weighing for a merge, and what F says of each. */
#ifndef DGC_MODEL_PAIRINGS_H
#define DGC_MODEL_PAIRINGS_H

#include "model/sparse_flow.h"

#include <math.h>

typedef struct dgc_pairing {
    dgc_label first; /* the lower */
    dgc_label second;
    double insides[2]; /* the weight inside each */
    double across;     /* and between the two, both ways */
    double saved;      /* what the sum of x log x over F gains by the merge */
    /* The caller sets these two. */
    double loss;
    double cost; /* by which they are ordered */
} dgc_pairing;

/* What a sum of x log x gains when two of its terms are pooled. */
static inline double dgc_pooling_gain(double x, double y) {
    return x > 0 && y > 0 ? x * log(1 + y / x) + y * log(1 + x / y) : 0;
}

/* Lists pairs in the pool: all of them if k is small, and otherwise a few for each cluster, among
 * which a third of the clusters can always find partners. It takes a few passes over F's nonzeros.
 */
dgc_pairing *dgc_list_pairings(dgc_pool *pool, const dgc_sparse_flow *flow, size_t *count);

/* The k - 1 pairs that have the last cluster. */
dgc_pairing *dgc_pair_with_last(dgc_pool *pool, const dgc_sparse_flow *flow);

/* By rising cost. */
void dgc_sort_pairings(dgc_pairing *pairings, size_t count);

#endif
