#include "method/plan.h"

enum {
    PAPER_ITERATIONS = 50,
    REFINED_ITERATIONS = 50
};

/* In edges swept by one sweep of each start: about a second of work in all. */
#define SEARCH_WORK 1e6

static int32_t or_default(int32_t setting, double fallback) {
    return setting == DGC_DEFAULT ? (int32_t)fallback : setting;
}

static double clamp(double value, double low, double high) {
    return fmin(fmax(value, low), high);
}

/* On a large graph the last vectors lie in a bulk of noise, where each digit costs several times
 * the products and changes no label. A small graph can afford the digits. */
static double default_tolerance(const dgc_csr *csr, dgc_method method) {
    if (method == DGC_METHOD_REFINED) {
        return csr->total_rows <= 500 ? 1e-3 : 5e-2;
    }
    bool modest = csr->total_rows <= 5000 && csr->total_edges <= 20000;
    return csr->total_rows <= 500 ? 1e-6 : modest ? 1e-3 : 1e-2;
}

/* Algorithm 1 explores by the noise of k-means, and more starts make its best δ worse. The refined
 * method mends what k-means gets wrong. A one-shot method has only the one chance. */
static int32_t default_kmeans_starts(dgc_method method) {
    return method == DGC_METHOD_PAPER || method == DGC_METHOD_REFINED ? 1 : 10;
}

static dgc_goal make_goal(const dgc_csr *csr, const dgc_settings *settings) {
    bool refined = settings->method == DGC_METHOD_REFINED;
    dgc_goal goal = {
        .objective = settings->objective,
        .meta = settings->meta,
        .pairs = settings->pairs,
        .min_share = settings->min_share,
        .custom = settings->custom_objective,
        .custom_data = settings->custom_objective_data,
        .unit = csr->unit,
        .volume = 2 * csr->total_weight,
        .weight_scale = dgc_weight_scale(csr),
    };
    if (goal.objective == DGC_OBJECTIVE_DEFAULT) {
        goal.objective = refined ? DGC_OBJECTIVE_FIT : DGC_OBJECTIVE_DELTA;
    }
    if (!refined) {
        goal.min_share = 0;
    } else if (goal.min_share == DGC_DEFAULT) {
        /* The caller's clusters may be small, and so may those that the evidence has chosen. */
        bool may_be_small =
            settings->pinned_labels || settings->earlier_labels || settings->k == DGC_K_AUTO;
        goal.min_share = goal.objective != DGC_OBJECTIVE_FIT ? 0.25 : may_be_small ? 0 : 0.05;
    }
    return goal;
}

/* Small graphs have the most local optima, and searching them costs almost nothing. */
static void plan_search(const dgc_csr *csr, const dgc_settings *settings, dgc_plan *plan) {
    double k = plan->choose_k ? 8 : (double)plan->k;
    double sweep = ((double)csr->total_edges + csr->total_rows * k) * ceil(k / 8);
    bool by_evidence = plan->goal.objective == DGC_OBJECTIVE_FIT;
    double affordable = SEARCH_WORK / sweep / (by_evidence ? 2 : 1); /* which settles for longer */
    plan->iterations =
        or_default(settings->iterations, settings->earlier_labels ? 0 : REFINED_ITERATIONS);
    plan->restarts =
        or_default(settings->restarts, settings->initial_labels ? 1 : clamp(affordable, 1, 100));
    plan->follows_doubt = by_evidence && settings->restarts == DGC_DEFAULT;
    plan->may_tighten = by_evidence && settings->tolerance == DGC_DEFAULT && csr->total_rows > 500;
    /* The larger the graph, the closer its noise crowds to the edge, and the dearer each digit. */
    plan->tight_tolerance = clamp(1e-8 * (double)csr->total_edges, 1e-3, 1e-2);
    plan->degrees = settings->degrees != DGC_DEGREES_AUTO   ? settings->degrees
                    : !by_evidence                          ? DGC_DEGREES_TIED
                    : settings->meta.shape == DGC_META_NONE ? DGC_DEGREES_FITTED
                                                            : DGC_DEGREES_AUTO;
    /* Among many small clusters, a joined pair often outlasts one attempt to split it. */
    double least_patience = k > 16 && affordable > 0.2 ? 3 : 1;
    plan->patience = (int32_t)clamp(affordable / 2, least_patience, by_evidence ? 5 : 20);
}

static bool count_earlier_clusters(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                                   dgc_plan *plan) {
    int32_t highest = -1;
    for (uint32_t row = 0; row < graph->csr.total_rows; row++) {
        int32_t label = labels[dgc_vertex_of_row(graph, row)];
        highest = label > highest ? label : highest;
    }
    if (highest < 0) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "`earlier_labels` has no vertex that has an edge in this graph");
    }
    if (plan->choose_k) {
        for (uint32_t vertex = 0; vertex < graph->vertices; vertex++) {
            highest = labels[vertex] > highest ? labels[vertex] : highest;
        }
        plan->k = (size_t)clamp(highest + 1.0, (double)plan->least_k, DGC_MAX_CLUSTERS);
        plan->choose_k = false;
    }
    return true;
}

bool dgc_make_plan(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                   dgc_plan *plan) {
    const dgc_csr *csr = &graph->csr;
    *plan = (dgc_plan){
        .method = settings->method,
        .k = (size_t)settings->k,
        .choose_k = settings->k == DGC_K_AUTO,
        .least_k = settings->meta.shape == DGC_META_CYCLE ? 3 : 2,
        .goal = make_goal(csr, settings),
        .seed = settings->seed,
        .iterations = 1,
        .kmeans_starts =
            or_default(settings->kmeans_starts, default_kmeans_starts(settings->method)),
        .root = or_default(settings->root, ceil(2 * M_PI * settings->k)),
        .tolerance = settings->tolerance == DGC_DEFAULT ? default_tolerance(csr, settings->method)
                                                        : settings->tolerance,
    };
    if (csr->total_rows == 0) {
        return dgc_fail(ctx, DGC_ERROR_INPUT, "the graph has no edge to cluster by");
    }
    plan->keeps_numbers = settings->pinned_labels || settings->earlier_labels;
    if (settings->earlier_labels &&
        !count_earlier_clusters(ctx, graph, settings->earlier_labels, plan)) {
        return false;
    }
    if (plan->choose_k) {
        double most = fmin(or_default(settings->max_k, DGC_MAX_CLUSTERS), csr->total_rows);
        plan->k = (size_t)fmax(most, (double)plan->least_k);
    }
    if (plan->k > csr->total_rows) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "k is %zu, but only %u vertices have an edge; choose k from 2 to %u",
                        plan->k, csr->total_rows, csr->total_rows);
    }
    if (plan->method == DGC_METHOD_PAPER) {
        plan->iterations = or_default(settings->iterations, PAPER_ITERATIONS);
    } else if (plan->method == DGC_METHOD_REFINED) {
        plan_search(csr, settings, plan);
    }
    return true;
}
