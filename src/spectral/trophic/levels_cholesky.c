#include "spectral/trophic/levels.h"

#include "config.h"

#if DGC_HAVE_CHOLMOD

#if __has_include(<suitesparse/cholmod.h>)
#include <suitesparse/cholmod.h>
#else
#include <cholmod.h>
#endif

#include <math.h>
#include <string.h>

enum {
    /* Ordering a larger graph takes longer than conjugate gradients, and cannot be interrupted. */
    MAX_EDGES = 1 << 22,
    /* The factor may cost as much as about a thousand products. */
    MAX_FLOPS_PER_EDGE = 4000
};

/* Adds the entries from `begin` to `end` that lie above the diagonal in column u. */
static void add_entries(const dgc_csr *csr, uint32_t u, uint64_t begin, uint64_t end,
                        cholmod_triplet *entries) {
    for (uint64_t e = begin; e < end && csr->neighbours[e] < u; e++) {
        ((int *)entries->i)[entries->nnz] = (int)csr->neighbours[e];
        ((int *)entries->j)[entries->nnz] = (int)u;
        ((double *)entries->x)[entries->nnz++] = -dgc_weight_at(csr, e);
    }
}

/* The Laplacian, with a positive term added to one diagonal entry of each component. That makes it
 * positive definite. The right-hand side sums to 0 on the component, so the solution is 0 at that
 * vertex and still solves the singular system. */
static cholmod_sparse *grounded_laplacian(const dgc_csr *csr, const dgc_components *components,
                                          cholmod_common *common) {
    size_t n = csr->rows;
    cholmod_triplet *entries =
        cholmod_allocate_triplet(n, n, n + csr->total_edges, 1, CHOLMOD_REAL, common);
    if (!entries) {
        return NULL;
    }
    for (uint32_t u = 0; u < n; u++) {
        ((int *)entries->i)[u] = ((int *)entries->j)[u] = (int)u;
        ((double *)entries->x)[u] = csr->degrees[u];
    }
    entries->nnz = n;
    for (size_t c = 0; c < components->count; c++) {
        const dgc_component *component = &components->list[c];
        ((double *)entries->x)[dgc_component_row(component, 0)] += component->largest_degree;
    }
    for (uint32_t u = 0; u < n; u++) {
        add_entries(csr, u, dgc_out_begin(csr, u), dgc_in_begin(csr, u), entries);
        add_entries(csr, u, dgc_in_begin(csr, u), dgc_row_end(csr, u), entries);
    }
    cholmod_sparse *matrix = cholmod_triplet_to_sparse(entries, 0, common);
    cholmod_free_triplet(&entries, common);
    return matrix;
}

static bool solve(cholmod_factor *factor, double *levels, cholmod_common *common) {
    size_t n = factor->n;
    cholmod_dense right = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .xtype = CHOLMOD_REAL};
    right.dtype = CHOLMOD_DOUBLE;
    right.x = levels;
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &right, common);
    bool solved = solution != NULL;
    for (size_t u = 0; solved && u < n; u++) {
        solved = isfinite(((double *)solution->x)[u]);
    }
    if (solved) {
        memcpy(levels, solution->x, n * sizeof *levels);
    }
    cholmod_free_dense(&solution, common);
    return solved;
}

bool dgc_levels_by_cholesky(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                            double *levels, bool *solved) {
    *solved = false;
    if (csr->total_edges > MAX_EDGES) {
        return true;
    }
    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
    common.supernodal = CHOLMOD_SIMPLICIAL; /* no BLAS, so no threads to change the rounding */
    common.final_ll = true;                 /* so that a pivot lost to rounding is noticed */

    cholmod_sparse *matrix = grounded_laplacian(csr, components, &common);
    cholmod_factor *factor = matrix ? cholmod_analyze(matrix, &common) : NULL;
    if (factor && common.fl <= MAX_FLOPS_PER_EDGE * (double)csr->total_edges + 1e8) {
        *solved = cholmod_factorize(matrix, factor, &common) && common.status == CHOLMOD_OK &&
                  solve(factor, levels, &common);
    }
    bool ok = common.status != CHOLMOD_OUT_OF_MEMORY ||
              dgc_fail(ctx, DGC_ERROR_MEMORY, "out of memory in CHOLMOD");
    cholmod_free_factor(&factor, &common);
    cholmod_free_sparse(&matrix, &common);
    cholmod_finish(&common);
    return ok;
}

#else

bool dgc_levels_by_cholesky(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                            double *levels, bool *solved) {
    (void)ctx, (void)csr, (void)components, (void)levels;
    *solved = false;
    return true;
}

#endif
