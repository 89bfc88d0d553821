#include "score/goal.h"

#include "score/meta.h"

double dgc_custom_value(const dgc_goal *goal, const dgc_flow *flow, dgc_flow *scratch) {
    size_t k = flow->k;
    for (size_t cell = 0; cell < k * k; cell++) {
        scratch->between[cell] = goal->unit * flow->between[cell];
    }
    for (size_t c = 0; c < k; c++) {
        scratch->volumes[c] = goal->unit * flow->volumes[c];
    }
    double value = goal->custom((int32_t)k, scratch->between, scratch->volumes, goal->custom_data);
    return isnan(value) ? INFINITY : value;
}

static bool keep_strongest(dgc_pool *pool, size_t count, const dgc_flow *flow,
                           int8_t *orientations) {
    size_t k = flow->k;
    double *sorted = dgc_take(pool, k * k, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    size_t length = 0;
    for (size_t cell = 0; cell < k * k; cell++) {
        if (orientations[cell] > 0) {
            sorted[length++] = dgc_net_flow(flow, cell / k, cell % k);
        }
    }
    if (length <= count) {
        return true;
    }
    dgc_sort_falling(sorted, length);
    double weakest = sorted[count - 1];
    size_t ties = 0; /* how many pairs as weak as that may stay */
    for (size_t i = 0; i < count; i++) {
        ties += sorted[i] == weakest;
    }
    for (size_t cell = 0; cell < k * k; cell++) {
        double net = dgc_net_flow(flow, cell / k, cell % k);
        if (orientations[cell] > 0 && net == weakest && ties > 0) {
            ties--;
        } else if (orientations[cell] > 0 && net <= weakest) {
            orientations[cell] = orientations[cell % k * k + cell / k] = 0;
        }
    }
    return true;
}

bool dgc_orient_pairs(dgc_context *ctx, const dgc_goal *goal, const dgc_flow *flow,
                      int8_t *orientations) {
    size_t k = flow->k;
    dgc_pool pool = dgc_pool_open(ctx);
    bool *edges = dgc_take(&pool, k * k, sizeof *edges);
    bool ok = edges && dgc_fit_meta_graph(ctx, &goal->meta, flow, edges);
    for (size_t i = 0; ok && i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            orientations[i * k + j] = (int8_t)(edges[i * k + j] - edges[j * k + i]);
        }
    }
    if (ok && goal->objective == DGC_OBJECTIVE_IMBALANCE) {
        ok = keep_strongest(&pool, dgc_pair_count(k, goal->pairs), flow, orientations);
    }
    dgc_pool_close(&pool);
    return ok;
}

double dgc_cell_cost(const dgc_goal *goal, const dgc_flow *flow, const int8_t *orientations,
                     size_t i, size_t j) {
    dgc_pair pair = {dgc_flow_at(flow, i, j), dgc_flow_at(flow, j, i), flow->volumes[i],
                     flow->volumes[j], orientations[i * flow->k + j]};
    return i == j ? dgc_inside_cost(goal, pair.forward, pair.from_volume)
                  : dgc_pair_cost(goal, pair);
}

static double sum_over_pairs(const dgc_goal *goal, const dgc_flow *flow,
                             const int8_t *orientations) {
    double value = 0;
    for (size_t i = 0; i < flow->k; i++) {
        for (size_t j = 0; j <= i; j++) {
            value += dgc_cell_cost(goal, flow, orientations, i, j);
        }
    }
    bool mean = goal->objective == DGC_OBJECTIVE_IMBALANCE;
    return mean ? value / (double)dgc_pair_count(flow->k, goal->pairs) : value;
}

static bool measure_value(dgc_pool *pool, const dgc_goal *goal, const dgc_flow *flow,
                          double *value) {
    size_t k = flow->k;
    if (goal->objective == DGC_OBJECTIVE_CUSTOM) {
        dgc_flow scratch = dgc_take_flow(pool, k);
        *value = pool->ok ? dgc_custom_value(goal, flow, &scratch) : 0;
        return pool->ok;
    }
    bool is_fit = goal->objective == DGC_OBJECTIVE_FIT;
    int8_t *orientations = dgc_take(pool, k * k, sizeof *orientations);
    bool is_free = is_fit && goal->meta.shape == DGC_META_ANY;
    if (!pool->ok || (!is_free && !dgc_orient_pairs(pool->ctx, goal, flow, orientations))) {
        return false;
    }
    if (is_fit) {
        dgc_rate_rule rule =
            dgc_make_rate_rule(flow, goal->weight_scale, goal->meta.shape, orientations);
        *value = 0 - dgc_fit_by_rule(&rule);
    } else {
        *value = sum_over_pairs(goal, flow, orientations);
    }
    return true;
}

bool dgc_measure_cost(dgc_context *ctx, const dgc_goal *goal, const dgc_flow *flow,
                      dgc_cost *cost) {
    double least = dgc_least_volume(goal, flow);
    cost->shortfall = 0;
    for (size_t c = 0; c < flow->k; c++) {
        cost->shortfall +=
            flow->sizes[c] > 0 ? fmax(least - flow->volumes[c], 0) : 4 * goal->volume;
    }
    dgc_pool pool = dgc_pool_open(ctx);
    bool ok = measure_value(&pool, goal, flow, &cost->value);
    dgc_pool_close(&pool);
    return ok;
}
