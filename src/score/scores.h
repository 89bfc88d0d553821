/* The scores of a flow matrix, as they are reported. */
#ifndef DGC_SCORE_SCORES_H
#define DGC_SCORE_SCORES_H

#include "digraphclust/result.h"
#include "model/fit.h"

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

bool dgc_score_flow(dgc_context *ctx, const dgc_csr *csr, const dgc_flow *flow, int32_t pairs,
                    dgc_scores *scores);

#endif
