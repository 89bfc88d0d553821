#include "spectral/eigen/dense.h"

#include "spectral/eigen/blas.h"
#include "spectral/eigen/blas_routines.h"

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
        ok = problem->op.apply(pool->ctx, problem->op.self, &call);
        unit[j] = 0;
    }
    return ok && dgc_team_sum(pool->ctx, (double *)matrix, 2 * n * n);
}

static bool decompose(dgc_pool *pool, size_t n, double complex *matrix, double *values) {
    size_t work_size = n * n + 64 * n;
    size_t real_size = 2 * n * n + 5 * n + 1;
    size_t integer_size = 5 * n + 3;
    double complex *work = dgc_take_complex(pool, work_size);
    double *reals = dgc_take(pool, real_size, sizeof *reals);
    int *integers = dgc_take(pool, integer_size, sizeof *integers);
    if (!pool->ok) {
        return false;
    }
    dgc_blas_lock held_lock = dgc_blas_acquire(pool->ctx, n);
    int info = 0;
    zheevd_("V", "L", &(int){(int)n}, matrix, &(int){(int)n}, values, work, &(int){(int)work_size},
            reals, &(int){(int)real_size}, integers, &(int){(int)integer_size}, &info, 1, 1);
    dgc_blas_release(held_lock);
    return info == 0 ||
           dgc_fail(pool->ctx, DGC_ERROR_NUMERIC, "LAPACK's zheevd failed with code %d", info);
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
