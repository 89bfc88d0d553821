/* For each vertex, the move that would lower the objective most if no other vertex moved. */
#ifndef DGC_REFINE_PROPOSALS_H
#define DGC_REFINE_PROPOSALS_H

#include "score/goal.h"

#define DGC_ANY_TARGET SIZE_MAX

typedef struct dgc_proposals {
    /* DGC_ANY_TARGET asks for gains only. With a cluster here, the move there is proposed at any
     * price. */
    size_t target;
    /* For each cluster, the largest degree that may leave it. Its last vertex never does. */
    const double *allowances;

    dgc_label *targets; /* for each row */
    uint64_t *keys;     /* for each row, by gain over degree (see quota.h); 0 for no proposal */
    double *volumes;    /* for each cluster, the volume that proposes to leave */
    uint64_t top_key;   /* over all ranks */
} dgc_proposals;

/* O(m + nk^2), or O(m + nk) for one target. */
bool dgc_propose_moves(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                       const dgc_clustering *clustering, dgc_proposals *proposals);

#endif
