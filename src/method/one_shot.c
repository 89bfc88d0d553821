/* The earlier methods that the paper names: CLSZ (Cucuringu, Li, Sun and Zanetti 2020), SimpleHerm
 * (Laenen and Sun 2020), DI-SIM (Rohe, Qin and Yu 2016), the bibliometric symmetrisation (Satuluri
 * and Parthasarathy 2011) and trophic levels (MacKay, Johnson and Sansom 2020). Each is an
 * operator, one solve, and k-means. */
#include "method/solve.h"
#include "spectral/operator/cocitation.h"
#include "spectral/operator/hermitian.h"
#include "spectral/trophic/levels.h"

/* An eigenvalue or level below this is rounding. */
#define NOTHING 1e-9

static void warn_of_nothing(const dgc_run *run, const char *reason) {
    if (run->state.history.count == 1) {
        dgc_tell(run->ctx, DGC_WARNING,
                 "%s has nothing to go on, so its labels are arbitrary: %s; "
                 "`method = DGC_METHOD_REFINED` also uses density",
                 dgc_method_name(run->plan.method), reason);
    }
}

/* CLSZ's negative eigenvalues mirror its positive ones, so both methods want the largest values. */
static bool embed_hermitian(dgc_run *run, dgc_pool *pool, double complex z, size_t count,
                            dgc_points *points) {
    dgc_eigen_request request = dgc_run_request(run, count);
    request.by_value = true;
    dgc_hermitian matrix;
    dgc_spectrum spectrum;
    if (!dgc_run_product(run) || !dgc_hermitian_open(pool, &run->product, 0, &matrix)) {
        return false;
    }
    dgc_hermitian_set_uniform(run->ctx, &matrix, z);
    if (!dgc_run_solve(run, pool, dgc_hermitian_operator(&matrix), &request, &spectrum)) {
        return false;
    }
    if (spectrum.pairs[0].value < NOTHING) {
        warn_of_nothing(run, "the graph has no net flow, since every edge is reciprocated");
    }
    *points = dgc_run_take_points(run, pool, spectrum.count);
    if (pool->ok) {
        dgc_embed(run->ctx, &(dgc_embedding){&spectrum, .row_scale = matrix.scaling.left}, points);
    }
    return pool->ok;
}

/* Turns right singular vectors into left ones, and the eigenvalues into singular values. */
static bool find_left_vectors(dgc_run *run, dgc_pool *pool, const dgc_cocitation *shared,
                              const dgc_spectrum *spectrum) {
    size_t rows = run->csr->rows;
    double complex *vector = dgc_take(pool, rows, sizeof *vector);
    dgc_component whole = {.row_count = run->csr->rows, .entries = dgc_entry_count(run->csr)};
    bool ok = vector != NULL;
    for (size_t j = 0; ok && j < spectrum->count; j++) {
        const dgc_eigenpair *pair = &spectrum->pairs[j];
        for (size_t u = 0; u < rows; u++) {
            vector[u] = pair->vector[u];
        }
        ok = dgc_apply_disim_matrix(run->ctx, shared, &(dgc_apply){&whole, true, vector, vector});
        run->eigenvalues[j] = sqrt(fabs(pair->value));
        double scale = pair->value > NOTHING ? 1 / run->eigenvalues[j] : 0;
        for (size_t u = 0; u < rows; u++) {
            pair->vector[u] = (float complex)(scale * vector[u]);
        }
    }
    return ok;
}

