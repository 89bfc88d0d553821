/* Refinement by a degree-corrected block model, in the mean field: each vertex holds a probability
 * for each cluster, and sweeps update those and the rates in turn. */
#ifndef DGC_REFINE_MEAN_FIELD_H
#define DGC_REFINE_MEAN_FIELD_H

#include "score/goal.h"

typedef struct dgc_refinement {
    int most_sweeps;
    double converged;       /* ends once a sweep moves less than this probability a vertex */
    const dgc_meta *family; /* ties the rates to its member that fits the start; or NULL */
    /* Unless 0, the clusters are about to be merged down to so many. The sweeps then end once it is
     * plain which to merge, and the flow is left as the beliefs expect it: by that of the labels,
     * two halves of one cluster would seem to differ, since each has the noise that suits it. */
    size_t merge_to;
} dgc_refinement;

/* Starts from the clustering and replaces it. Clusters may come out empty.
 * A sweep costs O(mk + nk^2). */
bool dgc_refine_blocks(dgc_context *ctx, const dgc_csr *csr, const dgc_refinement *how,
                       dgc_clustering *clustering);

#endif
