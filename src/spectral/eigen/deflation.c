#include "spectral/eigen/deflation.h"

#include "spectral/eigen/chebyshev.h"

typedef struct projection {
    const dgc_deflation *deflation;
    double complex *vector;
} projection;

static void add_overlaps(const void *job, const dgc_block *block) {
    const projection *p = job;
    const dgc_component component = *p->deflation->problem->component;
    const double *y = (const double *)p->vector;
    for (size_t j = 0; j < p->deflation->count; j++) {
        const float *found = (const float *)p->deflation->found[j];
        double real = 0;
        double imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
        for (size_t i = block->begin; i < block->end; i++) {
            size_t u = dgc_component_row(&component, i);
            real += found[2 * u] * y[2 * i] + found[2 * u + 1] * y[2 * i + 1];
            imaginary += found[2 * u] * y[2 * i + 1] - found[2 * u + 1] * y[2 * i];
        }
        block->sums[2 * j] = real;
        block->sums[2 * j + 1] = imaginary;
    }
}

static void subtract_overlaps(const void *job, const dgc_block *block) {
    const projection *p = job;
    const dgc_component component = *p->deflation->problem->component;
    double *y = (double *)p->vector;
    for (size_t j = 0; j < p->deflation->count; j++) {
        const float *found = (const float *)p->deflation->found[j];
        double real = creal(p->deflation->overlaps[j]);
        double imaginary = cimag(p->deflation->overlaps[j]);
        for (size_t i = block->begin; i < block->end; i++) {
            size_t u = dgc_component_row(&component, i);
            y[2 * i] -= real * found[2 * u] - imaginary * found[2 * u + 1];
            y[2 * i + 1] -= real * found[2 * u + 1] + imaginary * found[2 * u];
        }
    }
}

static bool project(dgc_context *ctx, const dgc_deflation *deflation, double complex *vector) {
    projection p = {deflation, NULL};
    p.vector = vector;
    dgc_blocks blocks =
        dgc_even_blocks(deflation->problem->component->row_count, 2 * deflation->count);
    dgc_sum overlaps = {(double *)deflation->overlaps, 2 * deflation->count, 0};
    if (!dgc_sum_blocks(ctx, blocks, add_overlaps, &p, overlaps)) {
        return false;
    }
    dgc_for_blocks(ctx, blocks, subtract_overlaps, &p);
    return true;
}

static bool apply(dgc_context *ctx, const void *self, const dgc_apply *call) {
    const dgc_deflation *deflation = self;
    const dgc_operator *op = &deflation->problem->op;
    return op->apply(ctx, op->self, call) && project(ctx, deflation, call->y);
}

static double bound(const void *self, const dgc_component *component) {
    const dgc_deflation *deflation = self;
    return deflation->problem->op.bound(deflation->problem->op.self, component);
}

dgc_operator dgc_deflated_operator(const dgc_deflation *deflation) {
    return (dgc_operator){apply, bound, deflation};
}

static dgc_filter choose_filter(const dgc_problem *problem, const dgc_probe *probe) {
    double top = probe->weakest_found + DGC_PROBE_MARGIN * (probe->target - probe->weakest_found);
    double bottom =
        problem->request.by_value ? -problem->op.bound(problem->op.self, problem->component) : -top;
    /* Noise has a part of about 1/sqrt(n) along any eigenvector, and less than a 30th of that once
     * in 1000 draws. A growth of 30 * 1.5 * sqrt(n) lifts even that to the 1.5 that counts as
     * grown. */
    double growth = 45 * sqrt(problem->component->total_rows);
    double rate = acosh((2 * probe->target - top - bottom) / (top - bottom));
    double degree = fmin(ceil(acosh(growth) / rate), (double)probe->most_products);
    return (dgc_filter){bottom, top, (uint64_t)degree, .most_growth = 1.5};
}

bool dgc_probe_deflated(dgc_context *ctx, const dgc_deflation *deflation, dgc_probe *probe,
                        double complex *vector) {
    /* The filter does not amplify the weaker vectors, so only the stronger ones need deflating. */
    dgc_deflation stronger = *deflation;
    stronger.count = probe->stronger_count;
    dgc_problem deflated = *deflation->problem;
    deflated.op = dgc_deflated_operator(&stronger);
    dgc_filter filter = choose_filter(&deflated, probe);
    dgc_random_vector(ctx, &deflated, probe->random, vector);
    bool ok = project(ctx, &stronger, vector) && dgc_filter_vector(ctx, &deflated, &filter, vector);
    probe->products = filter.products;
    probe->grew = filter.grew;
    return ok && (!filter.grew || project(ctx, deflation, vector));
}
