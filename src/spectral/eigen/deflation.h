/* Looks for eigenvalues beside those already found, such as more copies of a repeated one. */
#ifndef DGC_SPECTRAL_EIGEN_DEFLATION_H
#define DGC_SPECTRAL_EIGEN_DEFLATION_H

#include "spectral/eigen/problem.h"

typedef struct dgc_deflation {
    const dgc_problem *problem;
    const float complex **found; /* orthonormal, with an entry for each of the rank's rows */
    size_t count;
    double complex *overlaps; /* workspace for `count` values */
} dgc_deflation;

/* The problem's operator, followed by the projection away from the found vectors. */
dgc_operator dgc_deflated_operator(const dgc_deflation *deflation);

typedef struct dgc_probe {
    double weakest_found;  /* the priority of the weakest eigenvalue so far */
    double target;         /* the lowest priority at which a missed copy must be detected */
    size_t stronger_count; /* how many of the found vectors the filter would amplify */
    uint64_t most_products;
    dgc_random random;
    /* The outcome. */
    uint64_t products;
    bool grew;
} dgc_probe;

/* The filter's interval reaches this share of the way from `weakest_found` to `target`, since true
 * eigenvalues lie a little above the Ritz value that was found. It is a chosen margin. */
#define DGC_PROBE_MARGIN 0.2

/* Puts noise through a Chebyshev polynomial of the deflated operator that is at most 1 on the
 * unwanted eigenvalues. If the noise grows, a wanted one is left, and `vector` is rich in it. */
bool dgc_probe_deflated(dgc_context *ctx, const dgc_deflation *deflation, dgc_probe *probe,
                        double complex *vector);

#endif