static bool embed_disim(dgc_run *run, dgc_pool *pool, dgc_points *points) {
    dgc_eigen_request request = dgc_run_request(run, run->plan.k);
    double mean_degree = run->csr->total_weight / run->csr->total_rows;
    dgc_cocitation shared;
    dgc_spectrum spectrum;
    if (!dgc_run_product(run) || !dgc_cocitation_open(pool, &run->product, mean_degree, &shared) ||
        !dgc_run_solve(run, pool, dgc_disim_operator(&shared), &request, &spectrum)) {
        return false;
    }
    size_t side = 2 * spectrum.count; /* dimensions */
    *points = dgc_run_take_points(run, pool, 2 * spectrum.count);
    if (!pool->ok) {
        return false;
    }
    /* A source has no right coordinates, but the solver leaves noise there that would be blown up.
     */
    for (size_t j = 0; j < spectrum.count; j++) {
        for (size_t u = 0; u < run->csr->rows; u++) {
            if (dgc_in_begin(run->csr, u) == dgc_row_end(run->csr, u)) {
                spectrum.pairs[j].vector[u] = 0;
            }
        }
    }
    dgc_embed(run->ctx, &(dgc_embedding){&spectrum, .first_dimension = side}, points);
    if (!find_left_vectors(run, pool, &shared, &spectrum)) {
        return false;
    }
    dgc_embed(run->ctx, &(dgc_embedding){.spectrum = &spectrum}, points);
    dgc_normalise_points(run->ctx, points, 0, side);
    dgc_normalise_points(run->ctx, points, side, side);
    return true;
}

static bool embed_bibliometric(dgc_run *run, dgc_pool *pool, dgc_points *points) {
    dgc_eigen_request request = dgc_run_request(run, run->plan.k);
    dgc_cocitation shared;
    dgc_spectrum spectrum;
    if (!dgc_run_product(run) || !dgc_cocitation_open(pool, &run->product, 0, &shared) ||
        !dgc_run_solve(run, pool, dgc_bibliometric_operator(&shared), &request, &spectrum)) {
        return false;
    }
    for (size_t j = 0; j < spectrum.count; j++) {
        run->eigenvalues[j] *= sqrt(run->csr->unit); /* the only operator that has a unit */
    }
    *points = dgc_run_take_points(run, pool, spectrum.count);
    if (pool->ok) {
        dgc_embed(run->ctx, &(dgc_embedding){.spectrum = &spectrum}, points);
    }
    return pool->ok;
}

static bool embed_trophic(dgc_run *run, dgc_pool *pool, dgc_points *points) {
    double *levels = dgc_take(pool, run->csr->rows, sizeof *levels);
    *points = dgc_take_points(pool, run->csr->rows, 0, 1);
    if (!pool->ok ||
        !dgc_trophic_levels(run->ctx, run->csr, &run->components, levels, &run->record.products)) {
        return false;
    }
    double highest = 0;
    for (size_t u = 0; u < points->count; u++) {
        *dgc_coordinate(points, u, 0) = (float)levels[u];
        highest = fmax(highest, levels[u]);
    }
    if (highest < NOTHING) {
        warn_of_nothing(run, "as much flows into each vertex as out of it, so all share one level");
    }
    return true;
}

static bool embed(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                  dgc_points *points) {
    (void)clustering;
    switch (run->plan.method) {
    case DGC_METHOD_CLSZ:
        return embed_hermitian(run, pool, I, run->plan.k / 2, points);
    case DGC_METHOD_SIMPLEHERM:
        return embed_hermitian(run, pool, cexp(2 * M_PI * I / run->plan.root), 1, points);
    case DGC_METHOD_DISIM:
        return embed_disim(run, pool, points);
    case DGC_METHOD_BIBLIOMETRIC:
        return embed_bibliometric(run, pool, points);
    default:
        return embed_trophic(run, pool, points);
    }
}

/* These methods need no start, but the loop does. This one is random, and loses to any result. */
static bool start(dgc_run *run, dgc_cost *cost) {
    *cost = (dgc_cost){INFINITY, INFINITY};
    return dgc_cluster_at_random(run->ctx, run->csr, dgc_run_random(run), &run->state.current);
}

static bool iterate(dgc_run *run, dgc_cost *cost) {
    return dgc_run_spectral_step(run, &dgc_one_shot_steps) &&
           dgc_measure_cost(run->ctx, &run->plan.goal, &run->state.current.flow, cost);
}

const dgc_method_steps dgc_one_shot_steps = {start, iterate, embed};
