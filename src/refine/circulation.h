/* Finds clusters whose edges go round inside them. The parts of such a cluster send and receive
 * alike and are no denser than the whole, so no halving shows them. */
#ifndef DGC_REFINE_CIRCULATION_H
#define DGC_REFINE_CIRCULATION_H

#include "graph/flow.h"

/* Cuts each cluster whose inner flow stands out of the noise into thirds, by the phase of the
 * leading vector of W - W^T inside it. The new labels follow the old, and `new_k` counts all: at
 * most three times as many. The flow is left as it was. */
bool dgc_split_by_circulation(dgc_context *ctx, const dgc_csr *csr, dgc_random random,
                              const dgc_clustering *clustering, size_t *new_k);

#endif
