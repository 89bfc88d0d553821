/* The scores of a flow matrix, as they are reported. */
#ifndef DGC_SCORE_SCORES_H
#define DGC_SCORE_SCORES_H

#include "digraphclust/result.h"
#include "graph/flow.h"

#include <math.h>

/* Added to each entry of F, in mean edge weights, so that no rate of the block model is zero. */
#define DGC_RATE_PRIOR 0.1

/* The factor that brings the mean edge weight to 1. */
static inline double dgc_weight_scale(const dgc_csr *csr) {
    return (double)csr->total_edges / csr->total_weight;
}

/* The log of the block model's rate B for a weight between two volumes, all at mean weight 1. */
static inline double dgc_log_rate(double weight, double from_volume, double to_volume) {
    const double least = 1e-100; /* keeps an empty cluster's rate finite */
    return log((weight + DGC_RATE_PRIOR) / ((from_volume + least) * (to_volume + least)));
}

/* The net flow from one cluster to another, as a share of their mean volume. */
static inline double dgc_net_flow(const dgc_flow *flow, size_t from, size_t to) {
    double volume = flow->volumes[from] + flow->volumes[to];
    double net = dgc_flow_at(flow, from, to) - dgc_flow_at(flow, to, from);
    return volume > 0 ? 2 * net / volume : 0;
}

/* What δ charges for the weight from one cluster to another. */
static inline double dgc_charge(const dgc_flow *flow, size_t from, size_t to) {
    double weight = dgc_flow_at(flow, from, to);
    return weight > 0 ? weight / fmin(flow->volumes[from], flow->volumes[to]) : 0;
}

/* How many net flows the imbalance averages: as asked, or k if `pairs` is not positive, but no more
 * than there are. */
size_t dgc_pair_count(size_t k, int32_t pairs);

void dgc_sort_falling(double *values, size_t count);

double dgc_fit(const dgc_flow *flow, double weight_scale);

bool dgc_score_flow(dgc_context *ctx, const dgc_csr *csr, const dgc_flow *flow, int32_t pairs,
                    dgc_scores *scores);

#endif
