/* The public functions of hierarchy.h. */
#include "api/options.h"
#include "api/score.h"
#include "score/linkage.h"

dgc_status dgc_result_linkage(const dgc_result *result, dgc_linkage_row *rows, dgc_error *error) {
    dgc_context ctx = dgc_context_open(result ? result->threads : 1, NULL);
    if (dgc_require(&ctx, result, "result") &&
        (result->k == 1 || dgc_require(&ctx, rows, "rows"))) {
        dgc_linkage_of(&ctx, result, rows);
    }
    return dgc_context_close(&ctx, error);
}

static bool check_level(dgc_context *ctx, const dgc_result *result, int32_t k) {
    int32_t filled = 0;
    for (int32_t c = 0; c < result->k; c++) {
        filled += result->volumes[c] > 0;
    }
    return (k >= 1 && k <= filled) ||
           dgc_fail(ctx, k < 1 ? DGC_ERROR_ARGUMENT : DGC_ERROR_INPUT,
                    "%d cluster%s can be merged into 1 to %d groups, not %d", filled,
                    filled == 1 ? "" : "s", filled, k);
}

static void coarsen(dgc_context *ctx, const dgc_result *result, size_t level, int32_t *groups) {
    size_t k = (size_t)result->k;
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_linkage_row *rows = dgc_take(&pool, k, sizeof *rows);
    dgc_label *group_of = dgc_take(&pool, k, sizeof *group_of);
    dgc_flow coarse = dgc_take_flow(&pool, level);
    if (pool.ok && dgc_linkage_of(ctx, result, rows) &&
        dgc_cut_linkage(ctx, result->flow, k, rows, group_of, &coarse)) {
        for (size_t v = 0; v < result->vertices; v++) {
            groups[v] = result->labels[v] < 0 ? DGC_NO_CLUSTER : group_of[result->labels[v]];
        }
    }
    dgc_pool_close(&pool);
}

dgc_status dgc_result_coarsen(const dgc_result *result, int32_t k, int32_t *groups,
                              dgc_error *error) {
    dgc_context ctx = dgc_context_open(result ? result->threads : 1, NULL);
    if (dgc_require(&ctx, result, "result") && dgc_require(&ctx, groups, "groups") &&
        check_level(&ctx, result, k)) {
        coarsen(&ctx, result, (size_t)k, groups);
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_coarsen(const dgc_graph *graph, const int32_t *labels, int32_t k, int32_t *groups,
                       dgc_error *error) {
    dgc_context ctx = dgc_context_open(0, NULL);
    dgc_result *result = NULL;
    if (dgc_require(&ctx, graph, "graph") && dgc_require(&ctx, labels, "labels") &&
        dgc_require(&ctx, groups, "groups") && dgc_require_whole(&ctx, graph)) {
        result = dgc_score_labels(&ctx, graph, labels, 0, false);
    }
    if (result && check_level(&ctx, result, k)) {
        coarsen(&ctx, result, (size_t)k, groups);
    }
    dgc_result_free(result);
    return dgc_context_close(&ctx, error);
}
