#include "method/conclude.h"

#include "score/meta.h"

#include <string.h>

/* With more of the volume than this in one cluster, the others are too small for δ to mean much. */
#define DOMINANT_SHARE 0.9

static bool gather_points(dgc_pool *pool, const dgc_graph *graph, const dgc_points *points,
                          dgc_result *result) {
    size_t width = points->dimensions;
    float *mine = dgc_take(pool, points->count * width, sizeof *mine);
    float *all = dgc_take(pool, graph->csr.total_rows * width, sizeof *all);
    result->embedding = dgc_alloc_zero(pool->ctx, graph->vertices * width, sizeof(float));
    if (!pool->ok || !result->embedding) {
        return false;
    }
    for (size_t u = 0; u < points->count; u++) {
        for (size_t d = 0; d < width; d++) {
            mine[u * width + d] = *dgc_coordinate(points, u, d);
        }
    }
    if (!dgc_team_gather(pool->ctx, mine, points->count * width * sizeof *mine, all)) {
        return false;
    }
    for (size_t row = 0; row < graph->csr.total_rows; row++) {
        memcpy(result->embedding + dgc_vertex_of_row(graph, row) * width, all + row * width,
               width * sizeof *all);
    }
    result->embedding_columns = width;
    return true;
}

bool dgc_export_embedding(dgc_run *run, const dgc_graph *graph, dgc_result *result) {
    dgc_pool pool = dgc_pool_open(run->ctx);
    dgc_points points;
    bool ok = dgc_run_embed(run, &pool, &points) && gather_points(&pool, graph, &points, result);
    dgc_pool_close(&pool);
    return ok;
}

static bool number_along_meta_graph(dgc_run *run, dgc_clustering *clustering) {
    size_t k = clustering->flow.k;
    dgc_label *number = dgc_alloc(run->ctx, k, sizeof *number);
    bool ok = number &&
              dgc_number_clusters(run->ctx, &run->plan.goal.meta, &clustering->flow, number) &&
              dgc_relabel(run->ctx, run->csr, number, k, clustering);
    dgc_free(number);
    return ok;
}

static void warn_of_sizes(const dgc_run *run, const dgc_flow *flow, dgc_cost cost) {
    for (size_t c = 0; c < flow->k; c++) {
        double share = flow->volumes[c] / (2 * run->csr->total_weight);
        if (share > DOMINANT_SHARE) {
            dgc_tell(run->ctx, DGC_WARNING,
                     "one cluster holds %.1f%% of the volume, so a low δ means little; %s",
                     100 * share,
                     run->plan.method == DGC_METHOD_REFINED ? "raise `min_share` to even them out"
                                                            : "try `method = DGC_METHOD_REFINED`");
        }
    }
    if (cost.shortfall > 0) {
        dgc_tell(run->ctx, DGC_NOTE, "the degrees leave some cluster short of `min_share` %g",
                 run->plan.goal.min_share);
    }
}

static bool describe_run(dgc_run *run, dgc_cost cost, dgc_result *result) {
    const dgc_plan *plan = &run->plan;
    dgc_run_state *state = &run->state;
    bool maximised = plan->goal.objective == DGC_OBJECTIVE_FIT ||
                     plan->goal.objective == DGC_OBJECTIVE_IMBALANCE;
    result->clustered = true;
    result->method = plan->method;
    result->objective = plan->goal.objective;
    result->objective_value = maximised ? 0 - cost.value : cost.value;
    result->meta_shape = plan->goal.meta.shape;
    result->seed = plan->seed;
    result->threads = run->ctx->threads;
    result->history = state->history;
    state->history = (dgc_history){0};
    memcpy(result->phase_seconds, run->ctx->seconds, sizeof result->phase_seconds);
    result->run_seconds = dgc_clock() - run->ctx->started;

    result->k_trials = dgc_alloc(run->ctx, state->k_trial_count, sizeof *result->k_trials);
    for (size_t i = 0; result->k_trials && i < state->k_trial_count; i++) {
        result->k_trials[result->k_trial_count++] = state->k_trials[i];
        result->structure_found |=
            state->k_trials[i].description_length < state->k_trials[0].description_length;
    }
    return result->k_trials != NULL;
}

bool dgc_conclude(dgc_run *run, const dgc_graph *graph, dgc_result *result) {
    dgc_context *ctx = run->ctx;
    const dgc_goal *goal = &run->plan.goal;
    dgc_clustering *best = &run->state.best;
    dgc_cost cost = run->state.best_cost;
    if (!run->has_best) {
        dgc_flow_set_k(&best->flow, run->plan.choose_k ? 2 : run->plan.k);
        if (!dgc_cluster_at_random(ctx, run->csr, dgc_run_random(run), best)) {
            return false;
        }
    }
    bool has_cost = run->has_best && isfinite(cost.shortfall);
    if (!has_cost) {
        dgc_tell(ctx, DGC_WARNING,
                 "stopped before any clustering was found: the labels are random");
    }
    if (!(has_cost || dgc_measure_cost(ctx, goal, &best->flow, &cost)) ||
        !number_along_meta_graph(run, best) ||
        !dgc_describe_clustering(ctx, graph, best, &goal->meta, goal->pairs, result)) {
        return false;
    }
    if (has_cost) {
        warn_of_sizes(run, &best->flow, cost);
    }
    result->read_seconds = graph->info.seconds;
    return describe_run(run, cost, result);
}
