/* Looks in each cluster for two groups that link differently. A row's connection profile is the
 * share of its weight that goes to each cluster, and the share that comes from each. Within one
 * true cluster, each of these features varies only by chance. */
#ifndef DGC_REFINE_PROFILE_H
#define DGC_REFINE_PROFILE_H

#include "graph/flow.h"

/* Sets each row's side to 1 or -1, as it has more or less than its cluster of the feature that
 * varies most there, or to 0 if none varies beyond chance. Unless degrees are
 * `tied`, a share is of the row's out-degree or in-degree alone. O(m + k^2). */
bool dgc_split_by_profile(dgc_context *ctx, const dgc_csr *csr, const dgc_clustering *clustering,
                          bool tied, int8_t *sides);

#endif
