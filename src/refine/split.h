/* Halves each cluster. */
#ifndef DGC_REFINE_SPLIT_H
#define DGC_REFINE_SPLIT_H

#include "graph/flow.h"

/* Cluster c becomes c and k + c, so the clustering needs room for 2k. A half may be empty.
 *
 * With no passes the halves are random. The block model then finds for itself two groups whose
 * edges go to different clusters, but not two that differ only in keeping to themselves. So each
 * pass is a step of power iteration on the edges inside the cluster, which finds those. */
bool dgc_split_clusters(dgc_context *ctx, const dgc_csr *csr, int passes, dgc_random random,
                        dgc_clustering *clustering);

#endif
