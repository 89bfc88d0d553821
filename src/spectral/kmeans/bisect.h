/* Bisecting k-means (Steinbach, Karypis and Kumar 2000), for many clusters. A point is compared
 * with two centres in each of about log k levels, where plain Lloyd compares it with all k. */
#ifndef DGC_SPECTRAL_KMEANS_BISECT_H
#define DGC_SPECTRAL_KMEANS_BISECT_H

#include "graph/flow.h"
#include "spectral/kmeans/points.h"

/* Halves the clusters with the most scatter, by Lloyd's algorithm, until the labels' `given`
 * clusters have become k. Where points coincide, a new cluster may be empty. */
bool dgc_bisect_clusters(dgc_context *ctx, const dgc_points *points, size_t given, size_t k,
                         dgc_random random, dgc_label *labels);

#endif
