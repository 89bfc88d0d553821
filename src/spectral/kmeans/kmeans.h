/* k-means by Lloyd's algorithm (1982), from k-means++ starts. */
#ifndef DGC_SPECTRAL_KMEANS_KMEANS_H
#define DGC_SPECTRAL_KMEANS_KMEANS_H

#include "graph/flow.h"
#include "spectral/kmeans/points.h"

typedef struct dgc_kmeans_request {
    size_t k;
    int starts; /* of k-means++; the one that ends with the least sum of squares wins */
    /* If above 1, the starts run on one in so many points, and all points are assigned at the end.
     */
    size_t sample_step;
    dgc_random random;
    int most_passes; /* for a start; 0 lets it converge */
    const dgc_clustering
        *from; /* NULL, or up to k clusters whose centroids are the first centres */
} dgc_kmeans_request;

/* Labels each point. No cluster is left empty, even if points coincide, so there must be at least
 * k points over all ranks. */
bool dgc_kmeans(dgc_context *ctx, const dgc_points *points, const dgc_kmeans_request *request,
                dgc_label *labels);

#endif
