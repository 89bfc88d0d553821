/* LAPACK and ARPACK cannot be interrupted, and one call on a dense matrix of order n takes n^3
 * steps. So a long call gets a thread of its own, and a run that is stopped leaves it behind. It
 * then frees its memory when it ends. Later solves, and the exit of the process, wait for that. */
#ifndef DGC_SPECTRAL_EIGEN_LONG_CALL_H
#define DGC_SPECTRAL_EIGEN_LONG_CALL_H

#include "spectral/eigen/blas.h"

typedef struct dgc_long_call {
    void (*run)(void *arguments);
    void *arguments; /* `run` gets a copy, which is copied back */
    size_t bytes;
    size_t order;       /* of its dense matrices */
    dgc_pool *pools[2]; /* hold all that the arguments point to; the second may be NULL */
    dgc_blas_lock lock; /* which is held */
} dgc_long_call;

/* If it is stopped, the pools are left empty. The ranks of a team make their calls together. */
bool dgc_make_long_call(dgc_context *ctx, dgc_long_call call);

/* Waits for a call that was left behind on any rank. Use it after taking the lock. */
bool dgc_await_long_call(dgc_context *ctx);

/* These two concern this process alone, and no stop ends the wait. */
bool dgc_has_left_a_call(void);
void dgc_outlast_left_call(void);

#endif
