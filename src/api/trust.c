/* The public accessors of digraphclust/trust.h. */
#include "method/result.h"

#include <math.h>

const double *dgc_result_confidence(const dgc_result *result) {
    return result->memberships.confidence;
}

double dgc_result_expected_error(const dgc_result *result) {
    return result->memberships.confidence ? result->memberships.expected_error : NAN;
}

static bool has_probabilities(const dgc_result *result, size_t vertex) {
    return result->memberships.confidence && vertex < result->vertices &&
           result->labels[vertex] >= 0;
}

void dgc_result_probabilities(const dgc_result *result, size_t vertex, double *probabilities) {
    if (has_probabilities(result, vertex)) {
        dgc_membership_probabilities(&result->memberships, vertex, (size_t)result->labels[vertex],
                                     probabilities);
        return;
    }
    for (int32_t c = 0; c < result->k; c++) {
        probabilities[c] = NAN;
    }
}

int32_t dgc_result_runner_up(const dgc_result *result, size_t vertex, double *probability) {
    double probabilities[DGC_MAX_CLUSTERS];
    int32_t best = DGC_NO_CLUSTER;
    *probability = NAN;
    if (!has_probabilities(result, vertex)) {
        return best;
    }
    dgc_result_probabilities(result, vertex, probabilities);
    /* Where a vertex is sure of its own, the runner-up is a formality: the first other cluster. */
    for (int32_t c = 0; c < result->k; c++) {
        if (c != result->labels[vertex] && (best < 0 || probabilities[c] > *probability)) {
            best = c;
            *probability = probabilities[c];
        }
    }
    return best;
}

int32_t dgc_result_supported_k(const dgc_result *result) {
    return result->supported_k;
}

const dgc_meta_edge_share *dgc_result_meta_edges(const dgc_result *result, size_t *count) {
    *count = result->meta_shares ? result->meta_edge_count : 0;
    return result->meta_shares;
}

double dgc_result_stability(const dgc_result *result) {
    return result->recurrence ? result->stability : NAN;
}

const double *dgc_result_recurrence(const dgc_result *result) {
    return result->recurrence;
}
