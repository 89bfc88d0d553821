#include "spectral/eigen/chebyshev.h"

/* Complex vectors, as twice as many doubles. */
typedef struct recurrence {
    double *current;
    double *previous; /* becomes the next */
    double *product;
    double factor;
    double centre;
} recurrence;

static void advance(const void *job, const dgc_block *block) {
    const recurrence r = *(const recurrence *)job;
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (size_t i = 2 * block->begin; i < 2 * block->end; i++) {
        r.previous[i] = r.factor * (r.product[i] - r.centre * r.current[i]) - r.previous[i];
        squares += r.previous[i] * r.previous[i];
    }
    block->sums[0] = squares;
}

/* Estimates the bulk of the spectrum. By Wigner's semicircle law its radius is twice the
 * eigenvalues' root mean square, which is the factor by which the operator stretches noise. The 0.9
 * is a chosen margin, so that an eigenvalue at the bulk's edge is amplified too. A poor estimate
 * only weakens the filter. */
static bool estimate_bulk(dgc_context *ctx, const dgc_problem *problem, const recurrence *r,
                          double at_first, dgc_filter *filter) {
    double stretched = 0;
    bool ok = dgc_squared_norm(ctx, problem, (double complex *)r->product, &stretched);
    filter->top = 0.9 * 2 * sqrt(stretched / at_first);
    filter->bottom = -filter->top;
    return ok;
}

static bool recur(dgc_context *ctx, const dgc_problem *problem, dgc_filter *filter, recurrence *r) {
    dgc_blocks blocks = dgc_even_blocks(problem->component->row_count, 2);
    dgc_apply call = {problem->component, dgc_needs_precision(&problem->request), NULL,
                      (double complex *)r->product};
    double at_first = 0;
    if (!dgc_squared_norm(ctx, problem, (double complex *)r->current, &at_first)) {
        return false;
    }
    while (!filter->grew && filter->products < filter->most_products) {
        call.x = (double complex *)r->current;
        filter->products++;
        if (!dgc_keep_going(ctx) || !problem->op.apply(ctx, problem->op.self, &call) ||
            (filter->top == filter->bottom && !estimate_bulk(ctx, problem, r, at_first, filter))) {
            return false;
        }
        if (!(filter->top > filter->bottom)) {
            break; /* the operator is zero */
        }
        r->centre = (filter->top + filter->bottom) / 2;
        r->factor = (filter->products == 1 ? 1 : 2) / (filter->top - r->centre);
        double now = 0;
        if (!dgc_sum_blocks(ctx, blocks, advance, r, (dgc_sum){&now, 1, 0})) {
            return false;
        }
        *r = (recurrence){r->previous, r->current, r->product, 0, 0};
        filter->grew = now > filter->most_growth * filter->most_growth * at_first;
    }
    return true;
}

bool dgc_filter_vector(dgc_context *ctx, const dgc_problem *problem, dgc_filter *filter,
                       double complex *vector) {
    size_t length = 2 * (size_t)problem->component->row_count;
    double *work = dgc_alloc_zero(ctx, 2 * length, sizeof *work);
    if (!work) {
        return false;
    }
    recurrence r = {(double *)vector, work, work + length, 0, 0};
    filter->products = 0;
    filter->grew = false;
    bool ok = recur(ctx, problem, filter, &r);
    if (r.current == work) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, length))
        for (size_t i = 0; i < length; i++) {
            r.previous[i] = work[i];
        }
    }
    dgc_free(work);
    return ok;
}
