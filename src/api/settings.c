/* The defaults of dgc_settings, and the checks on its values and their combinations. */
#include "base/memory.h"
#include "digraphclust/cluster.h"

void dgc_settings_init(dgc_settings *settings) {
    *settings = (dgc_settings){
        .k = DGC_K_AUTO,
        .iterations = DGC_DEFAULT,
        .restarts = DGC_DEFAULT,
        .kmeans_starts = DGC_DEFAULT,
        .pairs = DGC_DEFAULT,
        .root = DGC_DEFAULT,
        .max_k = DGC_DEFAULT,
        .tolerance = DGC_DEFAULT,
        .min_share = DGC_DEFAULT,
    };
}

const char *dgc_method_name(dgc_method method) {
    static const char *const names[] = {"refined", "paper",        "clsz",   "simpleherm",
                                        "disim",   "bibliometric", "trophic"};
    return (size_t)method < sizeof names / sizeof *names ? names[method] : NULL;
}

const char *dgc_objective_name(dgc_objective objective) {
    static const char *const names[] = {NULL, "fit", "delta", "delta-p", "imbalance", "custom"};
    return (size_t)objective < sizeof names / sizeof *names ? names[objective] : NULL;
}

const char *dgc_degrees_name(dgc_degrees degrees) {
    static const char *const names[] = {"auto", "fitted", "tied"};
    return (size_t)degrees < sizeof names / sizeof *names ? names[degrees] : NULL;
}

static bool require(dgc_context *ctx, bool holds, const char *message) {
    return holds || dgc_fail(ctx, DGC_ERROR_ARGUMENT, "%s", message);
}

static bool check_count(dgc_context *ctx, const char *name, int32_t value, int32_t least) {
    return value == DGC_DEFAULT || value >= least ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT, "%s is %d, but must be at least %d", name, value,
                    least);
}

static bool check_clusters(dgc_context *ctx, const char *name, int32_t value) {
    return value == DGC_K_AUTO || (value >= 2 && value <= DGC_MAX_CLUSTERS) ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT, "%s is %d, but must be from 2 to %d", name, value,
                    DGC_MAX_CLUSTERS);
}

static bool check_ranges(dgc_context *ctx, const dgc_settings *s) {
    return check_clusters(ctx, "k", s->k) && check_clusters(ctx, "`max_k`", s->max_k) &&
           check_count(ctx, "`iterations`", s->iterations, 0) &&
           check_count(ctx, "`restarts`", s->restarts, 1) &&
           check_count(ctx, "`kmeans_starts`", s->kmeans_starts, 1) &&
           require(ctx, s->stability >= 0, "`stability` must not be negative") &&
           check_count(ctx, "`pairs`", s->pairs, 1) && check_count(ctx, "`root`", s->root, 2) &&
           require(ctx, s->threads >= 0, "`threads` must not be negative") &&
           require(ctx, s->tolerance == DGC_DEFAULT || (s->tolerance > 0 && s->tolerance < 1),
                   "`tolerance` must be above 0 and below 1") &&
           require(ctx, s->min_share == DGC_DEFAULT || (s->min_share >= 0 && s->min_share <= 1),
                   "`min_share` must be from 0 to 1") &&
           require(ctx, s->time_limit >= 0, "`time_limit` must not be negative") &&
           require(ctx, dgc_method_name(s->method), "the method is not one of dgc_method") &&
           require(ctx, s->objective == DGC_OBJECTIVE_DEFAULT || dgc_objective_name(s->objective),
                   "the objective is not one of dgc_objective") &&
           require(ctx, dgc_degrees_name(s->degrees), "`degrees` is not one of dgc_degrees") &&
           require(ctx, (unsigned)s->meta.shape <= DGC_META_NONE,
                   "the meta-graph's shape is not one of dgc_meta_shape");
}

