/* Short stand-ins for ARPACK's vectors.
 *
 * ARPACK's own passes over its vectors are partly serial, and on a sparse graph they cost more than
 * the products. But it only ever combines vectors that the operator gave it, and takes their inner
 * products. So it may as well be given their coordinates in an orthonormal basis, and it takes the
 * very same steps. The frame keeps that basis, with a short twin for each of its vectors. */
#ifndef DGC_SPECTRAL_EIGEN_KRYLOV_COORDINATES_H
#define DGC_SPECTRAL_EIGEN_KRYLOV_COORDINATES_H

#include "spectral/eigen/basis.h"
#include "spectral/eigen/problem.h"

typedef struct dgc_frame {
    dgc_context *ctx;
    const dgc_problem *problem;
    size_t length; /* of a short vector */
    /* Every rank holds a copy of each short vector, times this, so that PARPACK's sums are right.
     */
    double share;
    dgc_basis basis;
    double complex *twins;  /* orthonormal */
    double complex *newest; /* the basis's last vector, written out; at first, the start */
    double complex *coordinates;
    double product_length; /* of the last one */
    uint64_t refills;
} dgc_frame;

/* For an Arnoldi run of `ncv` vectors, in `pool`. Its start goes into `newest`. */
bool dgc_frame_open(dgc_pool *pool, const dgc_problem *problem, size_t ncv, dgc_frame *frame);

/* Takes the start in, and gives its stand-in. */
bool dgc_frame_start(dgc_frame *frame, double complex *start);

/* Gives a stand-in that is orthogonal to all that the operator has been applied to. */
void dgc_frame_fresh(const dgc_frame *frame, double complex *y);

/* y = A x, for a column x of `held`. The columns before it are all else that ARPACK still holds. */
bool dgc_frame_apply(dgc_frame *frame, const double complex *held, const double complex *x,
                     double complex *y);

/* Makes the basis the vectors that `count` orthonormal columns stand for. */
bool dgc_frame_keep(dgc_frame *frame, const double complex *held, size_t count);

#endif
