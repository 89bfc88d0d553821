/* Algorithm 1 of Martin, Rogers and Zanetti (arXiv 2501.17951), and nothing more. */
#include "method/solve.h"
#include "spectral/operator/hermitian.h"

static bool charges_inside(const dgc_run *run) {
    return run->plan.goal.objective == DGC_OBJECTIVE_DELTA_P;
}

static bool clustering_value(dgc_run *run, dgc_cost *cost) {
    dgc_scores scores = {0};
    bool ok = dgc_score_flow(run->ctx, run->csr, &run->state.current.flow, 0, &scores);
    *cost = (dgc_cost){.value = charges_inside(run) ? scores.delta_p : scores.delta};
    return ok;
}

static bool start(dgc_run *run, dgc_cost *cost) {
    dgc_random random = dgc_random_fork(dgc_run_random(run), DGC_FOR_LABELS);
    if (run->given.labels) {
        dgc_clustering_copy(run->csr, &run->state.current, &run->given);
    }
    return (run->given.labels ||
            dgc_cluster_at_random(run->ctx, run->csr, random, &run->state.current)) &&
           clustering_value(run, cost);
}

/* Lines 2 to 6: H = D^-½ F, for the k leading eigenvectors F of D^-½ M^S D^-½. */
static bool embed(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                  dgc_points *points) {
    dgc_eigen_request request = dgc_run_request(run, clustering->flow.k);
    request.guess = run->state.history.count > 1 ? run->state.warm_start : NULL;
    dgc_hermitian matrix;
    dgc_spectrum spectrum;
    if (!dgc_run_product(run) || !dgc_hermitian_open(pool, &run->product, 0, &matrix) ||
        !dgc_hermitian_set_clustering(run->ctx, &matrix, clustering, &run->plan.goal.meta,
                                      charges_inside(run)) ||
        !dgc_run_solve(run, pool, dgc_hermitian_operator(&matrix), &request, &spectrum)) {
        return false;
    }
    dgc_blend_eigenvectors(run->ctx, run->csr, &spectrum, run->state.warm_start);
    *points = dgc_run_take_points(run, pool, spectrum.count);
    if (pool->ok) {
        dgc_embedding rows = {&spectrum, .row_scale = matrix.scaling.left, .rotated = clustering};
        dgc_embed(run->ctx, &rows, points);
    }
    return pool->ok;
}

static bool iterate(dgc_run *run, dgc_cost *cost) {
    return dgc_run_spectral_step(run, &dgc_paper_steps) && clustering_value(run, cost);
}

const dgc_method_steps dgc_paper_steps = {start, iterate, embed};
