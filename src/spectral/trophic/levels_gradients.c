/* Conjugate gradients (Hestenes and Stiefel 1952) on (I - D^-½ (W + W^T) D^-½) y = D^-½ b, with h =
 * D^-½ y. The matrix is singular, but b lies in its range, and so does every step. */
#include "spectral/trophic/levels.h"

#include "spectral/operator/hermitian.h"

#include <math.h>

#define TOLERANCE 1e-9
enum {
    MAX_STEPS = 20000
};

typedef struct descent {
    double *solution;
    double *residual;
    double complex *direction; /* real, but the product takes complex vectors */
    double complex *image;
    double step;
} descent;

static void add_curvature(const void *job, const dgc_block *block) {
    const descent *d = job;
    for (size_t u = block->begin; u < block->end; u++) {
        d->image[u] = d->direction[u] - d->image[u];
        block->sums[0] += creal(d->direction[u]) * creal(d->image[u]);
    }
}

static void take_step(const void *job, const dgc_block *block) {
    const descent *d = job;
    for (size_t u = block->begin; u < block->end; u++) {
        d->solution[u] += d->step * creal(d->direction[u]);
        d->residual[u] -= d->step * creal(d->image[u]);
        block->sums[0] += d->residual[u] * d->residual[u];
    }
}

static bool descend(dgc_context *ctx, const dgc_hermitian *matrix, descent *d, uint64_t *products) {
    const dgc_csr *csr = matrix->product->csr;
    dgc_component whole = {.row_count = csr->rows, .entries = dgc_entry_count(csr)};
    dgc_apply call = {&whole, true, d->direction, d->image};
    dgc_blocks blocks = dgc_even_blocks(csr->rows, 4);
    double squares = 0;
    if (!dgc_sum_blocks(ctx, blocks, take_step, d, (dgc_sum){&squares, 1, 0})) {
        return false;
    }
    double enough = TOLERANCE * TOLERANCE * squares;
    double beta = 0;
    for (*products = 0; squares > enough && *products < MAX_STEPS; ++*products) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            d->direction[u] = d->residual[u] + beta * d->direction[u];
        }
        double curvature = 0;
        if (!dgc_keep_going(ctx) || !dgc_multiply(ctx, matrix->product, &matrix->scaling, &call) ||
            !dgc_sum_blocks(ctx, blocks, add_curvature, d, (dgc_sum){&curvature, 1, 0})) {
            return false;
        }
        if (!(curvature > 0)) {
            return true; /* all that is left is rounding, in the null space */
        }
        double before = squares;
        d->step = squares / curvature;
        if (!dgc_sum_blocks(ctx, blocks, take_step, d, (dgc_sum){&squares, 1, 0})) {
            return false;
        }
        beta = squares / before;
    }
    if (squares > enough) {
        dgc_tell(ctx, DGC_WARNING,
                 "the trophic levels are approximate: they were still moving "
                 "after %d steps of conjugate gradients",
                 MAX_STEPS);
    }
    return true;
}

bool dgc_levels_by_gradients(dgc_context *ctx, const dgc_csr *csr, double *levels,
                             uint64_t *products) {
    dgc_pool pool = dgc_pool_open(ctx);
    descent d = {.residual = levels};
    d.solution = dgc_take_zero(&pool, csr->rows, sizeof *d.solution);
    d.direction = dgc_take_zero(&pool, csr->rows, sizeof *d.direction);
    d.image = dgc_take_zero(&pool, csr->rows, sizeof *d.image);
    dgc_product product;
    dgc_hermitian matrix;
    bool ok = pool.ok && dgc_product_open(&pool, csr, true, &product) &&
              dgc_hermitian_open(&pool, &product, 0, &matrix);
    if (ok) {
        dgc_hermitian_set_uniform(ctx, &matrix, 1);
        for (uint32_t u = 0; u < csr->rows; u++) {
            levels[u] *= matrix.scaling.left[u];
        }
        ok = descend(ctx, &matrix, &d, products);
    }
    for (uint32_t u = 0; ok && u < csr->rows; u++) {
        levels[u] = matrix.scaling.left[u] * d.solution[u];
    }
    dgc_pool_close(&pool);
    return ok;
}
