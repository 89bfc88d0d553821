#include "spectral/operator/cocitation.h"

#include "spectral/spmv/phase.h"

#include <math.h>

static double side_scale(const dgc_csr *csr, uint64_t begin, uint64_t end, double tau) {
    double degree = tau;
    for (uint64_t e = begin; e < end; e++) {
        degree += dgc_weight_at(csr, e);
    }
    return degree > 0 ? 1 / sqrt(degree) : 0;
}

bool dgc_cocitation_open(dgc_pool *pool, const dgc_product *product, double tau,
                         dgc_cocitation *shared) {
    const dgc_csr *csr = product->csr;
    shared->product = product;
    shared->out_scale = dgc_take(pool, csr->rows, sizeof(double));
    shared->in_scale = dgc_take(pool, csr->rows, sizeof(double));
    shared->ones = dgc_take(pool, csr->rows, sizeof(double));
    shared->between = dgc_take(pool, csr->rows, sizeof(double complex));
    if (!pool->ok) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, dgc_entry_count(csr)))
    for (uint32_t u = 0; u < csr->rows; u++) {
        shared->out_scale[u] = side_scale(csr, dgc_out_begin(csr, u), dgc_in_begin(csr, u), tau);
        shared->in_scale[u] = side_scale(csr, dgc_in_begin(csr, u), dgc_row_end(csr, u), tau);
        shared->ones[u] = 1;
    }
    /* With no τ, one side of a degree may be tiny where the whole is not. */
    shared->needs_double = csr->weights && tau == 0;
    dgc_set_all_phases(pool->ctx, shared->product);
    return true;
}

/* diag(left) W diag(right) for DGC_ENTRY_OUT, and the same with W^T for DGC_ENTRY_IN. */
static dgc_scaling one_way(const double *left, dgc_entry_phase side, const double *right) {
    dgc_scaling scaling = {.left = left, .right = right};
    scaling.factors[side] = 1;
    return scaling;
}

static bool multiply_twice(dgc_context *ctx, const dgc_cocitation *shared, dgc_scaling outer,
                           dgc_scaling inner, dgc_apply call) {
    call.precise |= shared->needs_double;
    if (!dgc_multiply(ctx, shared->product, &inner, &call)) {
        return false;
    }
    call.x = call.y;
    return dgc_multiply(ctx, shared->product, &outer, &call);
}

bool dgc_apply_disim_matrix(dgc_context *ctx, const dgc_cocitation *shared, const dgc_apply *call) {
    dgc_scaling matrix = one_way(shared->out_scale, DGC_ENTRY_OUT, shared->in_scale);
    return dgc_multiply(ctx, shared->product, &matrix, call);
}

static bool apply_disim(dgc_context *ctx, const void *self, const dgc_apply *call) {
    const dgc_cocitation *s = self;
    return multiply_twice(ctx, s, one_way(s->in_scale, DGC_ENTRY_IN, s->out_scale),
                          one_way(s->out_scale, DGC_ENTRY_OUT, s->in_scale), *call);
}

static double bound_disim(const void *self, const dgc_component *component) {
    (void)self;
    (void)component;
    return 1;
}

dgc_operator dgc_disim_operator(const dgc_cocitation *shared) {
    return (dgc_operator){apply_disim, bound_disim, shared};
}

static bool apply_bibliometric(dgc_context *ctx, const void *self, const dgc_apply *call) {
    const dgc_cocitation *s = self;
    dgc_apply aside = {call->component, call->precise, call->x, s->between};
    if (!multiply_twice(ctx, s, one_way(s->out_scale, DGC_ENTRY_OUT, s->ones),
                        one_way(s->in_scale, DGC_ENTRY_IN, s->out_scale), aside) ||
        !multiply_twice(ctx, s, one_way(s->in_scale, DGC_ENTRY_IN, s->ones),
                        one_way(s->out_scale, DGC_ENTRY_OUT, s->in_scale), *call)) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, call->component->row_count))
    for (size_t i = 0; i < call->component->row_count; i++) {
        call->y[i] += s->between[i];
    }
    return true;
}

/* Each half is L D^½ L^T for a matrix L of norm at most 1. */
static double bound_bibliometric(const void *self, const dgc_component *component) {
    (void)self;
    return 2 * sqrt(component->largest_degree);
}

dgc_operator dgc_bibliometric_operator(const dgc_cocitation *shared) {
    return (dgc_operator){apply_bibliometric, bound_bibliometric, shared};
}
