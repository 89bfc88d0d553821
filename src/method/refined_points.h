/* The refined method's embeddings, in `pool`. They differ from the paper's in four ways: degrees
 * are regularised, there is no factor U to carry the last clustering into k-means, each vector
 * counts by how far it stands out of the noise, and rows have length 1. */
#ifndef DGC_METHOD_REFINED_POINTS_H
#define DGC_METHOD_REFINED_POINTS_H

#include "method/solve.h"

/* The eigenvectors to solve for. ARPACK's cost grows as their square, and with many clusters a part
 * of them is enough for split and merge to find the rest. */
size_t dgc_refined_vectors(size_t k);

/* The eigenvectors of density (W + W^T) and then those of direction (CLSZ's matrix). */
typedef struct dgc_start_points {
    dgc_points both; /* with rows of any length */
    size_t density_dimensions;
    bool reaches_noise; /* some vectors lie in it, so a tighter solve may find more */
    bool is_rich;       /* even the last vector of density stands out of it */
    bool leaves_noise;  /* some stand out of it, besides the one that only follows the degrees */
} dgc_start_points;

/* How many vectors of each operator a start for about k clusters takes. */
size_t dgc_density_vectors(size_t k, bool tight);
size_t dgc_direction_vectors(size_t k, bool tight, bool lopsided);

bool dgc_embed_for_start(dgc_run *run, dgc_pool *pool, size_t k, bool tight,
                         dgc_start_points *start);

typedef enum dgc_view {
    DGC_VIEW_BOTH,
    DGC_VIEW_DIRECTION,
    DGC_VIEW_DENSITY,
    DGC_VIEWS
} dgc_view;

/* Some of those coordinates, in `pool`, with rows of length 1. */
dgc_points dgc_view_of(dgc_pool *pool, const dgc_start_points *start, dgc_view view);

/* M^S, or M_P^S under δ_P. The solve starts from the clusters' own indicator vectors. */
bool dgc_embed_by_clustering(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                             dgc_points *points);

#endif
