/* Merges clusters greedily, each time the two whose union loses the least fit. It needs F alone. */
#ifndef DGC_REFINE_MERGE_H
#define DGC_REFINE_MERGE_H

#include "graph/flow.h"

typedef struct dgc_merge {
    dgc_label kept;
    dgc_label absorbed;
    double loss; /* of fit, in the CSR's units of weight */
} dgc_merge;

/* Lists the first `count` merges, in O(k^3). */
bool dgc_plan_merges(dgc_context *ctx, const dgc_flow *flow, size_t count, dgc_merge *merges);

/* Merges down to k clusters. */
bool dgc_merge_clusters(dgc_context *ctx, const dgc_csr *csr, size_t k, dgc_clustering *clustering);

#endif
