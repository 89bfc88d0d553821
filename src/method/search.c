#include "method/search.h"

#include "refine/mean_field.h"
#include "refine/merge.h"
#include "refine/moves.h"
#include "refine/split.h"
#include "spectral/kmeans/kmeans.h"

enum {
    MOST_CLUSTERS_TO_DOUBLE = 256, /* merging back costs k^3 */
    EDGES_A_PAIR = 1000,
    SPLIT_PASSES = 8,
    KMEANS_PASSES = 25,   /* later ones only shift the borders inside a cluster */
    SAMPLE_POINTS = 4096, /* for k-means, and SAMPLE_POINTS_A_CLUSTER more */
    SAMPLE_POINTS_A_CLUSTER = 128
};

#define SKETCH ((dgc_refinement){.most_sweeps = 6, .converged = 0.02})
#define SETTLE ((dgc_refinement){.most_sweeps = 40, .converged = 0.002})

bool dgc_search_open(dgc_run *run, dgc_search *search) {
    *search = (dgc_search){run, run->ctx, &run->tempered.csr, .pool = dgc_pool_open(run->ctx)};
    size_t room = run->plan.k + (size_t)fmin((double)run->plan.k, MOST_CLUSTERS_TO_DOUBLE);
    search->candidate = dgc_take_clustering(&search->pool, run->csr, room);
    return search->pool.ok;
}

void dgc_search_close(dgc_search *search) {
    dgc_pool_close(&search->pool);
}

static dgc_random draw(dgc_search *search) {
    dgc_random stream = dgc_random_fork(dgc_run_random(search->run), DGC_FOR_SEARCH);
    return dgc_random_fork(stream, search->draws++);
}

size_t dgc_overclustered_k(const dgc_search *search, size_t k) {
    bool doubles = dgc_search_uses(search, DGC_STAGE_EXTRA_CLUSTERS) &&
                   k <= MOST_CLUSTERS_TO_DOUBLE && 2 * k <= search->model->total_rows;
    return doubles ? 2 * k : k;
}

bool dgc_search_from_points(dgc_search *search, const dgc_points *points, size_t k) {
    dgc_kmeans_request request = {
        .k = k,
        .starts = search->run->plan.kmeans_starts,
        .sample_step = search->model->total_rows / (SAMPLE_POINTS + SAMPLE_POINTS_A_CLUSTER * k),
        .random = draw(search),
        .most_passes = KMEANS_PASSES,
    };
    dgc_flow_set_k(&search->candidate.flow, k);
    return dgc_kmeans(search->ctx, points, &request, search->candidate.labels) &&
           dgc_measure_flow(search->ctx, search->model, &search->candidate);
}

bool dgc_search_from_random(dgc_search *search, size_t k) {
    dgc_flow_set_k(&search->candidate.flow, k);
    return dgc_cluster_at_random(search->ctx, search->model, draw(search), &search->candidate);
}

/* The flow is the tempered graph's or the true one's, and they differ only if roots were taken. */
static bool measure_on(dgc_search *search, const dgc_csr *csr) {
    return search->model->weights == search->run->csr->weights ||
           dgc_measure_flow(search->ctx, csr, &search->candidate);
}

bool dgc_search_from(dgc_search *search, const dgc_clustering *clustering) {
    dgc_clustering_copy(search->model, &search->candidate, clustering);
    return measure_on(search, search->model);
}

bool dgc_search_split(dgc_search *search) {
    return search->candidate.flow.k > MOST_CLUSTERS_TO_DOUBLE ||
           dgc_split_clusters(search->ctx, search->model, SPLIT_PASSES, draw(search),
                              &search->candidate);
}

static bool refine(dgc_search *search, dgc_refinement how) {
    return !dgc_search_uses(search, DGC_STAGE_BLOCK_MODEL) ||
           dgc_refine_blocks(search->ctx, search->model, &how, &search->candidate);
}

bool dgc_search_sketch(dgc_search *search, size_t k) {
    size_t now = search->candidate.flow.k;
    dgc_refinement how = SKETCH;
    /* Planning the merges costs k^3, which must be little beside a sweep. */
    how.merge_to = now * now * EDGES_A_PAIR < search->model->total_edges ? k : 0;
    return refine(search, how);
}

bool dgc_search_settle(dgc_search *search, size_t k) {
    return dgc_merge_clusters(search->ctx, search->model, k, &search->candidate) &&
           refine(search, SETTLE);
}

/* Under heavy tails the highest fit to the true weights belongs to clusters drawn round a few heavy
 * edges. So candidates are compared by the fit that they were refined for. */
static bool temper_cost(dgc_search *search, dgc_cost *cost) {
    dgc_goal goal = search->run->plan.goal;
    if (goal.objective != DGC_OBJECTIVE_FIT || search->run->tempered.roots == 0) {
        return true;
    }
    goal.weight_scale = dgc_weight_scale(search->model);
    dgc_cost tempered = {0};
    bool ok = measure_on(search, search->model) &&
              dgc_measure_cost(search->ctx, &goal, &search->candidate.flow, &tempered) &&
              measure_on(search, search->run->csr);
    cost->value = tempered.value;
    return ok;
}

static bool keep_if_best(dgc_search *search, dgc_cost cost) {
    dgc_run *run = search->run;
    if (!temper_cost(search, &cost)) {
        return false;
    }
    if (!search->has_offer || dgc_costs_less(cost, search->cost)) {
        dgc_clustering_copy(run->csr, &run->state.current, &search->candidate);
        search->cost = cost;
        search->has_offer = true;
        if (run->state.history.count == 0) {
            dgc_run_keep_best(run, cost); /* a start of many restarts may be stopped halfway */
        }
    }
    return true;
}

bool dgc_search_offer_as_is(dgc_search *search, const dgc_clustering *clustering) {
    dgc_cost cost;
    dgc_clustering_copy(search->model, &search->candidate, clustering);
    return dgc_measure_cost(search->ctx, &search->run->plan.goal, &clustering->flow, &cost) &&
           keep_if_best(search, cost);
}

bool dgc_search_offer(dgc_search *search) {
    dgc_run *run = search->run;
    const dgc_goal *goal = &run->plan.goal;
    dgc_refinement within_family = SETTLE;
    within_family.family = &goal->meta;
    /* Moves on the fit would only fit noise that the block model has rightly averaged out. */
    bool moves = goal->objective != DGC_OBJECTIVE_FIT && dgc_search_uses(search, DGC_STAGE_MOVES);
    dgc_cost cost;
    return (goal->meta.shape == DGC_META_ANY || refine(search, within_family)) &&
           measure_on(search, run->csr) &&
           dgc_enforce_min_volume(search->ctx, run->csr, goal, &search->candidate, &cost) &&
           (!moves ||
            dgc_improve_by_moves(search->ctx, run->csr, goal, &search->candidate, &cost)) &&
           keep_if_best(search, cost);
}
