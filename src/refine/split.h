/* Halves each cluster. */
#ifndef DGC_REFINE_SPLIT_H
#define DGC_REFINE_SPLIT_H

#include "graph/flow.h"

/* Label c becomes c or k + c, and the flow is left as it was. A half may be empty.
 *
 * A cluster whose rows link differently is cut by that (see profile.h). Two groups that differ only
 * in keeping to themselves show no such feature, so any other cluster starts from random halves,
 * and each pass is a step of power iteration on the edges inside it. */
bool dgc_split_clusters(dgc_context *ctx, const dgc_csr *csr, bool tied, int passes,
                        dgc_random random, const dgc_clustering *clustering);

#endif
