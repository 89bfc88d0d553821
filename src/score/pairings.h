/* The pairs of clusters that the linkage weighs in one round, and what merging each would cost. */
#ifndef DGC_SCORE_PAIRINGS_H
#define DGC_SCORE_PAIRINGS_H

#include "score/sparse_flow.h"

typedef struct dgc_pairing {
    uint32_t first, second;
    double loss; /* of the score `fit`, without its prior */
    double cost; /* by which the merges are ordered */
} dgc_pairing;

/* Lists pairs in the pool, the cheapest first. They are all pairs if k is small, and otherwise a
 * few for each cluster, among which a third of the clusters can always find partners. */
dgc_pairing *dgc_list_pairings(dgc_pool *pool, const dgc_sparse_flow *flow, size_t *count);

#endif
