#include "method/known.h"

#include "method/result.h"
#include "score/matching.h"

static dgc_label *import_partial(dgc_pool *pool, const dgc_graph *graph, const int32_t *labels,
                                 size_t k, const char *what) {
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++) {
        if (labels[vertex] >= (int32_t)k) {
            dgc_name_buffer buffer;
            dgc_fail(
                pool->ctx, DGC_ERROR_INPUT,
                "%s put vertex %.200s in cluster %d, but with k = %zu the clusters are 0 to %zu",
                what, dgc_names_at(&graph->names, vertex, &buffer).text, labels[vertex], k, k - 1);
            return NULL;
        }
    }
    const dgc_csr *csr = &graph->csr;
    dgc_label *known = dgc_take(pool, csr->rows, sizeof *known);
    for (uint32_t u = 0; known && u < csr->rows; u++) {
        int32_t label = labels[dgc_vertex_of_row(graph, csr->first_row + u)];
        known[u] = label < 0 ? DGC_IN_DOUBT : (dgc_label)label;
    }
    return known;
}

/* The free vertices must be able to fill the clusters that have no pin. */
static bool check_pins(dgc_context *ctx, const dgc_graph *graph, const int32_t *pins, size_t k) {
    bool has_pin[DGC_MAX_CLUSTERS] = {0};
    size_t unpinned = k;
    size_t free_rows = 0;
    for (uint32_t row = 0; row < graph->csr.total_rows; row++) {
        int32_t pin = pins[dgc_vertex_of_row(graph, row)];
        if (pin < 0) {
            free_rows++;
        } else if (!has_pin[pin]) {
            has_pin[pin] = true;
            unpinned--;
        }
    }
    return free_rows >= unpinned ||
           dgc_fail(
               ctx, DGC_ERROR_INPUT,
               "the pins cannot hold: %zu of the %zu clusters have none, and only %zu vertices "
               "with an edge are free to fill them; pin fewer, or lower k",
               unpinned, k, free_rows);
}

/* An update keeps the numbers and leaves no cluster empty, so labels from 1 get a stray one. */
static void warn_of_empty(const dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                          size_t k) {
    bool is_used[DGC_MAX_CLUSTERS] = {0};
    for (uint32_t row = 0; row < graph->csr.total_rows; row++) {
        int32_t label = labels[dgc_vertex_of_row(graph, row)];
        if (label >= 0) {
            is_used[label] = true;
        }
    }
    const bool *empty = memchr(is_used, false, k);
    if (empty) {
        dgc_tell(ctx, DGC_WARNING,
                 "the earlier labels have no vertex of this graph in cluster %td, so it gets a "
                 "stray one; the clusters are numbered from 0 to %zu",
                 empty - is_used, k - 1);
    }
}

/* The default least volume gives way to the caller's clusters, or they would lose to any others. */
static bool load_start(dgc_run *run, const dgc_graph *graph, const dgc_settings *settings) {
    dgc_goal *goal = &run->plan.goal;
    const dgc_flow *flow = &run->given.flow;
    run->given = dgc_take_clustering(&run->pool, run->csr, run->plan.k);
    if (!run->pool.ok || !dgc_import_labels(run->ctx, graph, settings->initial_labels,
                                            "the initial labels", &run->given)) {
        return false;
    }
    double smallest = INFINITY;
    for (size_t c = 0; c < flow->k; c++) {
        if (flow->sizes[c] == 0) {
            return dgc_fail(run->ctx, DGC_ERROR_INPUT,
                            "the initial labels leave cluster %zu empty; they must use each of 0 "
                            "to %zu",
                            c, flow->k - 1);
        }
        smallest = fmin(smallest, flow->volumes[c]);
    }
    if (smallest < dgc_least_volume(goal, flow) && settings->min_share == DGC_DEFAULT) {
        goal->min_share *= (1 - 1e-9) * smallest / dgc_least_volume(goal, flow);
    } else if (smallest < dgc_least_volume(goal, flow)) {
        dgc_tell(run->ctx, DGC_NOTE,
                 "the initial labels have a cluster below `min_share`, so the result may score "
                 "worse than they do");
    }
    return true;
}

bool dgc_load_known_labels(dgc_run *run, const dgc_graph *graph, const dgc_settings *settings) {
    size_t k = run->plan.k;
    if (settings->pinned_labels) {
        run->pins = run->plan.goal.pins =
            import_partial(&run->pool, graph, settings->pinned_labels, k, "the pins");
        if (!run->pins || !check_pins(run->ctx, graph, settings->pinned_labels, k)) {
            return false;
        }
    }
    if (settings->earlier_labels) {
        run->earlier =
            import_partial(&run->pool, graph, settings->earlier_labels, k, "the earlier labels");
        if (run->earlier) {
            warn_of_empty(run->ctx, graph, settings->earlier_labels, k);
        }
        return run->earlier != NULL;
    }
    return !settings->initial_labels || load_start(run, graph, settings);
}

bool dgc_label_by_pins(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                       const dgc_label *pins, dgc_label *labels) {
    size_t k = beliefs->k;
    dgc_pool pool = dgc_pool_open(ctx);
    double *agreement = dgc_take_zero(&pool, k * k, sizeof *agreement);
    size_t *pin_of_cluster = dgc_take(&pool, k, sizeof *pin_of_cluster);
    for (uint32_t u = 0; pool.ok && u < csr->rows; u++) {
        dgc_belief_list belief;
        dgc_read_belief(beliefs, u, &belief);
        for (size_t s = 0; pins[u] != DGC_IN_DOUBT && s < belief.count; s++) {
            agreement[pins[u] * k + belief.clusters[s]] += belief.probabilities[s];
        }
    }
    double total = 0;
    bool ok = pool.ok && dgc_team_sum(ctx, agreement, k * k) &&
              dgc_best_matching(ctx, agreement, k, k, &total, pin_of_cluster);
    for (uint32_t u = 0; ok && u < csr->rows; u++) {
        labels[u] = pins[u] != DGC_IN_DOUBT ? pins[u]
                                            : (dgc_label)pin_of_cluster[dgc_likeliest(beliefs, u)];
    }
    dgc_pool_close(&pool);
    return ok;
}
