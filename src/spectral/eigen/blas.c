#include "spectral/eigen/blas.h"

#include "spectral/eigen/blas_routines.h"

#include <pthread.h>

/* A round figure for the vector length below which starting threads costs more than they save. */
enum {
    MIN_THREADED_LENGTH = 8192
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int buffers_claimed;

/* Threaded dot products round differently for each count. And a BLAS with a pool of its own, such
 * as OpenBLAS's pthread build, would spin against OpenMP's. */
static int threads_for(const dgc_context *ctx, size_t vector_length) {
    bool threaded =
        !ctx->deterministic && vector_length >= MIN_THREADED_LENGTH && dgc_blas_shares_threads();
    return threaded ? ctx->threads : 1;
}

dgc_blas_lock dgc_blas_acquire(const dgc_context *ctx, size_t vector_length) {
    pthread_mutex_lock(&lock);
    int threads = threads_for(ctx, vector_length);
    return (dgc_blas_lock){dgc_blas_set_threads(threads), threads};
}

void dgc_blas_release(dgc_blas_lock held_lock) {
    dgc_blas_restore_threads(held_lock.before);
    pthread_mutex_unlock(&lock);
}

/* OpenBLAS needs a buffer for each thread, and one for the caller. Its OpenMP build maps the
 * buffers of its default threads as it is loaded, and reuses them while it runs fewer threads. */
double dgc_blas_reserve(const dgc_context *ctx, size_t vector_length) {
    const double buffer = 129 << 20;
    pthread_mutex_lock(&lock);
    int openblas_threads = dgc_openblas_threads();
    int loaded = dgc_blas_shares_threads() ? openblas_threads : 1;
    int held = loaded > buffers_claimed ? loaded : buffers_claimed;
    int wanted = openblas_threads > 0 ? threads_for(ctx, vector_length) + 1 : 0;
    pthread_mutex_unlock(&lock);
    return wanted > held ? buffer * (wanted - held) : 0;
}

bool dgc_blas_claim_reserve(dgc_context *ctx, size_t vector_length) {
    const int rows = 1024; /* too many for it to work on the stack */
    const int single = 1;
    const double complex one = 1;
    dgc_pool pool = dgc_pool_open(ctx);
    double complex *x = dgc_take_complex(&pool, rows);
    double complex *y = dgc_take_complex(&pool, rows);
    if (pool.ok) {
        dgc_blas_lock held_lock = dgc_blas_acquire(ctx, vector_length);
        zgemv_("N", &rows, &single, &one, x, &rows, x, &single, &one, y, &single, 1);
        int taken = threads_for(ctx, vector_length) + 1;
        buffers_claimed = taken > buffers_claimed ? taken : buffers_claimed;
        dgc_blas_release(held_lock);
    }
    dgc_pool_close(&pool);
    return pool.ok;
}
