#include "method/conclude.h"

#include "method/search.h"
#include "method/trust.h"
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

/* Ties in the order along the meta-graph go by the old numbers. So that the same clusters always
 * get the same numbers, those first follow the clusters' first rows. */
static bool number_by_first_rows(dgc_run *run, dgc_clustering *clustering) {
    const dgc_csr *csr = run->csr;
    size_t k = clustering->flow.k;
    dgc_pool pool = dgc_pool_open(run->ctx);
    double *rows_left = dgc_take_zero(&pool, k, sizeof *rows_left); /* from the first row on */
    dgc_label *number = dgc_take_zero(&pool, k, sizeof *number);
    for (uint32_t u = csr->rows; pool.ok && u-- > 0;) {
        rows_left[clustering->labels[u]] = csr->total_rows - (csr->first_row + u);
    }
    bool ok = pool.ok && dgc_team_max(run->ctx, rows_left, k);
    for (size_t c = 0; ok && c < k; c++) {
        for (size_t other = 0; other < c; other++) {
            number[rows_left[other] >= rows_left[c] ? c : other]++;
        }
    }
    ok = ok && dgc_relabel(run->ctx, csr, number, k, clustering);
    dgc_pool_close(&pool);
    return ok;
}

static bool number_along_meta_graph(dgc_run *run, dgc_clustering *clustering) {
    size_t k = clustering->flow.k;
    dgc_label *number = dgc_alloc(run->ctx, k, sizeof *number);
    bool ok = number &&
              (run->plan.method != DGC_METHOD_REFINED || number_by_first_rows(run, clustering)) &&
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

static bool list_k_trials(const dgc_run *run, dgc_result *result) {
    const dgc_k_search *search = &run->state.k_search;
    result->k_trials = dgc_alloc(run->ctx, run->plan.k, sizeof *result->k_trials);
    for (size_t k = 1; result->k_trials && search->null_length != 0 && k <= run->plan.k; k++) {
        double evidence = search->evidences[k];
        if (isfinite(evidence)) {
            result->k_trials[result->k_trial_count++] =
                (dgc_k_trial){(int32_t)k, search->null_length - evidence, evidence};
            result->structure_found |= evidence > 0;
        }
    }
    return result->k_trials != NULL;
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
    if (plan->method == DGC_METHOD_REFINED) {
        result->degrees = state->tied ? DGC_DEGREES_TIED : DGC_DEGREES_FITTED;
    }
    return list_k_trials(run, result);
}

/* Under `fit` the search compares evidence, so the fit is measured here, on the weights that the
 * block model sees. */
static bool measure_fit(dgc_run *run, dgc_cost *cost) {
    dgc_goal goal = run->plan.goal;
    dgc_clustering *spare = &run->state.current;
    dgc_cost tempered = {0};
    goal.weight_scale = dgc_weight_scale(&run->tempered.csr);
    dgc_clustering_copy(run->csr, spare, &run->state.best);
    bool ok = (run->tempered.roots == 0 || dgc_measure_flow(run->ctx, &run->tempered.csr, spare)) &&
              dgc_measure_cost(run->ctx, &goal, &spare->flow, &tempered);
    cost->value = tempered.value;
    return ok;
}

/* Even a run that was stopped at once keeps to the pins and the earlier labels. */
static bool restore_known_labels(dgc_run *run) {
    dgc_clustering *best = &run->state.best;
    const dgc_label *known[] = {run->earlier, run->pins};
    for (size_t i = 0; i < 2; i++) {
        for (uint32_t u = 0; known[i] && u < run->csr->rows; u++) {
            best->labels[u] = known[i][u] != DGC_IN_DOUBT ? known[i][u] : best->labels[u];
        }
    }
    return !run->plan.keeps_numbers || dgc_measure_flow(run->ctx, run->csr, best);
}

/* A vertex with no edge has no cluster, unless it is pinned. */
static void place_isolated(const int32_t *pinned_labels, dgc_result *result) {
    for (size_t v = 0; pinned_labels && v < result->vertices; v++) {
        if (result->labels[v] < 0 && pinned_labels[v] >= 0) {
            result->labels[v] = pinned_labels[v];
            result->sizes[pinned_labels[v]]++;
        }
    }
}

bool dgc_conclude(dgc_run *run, const dgc_graph *graph, const int32_t *pinned_labels,
                  dgc_result *result) {
    dgc_context *ctx = run->ctx;
    const dgc_goal *goal = &run->plan.goal;
    dgc_clustering *best = &run->state.best;
    dgc_cost cost = run->state.best_cost;
    if (!run->has_best) {
        dgc_flow_set_k(&best->flow, run->plan.choose_k ? 2 : run->plan.k);
        if (!dgc_cluster_at_random(ctx, run->csr, dgc_run_random(run), best) ||
            !restore_known_labels(run)) {
            return false;
        }
    }
    bool has_cost = run->has_best && isfinite(cost.shortfall);
    if (!has_cost) {
        dgc_tell(ctx, DGC_WARNING,
                 "stopped before any clustering was found: the labels are random");
    }
    bool by_fit = goal->objective == DGC_OBJECTIVE_FIT;
    bool is_known = has_cost ? isfinite(cost.value) : by_fit;
    if (!(is_known || dgc_measure_cost(ctx, goal, &best->flow, &cost)) ||
        (by_fit && !measure_fit(run, &cost)) ||
        (has_cost && !run->plan.keeps_numbers && !number_along_meta_graph(run, best)) ||
        !dgc_describe_clustering(ctx, graph, best, &goal->meta, !run->plan.keeps_numbers,
                                 goal->pairs, result)) {
        return false;
    }
    if (has_cost) {
        warn_of_sizes(run, &best->flow, cost);
    }
    place_isolated(pinned_labels, result);
    result->read_seconds = graph->info.seconds;
    return describe_run(run, cost, result);
}

static void warn_of_support(const dgc_run *run, const dgc_result *result) {
    if (result->supported_k == 1) {
        dgc_tell(
            run->ctx, DGC_WARNING,
            "no structure found: %s describes this graph better than none does; the labels are the "
            "least bad, for k = %d",
            run->plan.choose_k ? "no clustering" : "no clustering like this one", result->k);
    } else if (result->supported_k > 1 && result->supported_k < result->k) {
        dgc_tell(
            run->ctx, DGC_WARNING,
            "k = %d asks for more than the edges show: the evidence tells only %d of the clusters "
            "apart; try k = %d, or `k = DGC_K_AUTO`",
            result->k, result->supported_k, result->supported_k);
    }
}

/* Filling stops just past the least volume. */
static void note_filled_clusters(const dgc_run *run, const dgc_result *result) {
    const dgc_goal *goal = &run->plan.goal;
    const dgc_flow *flow = &run->state.best.flow;
    size_t filled = 0;
    for (size_t c = 0; c < flow->k; c++) {
        filled += flow->volumes[c] < 1.1 * dgc_least_volume(goal, flow);
    }
    if (filled > 0 && goal->objective == DGC_OBJECTIVE_FIT && result->supported_k == result->k) {
        dgc_tell(run->ctx, DGC_NOTE,
                 "%zu of the clusters may hold vertices that are there only to reach `min_share` "
                 "%g; set it to 0 to let clusters be small",
                 filled, goal->min_share);
    }
}

bool dgc_conclude_trust(dgc_run *run, const dgc_graph *graph, const int32_t *pinned_labels,
                        dgc_result *result) {
    dgc_provenance provenance = {.pins = run->pins, .pinned_labels = pinned_labels};
    if (run->plan.method == DGC_METHOD_REFINED) {
        provenance.observed = &run->observed;
        provenance.form = dgc_search_form(run);
    }
    if (run->plan.choose_k) {
        provenance.supported = result->structure_found ? (size_t)result->k : 1;
    }
    bool ok = (!provenance.observed || dgc_run_observe(run)) &&
              dgc_measure_trust(run->ctx, graph, &run->state.best, provenance, result);
    if (ok) {
        warn_of_support(run, result);
        note_filled_clusters(run, result);
    }
    return ok;
}
