#include "model/block_model.h"

#include "model/fit.h"

dgc_block_model dgc_take_block_model(dgc_pool *pool, const dgc_factors *factors, size_t k) {
    dgc_block_model model = {.factors = factors, .flow = dgc_take_flow(pool, k)};
    model.sums = dgc_take_zero(pool, k, sizeof *model.sums);
    model.rates = dgc_take(pool, k * k, sizeof *model.rates);
    model.laws = dgc_take_zero(pool, k, sizeof *model.laws);
    model.tilts = dgc_take_zero(pool, k, sizeof *model.tilts);
    model.shares = dgc_take(pool, k, sizeof *model.shares);
    model.margins = dgc_take(pool, 2 * k, sizeof *model.margins);
    return model;
}

/* The prior brings the rates of a cluster that dies out back to 1. */
static inline float rate_of(double weight, double by_chance) {
    const float highest = (float)DGC_HIGHEST_RATE;
    float rate = (float)(weight + DGC_RATE_PRIOR) / (float)(by_chance + DGC_RATE_PRIOR);
    rate = rate < 1 / highest ? 1 / highest : rate;
    return rate > highest ? highest : rate;
}

/* Of the edges between clusters. */
typedef struct crossing {
    double weight;
    double by_chance;
} crossing;

static crossing measure_crossing(const dgc_block_model *model) {
    size_t k = model->flow.k;
    double total = model->factors->total;
    crossing all = {total, total};
    for (size_t i = 0; i < k; i++) {
        all.weight -= dgc_flow_at(&model->flow, i, i);
        all.by_chance -= model->margins[i] * model->margins[k + i] / total;
    }
    return (crossing){fmax(all.weight, 0), fmax(all.by_chance, 0)};
}

static void set_rates_between(dgc_block_model *model, float rate) {
    size_t k = model->flow.k;
    for (size_t i = 0; i < k; i++) {
        float own = model->rates[i * k + i];
        for (size_t j = 0; j < k; j++) {
            model->rates[i * k + j] = rate;
        }
        model->rates[i * k + i] = own;
    }
}

void dgc_share_one_rate(dgc_block_model *model) {
    crossing all = measure_crossing(model);
    set_rates_between(model, rate_of(all.weight, all.by_chance));
    model->shares_a_rate = true;
}

/* Communities: one rate between all clusters, and none lower inside. */
static void pool_rates_between(dgc_block_model *model) {
    size_t k = model->flow.k;
    double total = model->factors->total;
    crossing all = measure_crossing(model);
    float between = fminf(rate_of(all.weight, all.by_chance), 1);
    float common = rate_of(total - all.weight, total - all.by_chance);
    set_rates_between(model, between);
    for (size_t i = 0; i < k; i++) {
        float *own = &model->rates[i * k + i];
        *own = fmaxf(model->form.shrinks ? sqrtf(*own * common) : *own, between);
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

void dgc_fit_degree_laws(dgc_block_model *model) {
    for (size_t i = 0; i < model->flow.k; i++) {
        model->laws[i] = law_of(model, i, model->sums[i].sent, model->sums[i].received);
    }
}

/* Leaves the F that a family of meta-graphs allows in the rates, and sets its margins. */
static void restrict_flow(dgc_block_model *model, double *sent, double *received) {
    const dgc_flow *flow = &model->flow;
    size_t k = flow->k;
    dgc_rate_rule rule = dgc_make_rate_rule(flow, 1, model->form.shape, model->orientations);
    memset(received, 0, k * sizeof *received);
    for (size_t i = 0; i < k; i++) {
        sent[i] = 0;
        for (size_t j = 0; j < k; j++) {
            double allowed = dgc_allowed_rate(&rule, i, j) * flow->volumes[i] * flow->volumes[j];
            model->rates[i * k + j] = (float)allowed;
            sent[i] += allowed;
            received[j] += allowed;
        }
    }
}

void dgc_fit_block_model(const dgc_context *ctx, dgc_block_model *model) {
    size_t k = model->flow.k;
    double *sent = model->margins;
    double *received = sent + k;
    bool is_restricted = dgc_is_directed_family(model->form.shape);
    dgc_flow_margins(&model->flow, sent, received);
    for (size_t i = 0; i < k; i++) {
        model->flow.sizes[i] = model->sums[i].size;
        model->flow.volumes[i] = sent[i] + received[i];
    }
    double occupied = 0;
#pragma omp simd reduction(+ : occupied)
    for (size_t cell = 0; cell < k * k; cell++) {
        occupied += model->flow.between[cell] < 1 ? model->flow.between[cell] : 1;
    }
    model->occupied = occupied;
    model->shares_a_rate = false;
    if (is_restricted) {
        restrict_flow(model, sent, received);
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, k *k))
    for (size_t i = 0; i < k; i++) {
        double share_sent = sent[i] / model->factors->total;
        const double *weights = model->flow.between + i * k;
        float *rates = model->rates + i * k;
#pragma omp simd
        for (size_t j = 0; j < k; j++) {
            double weight = weights[j];
            rates[j] = rate_of(is_restricted ? rates[j] : weight, share_sent * received[j]);
        }
        model->laws[i] = law_of(model, i, sent[i], received[i]);
        model->shares[i] = fmax(model->sums[i].size, 1e-9) / model->factors->csr->total_rows;
    }
    dgc_fit_degree_tilts(model->census, k, model->sums, model->tilts);
    if (model->form.shape == DGC_META_NONE) {
        pool_rates_between(model);
    }
}

void dgc_expect_weights(const dgc_block_model *model, const dgc_degree_sums *sums, double *per_out,
                        double *per_in) {
    size_t k = model->flow.k;
    double total = model->factors->total;
    double *received = model->margins;
    for (size_t j = 0; j < k; j++) {
        received[j] = sums[j].received;
        per_in[j] = 0;
    }
    for (size_t i = 0; i < k; i++) {
        const float *rates = model->rates + i * k;
        double share_sent = sums[i].sent / total;
        double expected = 0;
#pragma omp simd reduction(+ : expected)
        for (size_t j = 0; j < k; j++) {
            expected += rates[j] * received[j];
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
