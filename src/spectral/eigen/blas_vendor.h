/* The thread counts of whichever BLAS is loaded. That is found out at run time, since a system may
 * put any of them behind libblas.so. The caller holds the lock of blas.h. */
#ifndef DGC_SPECTRAL_EIGEN_BLAS_VENDOR_H
#define DGC_SPECTRAL_EIGEN_BLAS_VENDOR_H

#include <stdbool.h>
#include <stdint.h>

typedef struct dgc_blas_threads {
    int openmp;
    int openblas;
    int flexiblas;
    int mkl;
    int64_t blis;
} dgc_blas_threads;

/* Sets every count, and returns what dgc_blas_restore_threads needs to undo that. */
dgc_blas_threads dgc_blas_set_threads(int threads);
void dgc_blas_restore_threads(dgc_blas_threads before);

/* For a new thread, after dgc_blas_set_threads: sets those counts that each thread has for itself.
 */
void dgc_blas_adopt_thread(int threads);

/* Whether BLAS is known to run on OpenMP's threads, and not on a pool of its own. */
bool dgc_blas_shares_threads(void);

/* OpenBLAS's own thread count, or 0 if it is not loaded. */
int dgc_openblas_threads(void);

#endif
