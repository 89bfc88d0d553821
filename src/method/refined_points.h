/* The refined method's embeddings, in `pool`. They differ from the paper's in four ways: degrees
 * are regularised, there is no factor U to carry the last clustering into k-means, each vector
 * counts by how far it stands out of the noise, and rows have length 1. */
#ifndef DGC_METHOD_REFINED_POINTS_H
#define DGC_METHOD_REFINED_POINTS_H

#include "method/solve.h"

/* The eigenvectors to solve for. ARPACK's cost grows as their square, and with many clusters a part
 * of them is enough for split and merge to find the rest. */
size_t dgc_refined_vectors(size_t k);

/* Density (W + W^T) and direction (CLSZ's matrix) side by side, for about k clusters. */
bool dgc_embed_for_start(dgc_run *run, dgc_pool *pool, size_t k, dgc_points *points);

/* M^S, or M_P^S under δ_P. */
bool dgc_embed_by_clustering(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                             dgc_points *points);

#endif
