/* The leading eigenpairs of an operator on the whole graph.
 *
 * Components are solved apart, from the largest down, since one Krylov space cannot see the copies
 * of an eigenvalue that several of them share. Those that cannot improve on the pairs in hand are
 * skipped. Between equal eigenvalues, the larger component's wins. */
#ifndef DGC_SPECTRAL_EIGEN_EIGEN_H
#define DGC_SPECTRAL_EIGEN_EIGEN_H

#include "spectral/eigen/problem.h"

typedef struct dgc_eigenpair {
    double value;
    float complex *vector;          /* of length 1 over all ranks, with an entry for each row */
    const dgc_component *component; /* outside which it is zero */
} dgc_eigenpair;

typedef struct dgc_spectrum {
    dgc_eigenpair *pairs; /* the most wanted first */
    size_t count;
    uint64_t products;
    bool converged;
} dgc_spectrum;

/* The spectrum lives in `pool`. */
bool dgc_solve_eigenpairs(dgc_pool *pool, const dgc_csr *csr, const dgc_components *components,
                          dgc_operator op, const dgc_eigen_request *request,
                          dgc_spectrum *spectrum);

/* Sets a guess for the solve of a similar operator. */
void dgc_blend_eigenvectors(const dgc_context *ctx, const dgc_csr *csr,
                            const dgc_spectrum *spectrum, float complex *guess);

#endif
