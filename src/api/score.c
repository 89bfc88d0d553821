/* Scores for labels that the caller gives, and the agreement between two labellings. */
#include "api/score.h"

#include "api/options.h"
#include "method/trust.h"
#include "score/agreement.h"

static bool count_clusters(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                           size_t *k) {
    int32_t largest = 0;
    for (uint32_t row = 0; row < graph->csr.total_rows; row++) {
        int32_t label = labels[dgc_vertex_of_row(graph, row)];
        largest = label > largest ? label : largest;
    }
    *k = (size_t)largest + 1;
    if (graph->csr.total_rows == 0) {
        return dgc_fail(ctx, DGC_ERROR_INPUT, "the graph has no edge to score by");
    }
    return *k <= DGC_MAX_CLUSTERS ||
           dgc_fail(ctx, DGC_ERROR_INPUT,
                    "the labels name cluster %d, but there can be at most %d; number them from 0",
                    largest, DGC_MAX_CLUSTERS);
}

dgc_result *dgc_score_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                             int32_t pairs, bool with_trust) {
    size_t k = 0;
    if (!count_clusters(ctx, graph, labels, &k)) {
        return NULL;
    }
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_clustering clustering = dgc_take_clustering(&pool, &graph->csr, k);
    dgc_result *result = dgc_alloc_zero(ctx, 1, sizeof *result);
    bool ok =
        pool.ok && result && dgc_import_labels(ctx, graph, labels, "the labels", &clustering) &&
        dgc_describe_clustering(ctx, graph, &clustering, &(dgc_meta){0}, true, pairs, result) &&
        (!with_trust || dgc_measure_trust(ctx, graph, &clustering, (dgc_provenance){0}, result));
    dgc_pool_close(&pool);
    if (!ok) {
        dgc_result_free(result);
        return NULL;
    }
    return result;
}

dgc_status dgc_score(const dgc_graph *graph, const int32_t *labels, int32_t pairs,
                     dgc_result **result, dgc_error *error) {
    dgc_context ctx = dgc_context_open(0, NULL);
    if (result) {
        *result = NULL;
    }
    if (!graph || !labels || !result) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT,
                 "dgc_score needs a graph, labels and a place for the result");
    } else if (dgc_require_whole(&ctx, graph)) {
        *result = dgc_score_labels(&ctx, graph, labels, pairs, true);
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_compare_labels(size_t count, const int32_t *labels, const int32_t *truth,
                              dgc_agreement *agreement, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (!labels || !truth || !agreement) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT,
                 "dgc_compare_labels needs two arrays and a place for the answer");
    } else {
        dgc_measure_agreement(&ctx, count, labels, truth, agreement);
    }
    return dgc_context_close(&ctx, error);
}
