#include "model/merge_loss.h"

#include "model/fit.h"

/* What a community gains by having its own rate inside, and not the rate between. */
static double community_gain(const dgc_block_model *model, double inside, double sent,
                             double received) {
    double between = model->rates[1];
    double expected = between * sent * received / model->factors->total + DGC_RATE_PRIOR;
    return inside > expected ? inside * log(inside / expected) - inside + expected : 0;
}

static double community_loss(const dgc_block_model *model, const dgc_degree_sums *a,
                             const dgc_degree_sums *b, const dgc_pairing *pair) {
    double inside = pair->insides[0] + pair->insides[1] + pair->across;
    return community_gain(model, pair->insides[0], a->sent, a->received) +
           community_gain(model, pair->insides[1], b->sent, b->received) -
           community_gain(model, inside, a->sent + b->sent, a->received + b->received);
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
    return fmax(loss - dgc_pooling_gain(a->size, b->size), 0);
}

/* The likelihood of the edges is the sum of x log x over the entries of F, less that over its
 * margins. */
double dgc_merge_loss(const dgc_block_model *model, const dgc_degree_sums *sums,
                      const dgc_pairing *pair) {
    const dgc_degree_sums *a = &sums[pair->first];
    const dgc_degree_sums *b = &sums[pair->second];
    if (model->form.shape == DGC_META_NONE) {
        return community_loss(model, a, b, pair);
    }
    if (model->form.tied) {
        return dgc_pooling_gain(a->sent + a->received, b->sent + b->received) - pair->saved;
    }
    return dgc_pooling_gain(a->sent, b->sent) + dgc_pooling_gain(a->received, b->received) +
           (a->size > 0 && b->size > 0 ? degree_law_loss(a, b) : 0) - pair->saved;
}
