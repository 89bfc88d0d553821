/* One lock around every use of ARPACK, LAPACK and BLAS. ARPACK keeps its state in global variables,
 * and BLAS's number of threads is global too. */
#ifndef DGC_SPECTRAL_EIGEN_BLAS_H
#define DGC_SPECTRAL_EIGEN_BLAS_H

#include "base/memory.h"
#include "spectral/eigen/blas_vendor.h"

#include <complex.h>

/* The held lock, with the caller's thread counts to restore on release. */
typedef struct dgc_blas_lock {
    dgc_blas_threads before;
    int threads; /* that BLAS has meanwhile */
} dgc_blas_lock;

/* Waits for the process-wide lock. BLAS gets threads only for long vectors. */
dgc_blas_lock dgc_blas_acquire(const dgc_context *ctx, size_t vector_length);
void dgc_blas_release(dgc_blas_lock held_lock);

/* OpenBLAS maps large buffers when it first needs them, and hangs if it cannot. The first of these
 * gives the address space that it has yet to map, and the second makes it do so now. */
double dgc_blas_reserve(const dgc_context *ctx, size_t vector_length);
bool dgc_blas_claim_reserve(dgc_context *ctx, size_t vector_length);

/* A zeroed array for BLAS, LAPACK or ARPACK, with padding after it: OpenBLAS's zgemv reads past the
 * end of its vector (its issue 4013). */
static inline double complex *dgc_take_complex(dgc_pool *pool, size_t count) {
    return dgc_take_zero(pool, count + 4, sizeof(double complex));
}

#endif
