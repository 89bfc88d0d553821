#include "model/merge_loss.h"

#include "model/fit.h"

/* The likelihood of the edges is the sum of x log x over the entries of F, less that over its
 * margins. This is what such a sum gains when two of its terms are pooled. */
static double pooling_gain(double x, double y) {
    return x > 0 && y > 0 ? (x + y) * log(x + y) - x * log(x) - y * log(y) : 0;
}

double dgc_merge_saving(const dgc_block_model *model, size_t a, size_t b, size_t third) {
    const dgc_flow *flow = &model->flow;
    if (model->form.shape == DGC_META_NONE) {
        return 0;
    }
    return pooling_gain(dgc_flow_at(flow, a, third), dgc_flow_at(flow, b, third)) +
           pooling_gain(dgc_flow_at(flow, third, a), dgc_flow_at(flow, third, b));
}

/* What a community gains by having its own rate inside, and not the rate between. */
static double community_gain(const dgc_block_model *model, double inside, double sent,
                             double received) {
    double between = model->rates[1];
    double expected = between * sent * received / model->factors->total + DGC_RATE_PRIOR;
    return inside > expected ? inside * log(inside / expected) - inside + expected : 0;
}

static double community_loss(const dgc_block_model *model, size_t a, size_t b) {
    const dgc_flow *flow = &model->flow;
    const dgc_degree_sums *of_a = &model->sums[a];
    const dgc_degree_sums *of_b = &model->sums[b];
    double inside = dgc_flow_at(flow, a, a) + dgc_flow_at(flow, a, b) + dgc_flow_at(flow, b, a) +
                    dgc_flow_at(flow, b, b);
    return community_gain(model, dgc_flow_at(flow, a, a), of_a->sent, of_a->received) +
           community_gain(model, dgc_flow_at(flow, b, b), of_b->sent, of_b->received) -
           community_gain(model, inside, of_a->sent + of_b->sent, of_a->received + of_b->received);
}

/* Of the share that a typical vertex of the cluster sends. */
static double share_variance(const dgc_degree_sums *sums) {
    dgc_degree_law law = dgc_fit_degree_law(sums);
    double degree = fmax((sums->sent + sums->received) / sums->size, 1);
    return law.mean * (1 - law.mean) * (1 + (degree - 1) * law.correlation) / degree;
}

/* One wider law takes the place of two, by the normal approximation. A cut through one law would
 * lose as much as its labels cost to write down, so only the excess over that counts. */
static double degree_law_loss(const dgc_degree_sums *a, const dgc_degree_sums *b) {
    double size = a->size + b->size;
    double p = a->size / size;
    double gap = dgc_fit_degree_law(a).mean - dgc_fit_degree_law(b).mean;
    double within = p * share_variance(a) + (1 - p) * share_variance(b);
    double loss = 0.5 * size * log1p(p * (1 - p) * gap * gap / within);
    return fmax(loss - pooling_gain(a->size, b->size), 0);
}

static double margins_loss(const dgc_block_model *model, size_t a, size_t b) {
    const dgc_degree_sums *of_a = &model->sums[a];
    const dgc_degree_sums *of_b = &model->sums[b];
    if (model->form.tied) {
        return pooling_gain(of_a->sent + of_a->received, of_b->sent + of_b->received);
    }
    return pooling_gain(of_a->sent, of_b->sent) + pooling_gain(of_a->received, of_b->received) +
           (of_a->size > 0 && of_b->size > 0 ? degree_law_loss(of_a, of_b) : 0);
}

double dgc_merge_loss(const dgc_block_model *model, size_t a, size_t b) {
    const dgc_flow *flow = &model->flow;
    if (model->form.shape == DGC_META_NONE) {
        return community_loss(model, a, b);
    }
    double from_a = dgc_flow_at(flow, a, a) + dgc_flow_at(flow, a, b);
    double from_b = dgc_flow_at(flow, b, a) + dgc_flow_at(flow, b, b);
    double loss = margins_loss(model, a, b) - pooling_gain(from_a, from_b) -
                  pooling_gain(dgc_flow_at(flow, a, a), dgc_flow_at(flow, a, b)) -
                  pooling_gain(dgc_flow_at(flow, b, a), dgc_flow_at(flow, b, b));
    for (size_t third = 0; third < flow->k; third++) {
        loss -= third == a || third == b ? 0 : dgc_merge_saving(model, a, b, third);
    }
    return loss;
}
