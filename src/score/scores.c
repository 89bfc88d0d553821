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

/* The highest of some values, with room for as many again. */
typedef struct leaders {
    double *values;
    size_t wanted;
    size_t length;
    double bar;
} leaders;

static void keep_wanted(leaders *top) {
    dgc_sort_falling(top->values, top->length);
    if (top->length >= top->wanted && top->wanted > 0) {
        top->length = top->wanted;
        top->bar = top->values[top->wanted - 1];
    }
}

static void enter(leaders *top, double value) {
    if (value > top->bar) {
        top->values[top->length++] = value;
    }
    if (top->length == 2 * top->wanted) {
        keep_wanted(top);
    }
}

bool dgc_score_flow(dgc_context *ctx, const dgc_csr *csr, const dgc_flow *flow, int32_t pairs,
                    dgc_scores *scores) {
    size_t k = flow->k;
    leaders net_flows = {.wanted = dgc_pair_count(k, pairs)};
    net_flows.values = dgc_alloc(ctx, 2 * net_flows.wanted, sizeof *net_flows.values);
    if (!net_flows.values) {
        return false;
    }
    *scores = (dgc_scores){.fit = dgc_fit(flow, dgc_weight_scale(csr))};
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            double forward = dgc_flow_at(flow, i, j);
            double backward = dgc_flow_at(flow, j, i);
            scores->delta += forward < backward ? dgc_charge(flow, i, j) : 0;
            scores->delta_p += forward <= backward ? dgc_charge(flow, i, j) : 0;
            if (i < j && forward != backward) {
                enter(&net_flows, fabs(dgc_net_flow(flow, i, j)));
            }
        }
    }
    keep_wanted(&net_flows);
    for (size_t i = 0; i < net_flows.length; i++) {
        scores->imbalance += net_flows.values[i] / (double)net_flows.wanted;
    }
    dgc_free(net_flows.values);
    return true;
}
