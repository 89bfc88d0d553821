/* For each vertex, the move that would lower the objective most if no other vertex moved. */
#ifndef DGC_REFINE_PROPOSALS_H
#define DGC_REFINE_PROPOSALS_H

#include "score/goal.h"

typedef struct dgc_proposals {
    /* With none of these clusters, only gains are proposed. Otherwise each row is dealt one of
     * them, and proposes to move there at any price. */
    const dgc_label *needy;
    size_t needy_count;
    /* For each cluster, the largest degree that may leave it. Its last vertex never does. */
    const double *allowances;

    dgc_label *targets; /* for each row */
    uint64_t *keys;     /* for each row, by gain over degree (see quota.h); 0 for no proposal */
    double *volumes;    /* for each cluster, the volume that proposes to leave */
    uint64_t top_key;   /* over all ranks */
} dgc_proposals;

/* Up to 16 clusters, every move is priced exactly. Beyond, a vertex weighs the few clusters that
 * its neighbours vote for, and the price is exact in the pairs where it has edges: O(m + k^2). */
bool dgc_propose_moves(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                       const dgc_clustering *clustering, dgc_proposals *proposals);

#endif
