#include "model/block_model.h"

#include "model/fit.h"

dgc_block_model dgc_take_block_model(dgc_pool *pool, const dgc_factors *factors, size_t k) {
    dgc_block_model model = {.factors = factors, .flow = dgc_take_flow(pool, k)};
    model.sums = dgc_take_zero(pool, k, sizeof *model.sums);
    model.rates = dgc_take(pool, k * k, sizeof *model.rates);
    model.laws = dgc_take_zero(pool, k, sizeof *model.laws);
    model.shares = dgc_take(pool, k, sizeof *model.shares);
    model.margins = dgc_take(pool, 2 * k, sizeof *model.margins);
    return model;
}

/* Sets the F that the form allows, which is the expected one unless a family restricts it. */
static void allow_flow(const dgc_block_model *model, double *allowed) {
    const dgc_flow *flow = &model->flow;
    size_t k = flow->k;
    if (!dgc_is_directed_family(model->form.shape)) {
        memcpy(allowed, flow->between, k * k * sizeof *allowed);
        return;
    }
    dgc_fit_rates(flow, 1, model->form.shape, model->orientations, allowed);
    for (size_t cell = 0; cell < k * k; cell++) {
        allowed[cell] = exp(allowed[cell]) * flow->volumes[cell / k] * flow->volumes[cell % k];
    }
}

/* The prior brings the rates of a cluster that dies out back to 1. */
static double rate_of(double weight, double by_chance) {
    double rate = (weight + DGC_RATE_PRIOR) / (by_chance + DGC_RATE_PRIOR);
    return rate < 1 / DGC_HIGHEST_RATE ? 1 / DGC_HIGHEST_RATE
           : rate > DGC_HIGHEST_RATE   ? DGC_HIGHEST_RATE
                                       : rate;
}

/* Communities: one rate between all clusters, and none lower inside. */
static void pool_rates_between(dgc_block_model *model, const double *sent, const double *received) {
    size_t k = model->flow.k;
    double total = model->factors->total;
    double weight = total;
    double by_chance = total;
    for (size_t i = 0; i < k; i++) {
        weight -= dgc_flow_at(&model->flow, i, i);
        by_chance -= sent[i] * received[i] / total;
    }
    double between = fmin(rate_of(fmax(weight, 0), fmax(by_chance, 0)), 1);
    double common = rate_of(total - weight, total - by_chance);
    for (size_t i = 0; i < k; i++) {
        double own = model->rates[i * k + i];
        for (size_t j = 0; j < k; j++) {
            model->rates[i * k + j] = between;
        }
        model->rates[i * k + i] = fmax(model->form.shrinks ? sqrt(own * common) : own, between);
    }
}

static dgc_degree_law law_of(const dgc_block_model *model, size_t cluster, double sent,
                             double received) {
    if (model->form.shape == DGC_META_NONE) {
        return model->overall;
    }
    if (model->form.tied) {
        return (dgc_degree_law){(sent + 0.5) / (sent + received + 1), 0};
    }
    return dgc_fit_degree_law(&model->sums[cluster]);
}

void dgc_fit_block_model(dgc_block_model *model) {
    size_t k = model->flow.k;
    double *rates = model->rates;
    double *sent = memset(model->margins, 0, 2 * k * sizeof *sent);
    double *received = sent + k;
    for (size_t i = 0; i < k; i++) {
        model->flow.sizes[i] = model->sums[i].size;
    }
    dgc_flow_add_up(&model->flow);
    allow_flow(model, rates);
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            sent[i] += rates[i * k + j];
            received[j] += rates[i * k + j];
        }
    }
    for (size_t i = 0; i < k; i++) {
        double share_sent = sent[i] / model->factors->total;
        for (size_t j = 0; j < k; j++) {
            rates[i * k + j] = rate_of(rates[i * k + j], share_sent * received[j]);
        }
        model->laws[i] = law_of(model, i, sent[i], received[i]);
        model->shares[i] = fmax(model->sums[i].size, 1e-9) / model->factors->csr->total_rows;
    }
    if (model->form.shape == DGC_META_NONE) {
        pool_rates_between(model, sent, received);
    }
}

void dgc_expect_weights(const dgc_block_model *model, const dgc_degree_sums *sums, double *per_out,
                        double *per_in) {
    size_t k = model->flow.k;
    double total = model->factors->total;
    memset(per_in, 0, k * sizeof *per_in);
    for (size_t i = 0; i < k; i++) {
        const double *rates = model->rates + i * k;
        double share_sent = sums[i].sent / total;
        double expected = 0;
        for (size_t j = 0; j < k; j++) {
            expected += rates[j] * sums[j].received;
            per_in[j] += rates[j] * share_sent;
        }
        per_out[i] = expected / total;
    }
}

double dgc_lopsidedness_within(const dgc_block_model *model) {
    double mean = 0;
    for (size_t c = 0; c < model->flow.k; c++) {
        const dgc_degree_sums *sums = &model->sums[c];
        double degree = (sums->sent + sums->received) / fmax(sums->size, 1);
        mean += model->shares[c] * dgc_lopsidedness(dgc_fit_degree_law(sums), degree);
    }
    return mean;
}

void dgc_pool_clusters(dgc_flow *flow, dgc_degree_sums *sums, size_t kept, size_t absorbed) {
    size_t k = flow->k;
    for (size_t c = 0; c < k; c++) {
        flow->between[kept * k + c] += flow->between[absorbed * k + c];
        flow->between[absorbed * k + c] = 0;
    }
    for (size_t c = 0; c < k; c++) {
        flow->between[c * k + kept] += flow->between[c * k + absorbed];
        flow->between[c * k + absorbed] = 0;
    }
    dgc_degree_sums a = sums[kept];
    dgc_degree_sums b = sums[absorbed];
    sums[kept] = (dgc_degree_sums){
        a.size + b.size,
        a.sent + b.sent,
        a.received + b.received,
        a.out + b.out,
        a.degree + b.degree,
        a.squares + b.squares,
        a.spread_out + b.spread_out,
        a.spread_degree + b.spread_degree,
        a.spread_size + b.spread_size,
    };
    sums[absorbed] = (dgc_degree_sums){0};
}
