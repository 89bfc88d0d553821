/* A flow matrix by its nonzero entries, both by row and by column, whose clusters can be merged. */
#ifndef DGC_MODEL_SPARSE_FLOW_H
#define DGC_MODEL_SPARSE_FLOW_H

#include "graph/flow.h"

typedef struct __attribute__((packed)) dgc_flow_entry {
    double weight;   /* above 0 */
    dgc_label other; /* the cluster at the far end */
} dgc_flow_entry;

/* Cluster c has the entries from starts[c] to starts[c + 1], in no order. */
typedef struct dgc_flow_lists {
    size_t *starts;
    dgc_flow_entry *entries;
    double *totals; /* for each cluster */
} dgc_flow_lists;

enum {
    DGC_SENT,
    DGC_RECEIVED,
    DGC_FLOW_SIDES
};

typedef struct dgc_sparse_flow {
    size_t k;
    dgc_flow_lists sides[DGC_FLOW_SIDES];
    double *sums;    /* scratch, all 0 between calls */
    uint32_t *chain; /* scratch */
} dgc_sparse_flow;

/* From the entries of a dense matrix that are above `least`, in units of `unit`. */
bool dgc_sparse_flow_open(dgc_pool *pool, const double *between, size_t k, double least,
                          double unit, dgc_sparse_flow *flow);

static inline double dgc_sparse_volume(const dgc_sparse_flow *flow, size_t cluster) {
    return flow->sides[DGC_SENT].totals[cluster] + flow->sides[DGC_RECEIVED].totals[cluster];
}

/* So many nonzeros that a pass over them takes milliseconds. */
static inline bool dgc_is_crowded(const dgc_sparse_flow *flow) {
    return flow->sides[DGC_SENT].starts[flow->k] > 1 << 18;
}

/* Adds this share of each cluster's volume to the weight inside it. */
void dgc_sparse_flow_add_inside(dgc_sparse_flow *flow, double share);

/* Merges each cluster c into new_label[c], one of k. */
void dgc_sparse_flow_merge(dgc_sparse_flow *flow, const dgc_label *new_label, size_t k);

#endif
