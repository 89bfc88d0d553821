#include "spectral/eigen/problem.h"

#include "spectral/spmv/kernels.h"

const double complex *dgc_solution_vector(const dgc_context *ctx, const dgc_solution *solution,
                                          size_t index) {
    if (solution->basis.count == 0) {
        return solution->vectors + index * solution->stride;
    }
    dgc_basis_copy_out(ctx, &solution->basis, index, solution->vectors);
    return solution->vectors;
}

bool dgc_fail_by_overflow(dgc_context *ctx) {
    return dgc_fail(ctx, DGC_ERROR_NUMERIC,
                    "the operator overflows on these weights; try `weights = DGC_WEIGHTS_LOG`");
}

void dgc_random_vector(const dgc_context *ctx, const dgc_problem *problem, dgc_random random,
                       double complex *vector) {
    const dgc_component *component = problem->component;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, component->row_count))
    for (size_t i = 0; i < component->row_count; i++) {
        uint64_t row = problem->csr->first_row + dgc_component_row(component, i);
        vector[i] = dgc_complex(dgc_random_unit(random, 2 * row) - 0.5,
                                dgc_random_unit(random, 2 * row + 1) - 0.5);
    }
}

static void add_squares(const void *job, const dgc_block *block) {
    const double *parts = job;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 2 * block->begin; i < 2 * block->end; i++) {
        sum += parts[i] * parts[i];
    }
    block->sums[0] = sum;
}

bool dgc_squared_norm(dgc_context *ctx, const dgc_problem *problem, const double complex *vector,
                      double *squared_norm) {
    return dgc_sum_blocks(ctx, dgc_even_blocks(problem->component->row_count, 1), add_squares,
                          vector, (dgc_sum){squared_norm, 1, 0});
}
