#include "spectral/eigen/dense.h"

#include "spectral/eigen/blas_routines.h"
#include "spectral/eigen/long_call.h"

enum {
    COLUMNS_A_LOOK = 64 /* for a stop */
};

/* Where this rank's rows start among the component's. */
static bool find_offset(dgc_pool *pool, const dgc_component *component, size_t *offset) {
    int ranks = dgc_team_size(pool->ctx);
    uint32_t *counts = dgc_take(pool, (size_t)ranks, sizeof *counts);
    if (!counts || !dgc_team_gather(pool->ctx, &component->row_count, sizeof *counts, counts)) {
        return false;
    }
    *offset = 0;
    for (int rank = 0; rank < dgc_team_rank(pool->ctx); rank++) {
        *offset += counts[rank];
    }
    return true;
}

/* Applies the operator to each unit vector. Every rank ends with the whole matrix. */
static bool assemble(dgc_pool *pool, const dgc_problem *problem, size_t offset,
                     double complex *matrix) {
    size_t n = problem->component->total_rows;
    double complex *unit = dgc_take_complex(pool, n);
    bool ok = unit != NULL;
    for (size_t j = 0; ok && j < n; j++) {
        unit[j] = 1;
        dgc_apply call = {problem->component, true, unit + offset, matrix + j * n + offset};
        ok = (j % COLUMNS_A_LOOK > 0 || j == 0 || dgc_keep_going(pool->ctx)) &&
             problem->op.apply(pool->ctx, problem->op.self, &call);
        unit[j] = 0;
    }
    return ok && dgc_team_sum(pool->ctx, (double *)matrix, 2 * n * n);
}

/* zheevd's arguments. */
typedef struct decomposition {
    int n, work_size, real_size, integer_size, info;
    double complex *matrix, *work;
    double *values, *reals;
    int *integers;
} decomposition;

static void call_lapack(void *arguments) {
    decomposition *d = arguments;
    zheevd_("V", "L", &d->n, d->matrix, &d->n, d->values, d->work, &d->work_size, d->reals,
            &d->real_size, d->integers, &d->integer_size, &d->info, 1, 1);
}

static bool decompose(dgc_pool *pool, size_t n, double complex *matrix, double *values) {
    decomposition d = {(int)n, (int)(n * n + 64 * n), (int)(2 * n * n + 5 * n + 1),
                       (int)(5 * n + 3), .matrix = matrix};
    d.values = values;
    d.work = dgc_take_complex(pool, (size_t)d.work_size);
    d.reals = dgc_take(pool, (size_t)d.real_size, sizeof *d.reals);
    d.integers = dgc_take(pool, (size_t)d.integer_size, sizeof *d.integers);
    if (!pool->ok) {
        return false;
    }
    dgc_blas_lock held_lock = dgc_blas_acquire(pool->ctx, n);
    bool ok = dgc_await_long_call(pool->ctx) &&
              dgc_make_long_call(pool->ctx,
                                 (dgc_long_call){call_lapack, &d, sizeof d, n, {pool}, held_lock});
    dgc_blas_release(held_lock);
    return ok && (d.info == 0 || dgc_fail(pool->ctx, DGC_ERROR_NUMERIC,
                                          "LAPACK's zheevd failed with code %d", d.info));
}

bool dgc_solve_densely(dgc_pool *pool, const dgc_problem *problem, dgc_solution *solution) {
    size_t n = problem->component->total_rows;
    size_t offset = 0;
    /* zgemv's stray read is one stride past the end, and LAPACK passes it rows of the matrix. */
    double complex *matrix = dgc_take_complex(pool, n * (n + 1));
    double *values = dgc_take(pool, n, sizeof *values);
    if (!pool->ok || !find_offset(pool, problem->component, &offset) ||
        !assemble(pool, problem, offset, matrix) || !decompose(pool, n, matrix, values)) {
        return false;
    }
    *solution = (dgc_solution){n, values, matrix + offset, n, n, .converged = true};
    return true;
}
