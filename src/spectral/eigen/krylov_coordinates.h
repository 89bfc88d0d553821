/* Lets ARPACK work on coordinates in the Krylov basis, and not on the long vectors themselves.
 *
 * ARPACK's own passes over its vectors are partly serial, and on a sparse graph they cost more than
 * the products. But it only ever combines vectors that the operator gave it, and takes their inner
 * products. So it may as well be given their coordinates in an orthonormal basis, and it takes the
 * very same steps. This module keeps that basis. Each of its vectors has an image, a unit vector of
 * ncv + 1 coordinates, and the images are orthonormal, so the map preserves inner products. */
#ifndef DGC_SPECTRAL_EIGEN_KRYLOV_COORDINATES_H
#define DGC_SPECTRAL_EIGEN_KRYLOV_COORDINATES_H

#include "spectral/eigen/basis.h"
#include "spectral/eigen/problem.h"

typedef struct dgc_krylov {
    dgc_context *ctx;
    const dgc_problem *problem;
    size_t length; /* of a coordinate vector */
    /* 1 / sqrt(ranks). Every rank holds each coordinate vector times this, so that PARPACK's inner
     * products, which it sums over the ranks, come out right. */
    double rank_scale;
    dgc_basis basis;
    double complex *images; /* orthonormal */
    double complex *newest; /* the basis's last vector in double precision */
    double complex *coordinates;
    double product_length; /* the norm of the last product */
    uint64_t random_directions;
} dgc_krylov;

/* Allocates for an Arnoldi run of `ncv` vectors. The caller then writes the start vector to
 * `newest`. */
bool dgc_krylov_open(dgc_pool *pool, const dgc_problem *problem, size_t ncv, dgc_krylov *krylov);

/* Makes `newest` the first basis vector, and writes its coordinates to `start`. */
bool dgc_krylov_start(dgc_krylov *krylov, double complex *start);

/* Writes the coordinates of a vector that is orthogonal to every vector multiplied so far. */
void dgc_krylov_new_direction(const dgc_krylov *krylov, double complex *y);

/* Finds x among the columns of `arpack_basis`, which is ARPACK's array V. ARPACK stores each vector
 * there before it asks for its product, but does not document that. Returns false if it did not. */
bool dgc_krylov_find_column(const dgc_krylov *krylov, const double complex *arpack_basis,
                            const double complex *x, size_t *column);

/* y = A x, in coordinates, for the x at that column. The columns before it are the other vectors
 * that ARPACK holds. */
bool dgc_krylov_apply(dgc_krylov *krylov, const double complex *arpack_basis, size_t column,
                      const double complex *x, double complex *y);

/* Replaces the basis by the vectors whose coordinates are the first `count` columns of
 * `arpack_basis`, which are orthonormal. */
bool dgc_krylov_recombine(dgc_krylov *krylov, const double complex *arpack_basis, size_t count);

#endif