static bool check_combinations(dgc_context *ctx, const dgc_settings *s) {
    bool refined = s->method == DGC_METHOD_REFINED;
    bool paper = s->method == DGC_METHOD_PAPER;
    bool on_delta = s->objective == DGC_OBJECTIVE_DEFAULT || s->objective == DGC_OBJECTIVE_DELTA ||
                    s->objective == DGC_OBJECTIVE_DELTA_P;
    bool choose_k = s->k == DGC_K_AUTO;
    return require(
               ctx, !paper || on_delta,
               "`method = DGC_METHOD_PAPER` takes the objective delta or delta-p; the others need "
               "`method = DGC_METHOD_REFINED`") &&
           require(ctx, refined || !choose_k,
                   "`k = DGC_K_AUTO` needs `method = DGC_METHOD_REFINED`; give a number") &&
           require(ctx, refined || s->meta.shape == DGC_META_ANY,
                   "`meta` needs `method = DGC_METHOD_REFINED`") &&
           require(ctx, s->meta.shape != DGC_META_NONE || s->objective != DGC_OBJECTIVE_IMBALANCE,
                   "`meta.shape = DGC_META_NONE` has no flow between clusters for the imbalance to "
                   "measure") &&
           require(ctx, refined || paper || !s->initial_labels,
                   "`initial_labels` needs a method that iterates: refined or paper") &&
           require(ctx, refined || !s->pinned_labels,
                   "`pinned_labels` needs `method = DGC_METHOD_REFINED`") &&
           require(ctx, refined || !s->earlier_labels,
                   "`earlier_labels` needs `method = DGC_METHOD_REFINED`") &&
           require(ctx, !s->initial_labels || !s->earlier_labels,
                   "give only one of `initial_labels` and `earlier_labels`") &&
           require(ctx, !choose_k || !s->pinned_labels || s->earlier_labels,
                   "`pinned_labels` needs a number for k, not auto") &&
           require(ctx, !choose_k || !s->initial_labels,
                   "`initial_labels` needs a number for k, not auto") &&
           require(ctx, !choose_k || s->meta.shape != DGC_META_GIVEN,
                   "a given meta-graph needs a number for k, not auto") &&
           require(ctx, s->meta.shape != DGC_META_CYCLE || (s->k != 2 && s->max_k != 2),
                   "a cycle needs at least 3 clusters; for 2, use `meta.shape = DGC_META_PATH`") &&
           require(ctx, (s->objective == DGC_OBJECTIVE_CUSTOM) == (s->custom_objective != NULL),
                   "DGC_OBJECTIVE_CUSTOM and custom_objective go together");
}

static bool check_meta_edges(dgc_context *ctx, const dgc_meta *meta, int32_t k) {
    if (!meta->edges || meta->edge_count == 0) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT, "the given meta-graph has no edge");
    }
    bool *seen = dgc_alloc_zero(ctx, (size_t)k * (size_t)k, sizeof *seen);
    bool ok = seen != NULL;
    for (size_t e = 0; ok && e < meta->edge_count; e++) {
        dgc_meta_edge edge = meta->edges[e];
        if (edge.from < 0 || edge.from >= k || edge.to < 0 || edge.to >= k) {
            ok = dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                          "the meta-edge %d -> %d is not between clusters 0 to %d", edge.from,
                          edge.to, k - 1);
        } else if (edge.from == edge.to || seen[edge.to * k + edge.from]) {
            ok = dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                          "the meta-graph has both %d -> %d and its reverse; a net flow goes one "
                          "way, between two clusters",
                          edge.from, edge.to);
        } else {
            seen[edge.from * k + edge.to] = true;
        }
    }
    dgc_free(seen);
    return ok;
}

dgc_status dgc_settings_check(const dgc_settings *settings, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (!settings) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT, "the settings are NULL");
    } else if (check_ranges(&ctx, settings) && check_combinations(&ctx, settings) &&
               settings->meta.shape == DGC_META_GIVEN) {
        check_meta_edges(&ctx, &settings->meta, settings->k);
    }
    return dgc_context_close(&ctx, error);
}
