#include "spectral/eigen/eigen.h"

#include "spectral/eigen/arnoldi.h"
#include "spectral/eigen/deflation.h"
#include "spectral/eigen/dense.h"

/* An empirical size, up to which a dense solve is faster than ARPACK. */
enum {
    MAX_DENSE_ROWS = 48
};

static double weakest_priority(const dgc_problem *problem, const dgc_spectrum *spectrum) {
    return dgc_eigen_priority(&problem->request, spectrum->pairs[spectrum->count - 1].value);
}

/* Whether an eigenvalue of this priority would enter the spectrum. A tie within rounding does not.
 */
static bool is_wanted(const dgc_problem *problem, const dgc_spectrum *spectrum, double priority) {
    if (spectrum->count < problem->request.count) {
        return true;
    }
    double weakest = weakest_priority(problem, spectrum);
    double rounding = fmax(fmin(problem->request.tolerance, 1e-6), 1e-13);
    return priority > weakest + rounding * fabs(weakest);
}

/* Copies a vector on the component into a row vector, or zeros if it is NULL. */
static void spread(const dgc_context *ctx, const dgc_component *component,
                   const double complex *compact, float complex *vector) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, component->row_count))
    for (size_t i = 0; i < component->row_count; i++) {
        vector[dgc_component_row(component, i)] = compact ? (float complex)compact[i] : 0;
    }
}

/* Merges a component's eigenpairs into the spectrum. Returns whether any of them entered it. */
static bool merge(const dgc_context *ctx, const dgc_problem *problem, const dgc_solution *solution,
                  dgc_spectrum *spectrum) {
    bool changed = false;
    for (size_t j = solution->count; j-- > 0;) {
        double priority = dgc_eigen_priority(&problem->request, solution->values[j]);
        if (!is_wanted(problem, spectrum, priority)) {
            continue;
        }
        spectrum->count += spectrum->count < problem->request.count;
        size_t place = spectrum->count - 1;
        dgc_eigenpair pair = spectrum->pairs[place];
        if (pair.component && pair.component != problem->component) {
            spread(ctx, pair.component, NULL, pair.vector);
        }
        spread(ctx, problem->component, dgc_solution_vector(ctx, solution, j), pair.vector);
        while (place > 0 &&
               dgc_eigen_priority(&problem->request, spectrum->pairs[place - 1].value) < priority) {
            spectrum->pairs[place] = spectrum->pairs[place - 1];
            place--;
        }
        spectrum->pairs[place] =
            (dgc_eigenpair){solution->values[j], pair.vector, problem->component};
        changed = true;
    }
    spectrum->products += solution->products;
    spectrum->converged &= solution->converged;
    return changed;
}

static bool is_small(const dgc_problem *problem) {
    size_t rows = problem->component->total_rows;
    return rows <= MAX_DENSE_ROWS || rows <= 2 * dgc_basis_size(&problem->request);
}

static bool solve_and_merge(dgc_context *ctx, const dgc_problem *problem,
                            const double complex *start, dgc_spectrum *spectrum, bool *changed) {
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_solution solution;
    bool ok = is_small(problem) ? dgc_solve_densely(&pool, problem, &solution)
                                : dgc_solve_by_arnoldi(&pool, problem, start, &solution);
    *changed = ok && merge(ctx, problem, &solution, spectrum);
    dgc_pool_close(&pool);
    return ok;
}

/* Lists the component's eigenvectors for deflation, and sets the probe's target. A missed copy of
 * an eigenvalue matters only if it would beat the weakest pair by more than the solver's error,
 * taken as ten times the tolerance. The target is the lowest such eigenvalue, or infinity if there
 * is none. */
static void choose_target(const dgc_spectrum *spectrum, dgc_deflation *deflation,
                          dgc_probe *probe) {
    const dgc_problem *problem = deflation->problem;
    probe->weakest_found = weakest_priority(problem, spectrum);
    probe->target = INFINITY;
    deflation->count = 0;
    double top = fabs(spectrum->pairs[0].value);
    double clearly = 10 * problem->request.tolerance * fabs(probe->weakest_found) + 1e-6 * top;
    for (size_t j = 0; j < spectrum->count; j++) {
        const dgc_eigenpair *pair = &spectrum->pairs[j];
        if (pair->component == problem->component) {
            deflation->found[deflation->count++] = pair->vector;
            double priority = dgc_eigen_priority(&problem->request, pair->value);
            probe->target = priority > probe->weakest_found + clearly ? priority : probe->target;
            double unwanted =
                probe->weakest_found + DGC_PROBE_MARGIN * (probe->target - probe->weakest_found);
            probe->stronger_count += priority > unwanted;
        }
    }
}

