#include "spectral/eigen/eigen.h"

#include "spectral/eigen/arnoldi.h"
#include "spectral/eigen/deflation.h"
#include "spectral/eigen/dense.h"

/* LAPACK is the faster up to about here. */
enum {
    MOST_DENSE_ROWS = 48
};

static double weakest_rank(const dgc_problem *problem, const dgc_spectrum *spectrum) {
    return dgc_eigen_rank(&problem->request, spectrum->pairs[spectrum->count - 1].value);
}

/* Whether an eigenvalue of this rank would earn a place. A tie within rounding does not. */
static bool is_wanted(const dgc_problem *problem, const dgc_spectrum *spectrum, double rank) {
    if (spectrum->count < problem->request.count) {
        return true;
    }
    double weakest = weakest_rank(problem, spectrum);
    double rounding = fmax(fmin(problem->request.tolerance, 1e-6), 1e-13);
    return rank > weakest + rounding * fabs(weakest);
}

/* Copies a vector on the component into a row vector, or zeros if it is NULL. */
static void spread(const dgc_context *ctx, const dgc_component *component,
                   const double complex *compact, float complex *vector) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, component->row_count))
    for (size_t i = 0; i < component->row_count; i++) {
        vector[dgc_component_row(component, i)] = compact ? (float complex)compact[i] : 0;
    }
}

/* Returns whether any of the solution's pairs earned a place. */
static bool merge(const dgc_context *ctx, const dgc_problem *problem, const dgc_solution *solution,
                  dgc_spectrum *spectrum) {
    bool changed = false;
    for (size_t j = solution->count; j-- > 0;) {
        double rank = dgc_eigen_rank(&problem->request, solution->values[j]);
        if (!is_wanted(problem, spectrum, rank)) {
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
               dgc_eigen_rank(&problem->request, spectrum->pairs[place - 1].value) < rank) {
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
    return rows <= MOST_DENSE_ROWS || rows <= 2 * dgc_basis_size(&problem->request);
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

/* Lists the component's vectors. A copy of one matters only if it would clearly beat the weakest
 * pair; the suspect is the lowest that would, or infinite. */
static void find_suspect(const dgc_spectrum *spectrum, dgc_deflation *deflation, dgc_probe *probe) {
    const dgc_problem *problem = deflation->problem;
    probe->known = weakest_rank(problem, spectrum);
    probe->suspect = INFINITY;
    deflation->count = 0;
    double top = fabs(spectrum->pairs[0].value);
    double clearly = 10 * problem->request.tolerance * fabs(probe->known) + 1e-6 * top;
    for (size_t j = 0; j < spectrum->count; j++) {
        const dgc_eigenpair *pair = &spectrum->pairs[j];
        if (pair->component == problem->component) {
            deflation->found[deflation->count++] = pair->vector;
            double rank = dgc_eigen_rank(&problem->request, pair->value);
            probe->suspect = rank > probe->known + clearly ? rank : probe->suspect;
            double unwanted = probe->known + DGC_PROBE_MARGIN * (probe->suspect - probe->known);
            probe->suspects += rank > unwanted;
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
        find_suspect(spectrum, &deflation, &probe);
        ok = isinf(probe.suspect) || dgc_probe_deflated(ctx, &deflation, &probe, start);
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
