#include "score/scores.h"

#include <stdlib.h>

size_t dgc_pair_count(size_t k, int32_t pairs) {
    size_t wanted = pairs > 0 ? (size_t)pairs : k;
    size_t all = k * (k - 1) / 2;
    return wanted < all ? wanted : all;
}

static int compare_falling(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a < b) - (a > b);
}

void dgc_sort_falling(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_falling);
}

bool dgc_score_flow(dgc_context *ctx, const dgc_csr *csr, const dgc_flow *flow, int32_t pairs,
                    dgc_scores *scores) {
    size_t k = flow->k;
    double *net_flows = dgc_alloc(ctx, k * k / 2, sizeof *net_flows);
    if (!net_flows) {
        return false;
    }
    *scores = (dgc_scores){.fit = dgc_fit(flow, dgc_weight_scale(csr))};
    size_t length = 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            double forward = dgc_flow_at(flow, i, j);
            double backward = dgc_flow_at(flow, j, i);
            scores->delta += forward < backward ? dgc_charge(flow, i, j) : 0;
            scores->delta_p += forward <= backward ? dgc_charge(flow, i, j) : 0;
            if (i < j && forward != backward) {
                net_flows[length++] = fabs(dgc_net_flow(flow, i, j));
            }
        }
    }
    dgc_sort_falling(net_flows, length);
    for (size_t i = 0, count = dgc_pair_count(k, pairs); i < count && i < length; i++) {
        scores->imbalance += net_flows[i] / (double)count;
    }
    dgc_free(net_flows);
    return true;
}
