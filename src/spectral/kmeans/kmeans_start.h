/* Greedy k-means++ seeding (Arthur and Vassilvitskii 2007). */
#ifndef DGC_SPECTRAL_KMEANS_KMEANS_START_H
#define DGC_SPECTRAL_KMEANS_KMEANS_START_H

#include "base/random.h"
#include "spectral/kmeans/points.h"

/* Picks points as the centres from `given` to k. For each, it draws a few in proportion to their
 * squared distance from the centres so far, and keeps the one that lowers the sum of those most. */
bool dgc_choose_centres(dgc_context *ctx, const dgc_points *points, size_t given, size_t k,
                        dgc_random random, float *centres);

#endif
