#include "spectral/blas.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>

/* Below this, starting threads costs more than they save. */
enum {
    LEAST_THREADED_LENGTH = 8192
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

dgc_blas_turn dgc_blas_begin(const dgc_context *ctx, size_t vector_length) {
    pthread_mutex_lock(&lock);
    dgc_blas_turn turn = {openblas_get_num_threads(), omp_get_max_threads()};
    /* Threaded dot products round differently for each count. And OpenBLAS's pthread build has a
     * pool of its own, which would spin against OpenMP's. */
    bool threaded = !ctx->deterministic && vector_length >= LEAST_THREADED_LENGTH &&
                    openblas_get_parallel() == OPENBLAS_OPENMP;
    openblas_set_num_threads(threaded ? ctx->threads : 1);
    return turn;
}

void dgc_blas_end(dgc_blas_turn turn) {
    openblas_set_num_threads(turn.blas_threads);
    omp_set_num_threads(turn.openmp_threads);
    pthread_mutex_unlock(&lock);
}
