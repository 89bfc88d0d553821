/* A flow matrix by its nonzero entries, both by row and by column, whose clusters can be merged. */
#ifndef DGC_SCORE_SPARSE_FLOW_H
#define DGC_SCORE_SPARSE_FLOW_H

#include "base/memory.h"

typedef struct dgc_flow_entry {
    uint32_t other; /* the cluster at the far end */
    float weight;   /* above 0 */
} dgc_flow_entry;

/* Cluster c has the entries from starts[c] to starts[c + 1], in no order. */
typedef struct dgc_flow_lists {
    size_t *starts;
    dgc_flow_entry *entries;
} dgc_flow_lists;

enum {
    DGC_SENT,
    DGC_RECEIVED,
    DGC_FLOW_SIDES
};

typedef struct dgc_sparse_flow {
    size_t k;
    dgc_flow_lists sides[DGC_FLOW_SIDES];
    double *volumes;
    double *sums; /* scratch, all 0 between calls */
} dgc_sparse_flow;

/* From a dense matrix, scaled so that its largest entry is 1. */
bool dgc_sparse_flow_open(dgc_pool *pool, const double *between, size_t k, dgc_sparse_flow *flow);

/* Adds this share of each cluster's volume to the weight inside it. */
void dgc_sparse_flow_add_inside(dgc_sparse_flow *flow, double share);

/* Merges each cluster c with partners[c], which may be c, into the cluster new_number[c]. The new
 * numbers rise with the lower of each pair. */
void dgc_sparse_flow_merge(dgc_sparse_flow *flow, const uint32_t *partners,
                           const uint32_t *new_number);

#endif
