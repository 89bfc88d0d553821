/* One component's eigenproblem, as the dense solver and ARPACK take it. */
#ifndef DGC_SPECTRAL_EIGEN_PROBLEM_H
#define DGC_SPECTRAL_EIGEN_PROBLEM_H

#include "base/random.h"
#include "spectral/eigen/basis.h"
#include "spectral/operator.h"

#include <math.h>

typedef struct dgc_eigen_request {
    size_t count;
    bool by_value;    /* the largest eigenvalues, not those of largest magnitude */
    double tolerance; /* on |Ax - λx| / |λ| */
    /* A Krylov space holds one copy of a repeated eigenvalue. This asks to look for the others. */
    bool find_copies;
    dgc_random random;
    const float complex *guess; /* NULL, or for each row, a vector near the wanted ones' span */
} dgc_eigen_request;

typedef struct dgc_problem {
    const dgc_csr *csr;
    const dgc_component *component;
    dgc_operator op;
    dgc_eigen_request request;
} dgc_problem;

/* Orthonormal eigenvectors on one component, in no order. */
typedef struct dgc_solution {
    size_t count;
    double *values;
    double complex *vectors; /* vector j starts at j * stride */
    size_t stride;
    uint64_t products;
    bool converged;
    /* If not empty, this holds the vectors, and `vectors` is a buffer for one of them. */
    dgc_basis basis;
} dgc_solution;

/* Valid until the next call. */
const double complex *dgc_solution_vector(const dgc_context *ctx, const dgc_solution *solution,
                                          size_t index);

/* For a product that is not finite. Returns false. */
bool dgc_fail_by_overflow(dgc_context *ctx);

/* The key by which eigenvalues are chosen: the higher, the more wanted. */
static inline double dgc_eigen_priority(const dgc_eigen_request *request, double value) {
    return request->by_value ? value : fabs(value);
}

/* The tolerance, for comparing with a threshold. Rounding it to a float makes a computed one such
 * as 0.05 * 0.4, which is just above 0.02 as a double, equal to the number that it stands for. */
static inline float dgc_nominal_tolerance(const dgc_eigen_request *request) {
    return (float)request->tolerance;
}

/* Whether to solve in double precision. Single precision leaves residuals near 1e-7, so this limit
 * keeps a wide margin. */
static inline bool dgc_needs_precision(const dgc_eigen_request *request) {
    return dgc_nominal_tolerance(request) < 5e-5F;
}

/* Fills this rank's part of a vector on the component with noise. */
void dgc_random_vector(const dgc_context *ctx, const dgc_problem *problem, dgc_random random,
                       double complex *vector);

/* The squared norm of such a vector, over all ranks. */
bool dgc_squared_norm(dgc_context *ctx, const dgc_problem *problem, const double complex *vector,
                      double *squared_norm);

#endif