static bool add_copies(dgc_context *ctx, const dgc_problem *problem, uint64_t solve_products,
                       dgc_spectrum *spectrum) {
    size_t count = problem->request.count;
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_deflation deflation = {.problem = problem};
    deflation.found = dgc_take(&pool, count, sizeof *deflation.found);
    deflation.overlaps = dgc_take(&pool, count, sizeof *deflation.overlaps);
    double complex *start = dgc_take(&pool, problem->component->row_count, sizeof *start);
    dgc_problem deflated = *problem;
    deflated.op = dgc_deflated_operator(&deflation);

    bool ok = pool.ok;
    bool changed = true;
    for (size_t round = 0; ok && changed && round < count; round++) {
        deflated.request.random = dgc_random_fork(deflated.request.random, 0);
        dgc_probe probe = {.most_products = 2 * solve_products, .random = deflated.request.random};
        choose_target(spectrum, &deflation, &probe);
        ok = isinf(probe.target) || dgc_probe_deflated(ctx, &deflation, &probe, start);
        spectrum->products += probe.products;
        changed = false;
        if (ok && probe.grew) {
            ok = solve_and_merge(ctx, &deflated, start, spectrum, &changed);
        }
    }
    dgc_pool_close(&pool);
    return ok;
}

static bool solve_component(dgc_context *ctx, const dgc_problem *problem, dgc_spectrum *spectrum) {
    uint64_t before = spectrum->products;
    bool changed = false;
    if (!dgc_keep_going(ctx) || !solve_and_merge(ctx, problem, NULL, spectrum, &changed)) {
        return false;
    }
    bool may_hide_copies = changed && spectrum->converged && !is_small(problem);
    return !(may_hide_copies && problem->request.find_copies) ||
           add_copies(ctx, problem, spectrum->products - before, spectrum);
}

bool dgc_solve_eigenpairs(dgc_pool *pool, const dgc_csr *csr, const dgc_components *components,
                          dgc_operator op, const dgc_eigen_request *request,
                          dgc_spectrum *spectrum) {
    dgc_context *ctx = pool->ctx;
    *spectrum = (dgc_spectrum){.converged = true};
    spectrum->pairs = dgc_take_zero(pool, request->count, sizeof *spectrum->pairs);
    float complex *vectors = dgc_take_zero(pool, request->count * csr->rows, sizeof *vectors);
    if (!pool->ok) {
        return false;
    }
    for (size_t j = 0; j < request->count; j++) {
        spectrum->pairs[j].vector = vectors + j * csr->rows;
    }
    double began = dgc_phase_begin(ctx);
    bool ok = true;
    for (size_t c = 0; ok && c < components->count; c++) {
        dgc_problem problem = {csr, &components->list[c], op, *request};
        if (is_wanted(&problem, spectrum, op.bound(op.self, problem.component))) {
            ok = solve_component(ctx, &problem, spectrum);
        }
    }
    dgc_phase_end(ctx, DGC_PHASE_EIGENSOLVE, began);
    return ok;
}

/* The weakest vectors get the most weight, since the strong ones are quickly found again. */
void dgc_blend_eigenvectors(const dgc_context *ctx, const dgc_csr *csr,
                            const dgc_spectrum *spectrum, float complex *guess) {
    double weakest = fabs(spectrum->pairs[spectrum->count - 1].value);
    for (size_t j = 0; j < spectrum->count; j++) {
        const dgc_eigenpair *pair = &spectrum->pairs[j];
        float weight = (float)pow((weakest + 1e-9) / (fabs(pair->value) + 1e-9), 4);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            guess[u] = (j > 0 ? guess[u] : 0) + weight * pair->vector[u];
        }
    }
}
