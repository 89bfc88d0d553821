/* A Chebyshev filter (Zhou and Saad 2007): a Chebyshev polynomial of the operator, applied to a
 * vector by the three-term recurrence. It is at most 1 on a given interval of eigenvalues, and
 * grows outside it faster than any other such polynomial of its degree. */
#ifndef DGC_SPECTRAL_EIGEN_CHEBYSHEV_H
#define DGC_SPECTRAL_EIGEN_CHEBYSHEV_H

#include "spectral/eigen/problem.h"

typedef struct dgc_filter {
    double bottom; /* the interval; if it is empty, an estimate of the spectrum's bulk is used */
    double top;
    uint64_t most_products;
    double most_growth; /* ends it once the vector is so many times as long as at first */
    /* The outcome. */
    uint64_t products;
    bool grew;
} dgc_filter;

bool dgc_filter_vector(dgc_context *ctx, const dgc_problem *problem, dgc_filter *filter,
                       double complex *vector);

#endif
