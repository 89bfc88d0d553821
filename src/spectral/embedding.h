/* From eigenvectors to the points that k-means sees. */
#ifndef DGC_SPECTRAL_EMBEDDING_H
#define DGC_SPECTRAL_EMBEDDING_H

#include "graph/flow.h"
#include "spectral/eigen/eigen.h"
#include "spectral/kmeans/points.h"

typedef struct dgc_embedding {
    const dgc_spectrum *spectrum;
    size_t first_dimension;        /* the real parts go from here, and then the imaginary parts */
    const double *row_scale;       /* or NULL */
    const dgc_clustering *rotated; /* or NULL; multiplies each row by ω^c(u) */
    const double *vector_scale;    /* or NULL */
} dgc_embedding;

/* Fills 2 * spectrum->count of the points' dimensions. */
void dgc_embed(const dgc_context *ctx, const dgc_embedding *embedding, const dgc_points *points);

#endif
