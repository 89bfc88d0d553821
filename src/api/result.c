/* The public accessors of a result. */
#include "method/result.h"

void dgc_result_free(dgc_result *result) {
    if (!result) {
        return;
    }
    dgc_free(result->labels);
    dgc_free(result->sizes);
    dgc_free(result->volumes);
    dgc_free(result->flow);
    dgc_free(result->meta_graph);
    dgc_free(result->linkage);
    dgc_history_release(&result->history);
    dgc_forget_trust(result);
    dgc_free(result->recurrence);
    dgc_free(result->k_trials);
    dgc_free(result->embedding);
    dgc_pool_close(&result->figure_pool);
    dgc_free(result);
}

int32_t dgc_result_k(const dgc_result *result) {
    return result->k;
}

const int32_t *dgc_result_labels(const dgc_result *result) {
    return result->labels;
}

const dgc_scores *dgc_result_scores(const dgc_result *result) {
    return &result->scores;
}

double dgc_result_evidence(const dgc_result *result) {
    return result->evidence;
}

dgc_degrees dgc_result_degrees(const dgc_result *result) {
    return result->degrees;
}

const uint64_t *dgc_result_sizes(const dgc_result *result) {
    return result->sizes;
}

const double *dgc_result_volumes(const dgc_result *result) {
    return result->volumes;
}

const double *dgc_result_flow(const dgc_result *result) {
    return result->flow;
}

const dgc_meta_edge *dgc_result_meta_graph(const dgc_result *result, size_t *count) {
    *count = result->meta_edge_count;
    return result->meta_graph;
}

int32_t dgc_result_iteration_count(const dgc_result *result) {
    return result->history.count > 0 ? result->history.count - 1 : 0;
}

const dgc_iteration *dgc_result_iteration(const dgc_result *result, int32_t t) {
    return t >= 0 && t < result->history.count ? &result->history.records[t] : NULL;
}

int32_t dgc_result_best_iteration(const dgc_result *result) {
    return result->history.best;
}

const dgc_k_trial *dgc_result_k_trial(const dgc_result *result, size_t index) {
    return index < result->k_trial_count ? &result->k_trials[index] : NULL;
}

const float *dgc_result_embedding(const dgc_result *result, size_t *columns) {
    *columns = result->embedding_columns;
    return result->embedding;
}
