#include "spectral/deflation.h"

#include "spectral/kernels.h"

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

/* The polynomial is at most 1 within `radius` of `centre`. */
typedef struct chebyshev {
    double centre;
    double radius;
    uint64_t degree;
} chebyshev;

static chebyshev choose_polynomial(const dgc_deflation *deflation, const dgc_probe *probe) {
    const dgc_problem *problem = deflation->problem;
    /* The unwanted eigenvalues may reach a little above the Ritz value that is known. */
    double top = probe->known + (probe->suspect - probe->known) / 4;
    double bottom = problem->request.by_value ? -bound(deflation, problem->component) : -top;
    chebyshev polynomial = {(top + bottom) / 2, (top - bottom) / 2, 0};
    /* One eigenvector holds about 1/sqrt(n) of the noise, and under a 30th of that once in 1000. */
    double growth = 60 * sqrt(problem->component->total_rows);
    double rate = acosh((probe->suspect - polynomial.centre) / polynomial.radius);
    polynomial.degree = (uint64_t)fmin(ceil(acosh(growth) / rate), (double)probe->most_products);
    return polynomial;
}

static bool run_recurrence(dgc_context *ctx, const dgc_deflation *deflation, dgc_probe *probe,
                           double complex *current, double complex *previous,
                           double complex *product) {
    const dgc_problem *problem = deflation->problem;
    size_t rows = problem->component->row_count;
    chebyshev polynomial = choose_polynomial(deflation, probe);
    dgc_apply call = {problem->component, dgc_needs_precision(&problem->request), current, product};
    double at_first = 0;
    dgc_random_vector(ctx, problem, probe->random, current);
    bool ok =
        project(ctx, deflation, current) && dgc_squared_norm(ctx, problem, current, &at_first);
    for (; ok && !probe->grew && probe->products < polynomial.degree; probe->products++) {
        if (!dgc_keep_going(ctx) || !apply(ctx, deflation, &call)) {
            return false;
        }
        double factor = (probe->products == 0 ? 1 : 2) / polynomial.radius;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 2 * rows))
        for (size_t i = 0; i < rows; i++) {
            double complex next =
                factor * (product[i] - polynomial.centre * current[i]) - previous[i];
            previous[i] = current[i];
            current[i] = next;
        }
        double now = 0;
        ok = dgc_squared_norm(ctx, problem, current, &now);
        probe->grew = now > 2 * at_first;
    }
    return ok;
}

bool dgc_probe_deflated(dgc_context *ctx, const dgc_deflation *deflation, dgc_probe *probe,
                        double complex *vector) {
    size_t rows = deflation->problem->component->row_count;
    double complex *work = dgc_alloc_zero(ctx, 2 * rows, sizeof *work);
    probe->products = 0;
    probe->grew = false;
    bool ok = work && run_recurrence(ctx, deflation, probe, vector, work, work + rows);
    dgc_free(work);
    return ok;
}
