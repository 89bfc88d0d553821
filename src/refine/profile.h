/* Looks in each cluster for two groups that link differently. A row's traits are the shares of its
 * weight that go to each cluster and that come from each, its own included. In one true cluster
 * they vary only by chance. */
#ifndef DGC_REFINE_PROFILE_H
#define DGC_REFINE_PROFILE_H

#include "graph/flow.h"

/* Sets each row's side to 1 or -1, as it has more or less than its cluster of the trait that varies
 * most there, or to 0 if none varies beyond chance. O(m + nk). */
bool dgc_side_by_traits(dgc_context *ctx, const dgc_csr *csr, const dgc_clustering *clustering,
                        int8_t *sides);

#endif
