#include "refine/messages.h"

#include <math.h>

/* The most that a sure vertex's belief may leave out, and its message. */
#define LEFT_OUT_OF_BELIEF 1e-3F
#define LEFT_OUT_OF_MESSAGE 1e-2F

dgc_tables dgc_take_tables(dgc_pool *pool, const dgc_factors *factors, size_t k) {
    size_t width = dgc_beliefs_layout(k).width;
    size_t cells = DGC_FACTOR_KINDS * (width + 1) * width;
    dgc_tables tables = {.knots = dgc_knot_count(factors)};
    tables.factors = dgc_take(pool, cells, sizeof(float));
    tables.logs = dgc_take_zero(pool, cells, sizeof(float));
    tables.priors = dgc_take(pool, width, sizeof(float));
    tables.per_out = dgc_take_zero(pool, width, sizeof(float));
    tables.per_in = dgc_take_zero(pool, width, sizeof(float));
    tables.inside = dgc_take_zero(pool, width, sizeof(float));
    tables.law_room = dgc_take_zero(pool, DGC_LAW_TABLES * tables.knots * width, sizeof(float));
    tables.expected = dgc_take(pool, 2 * k, sizeof(double));
    return tables;
}

/* Returns the widest range of a factor's log. */
static float tabulate_factors(const dgc_block_model *model, size_t width, dgc_tables *tables) {
    size_t k = model->flow.k;
    size_t cells = (width + 1) * width;
    float *out = tables->logs + DGC_OUT * cells;
    float *in = tables->logs + DGC_IN * cells;
    float *two_way = tables->logs + DGC_TWO_WAY * cells;
    float lowest = 0;
    float highest = 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            float value = logf((float)model->rates[i * k + j]);
            out[j * width + i] = in[i * width + j] = value;
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
    }
    const float most = (float)log(DGC_HIGHEST_RATE);
    for (size_t cell = 0; cell < cells; cell += DGC_LANE_COUNT) {
        dgc_lanes both = DGC_LANES_AT(out + cell) + DGC_LANES_AT(in + cell);
        DGC_LANES_AT(two_way + cell) =
            dgc_lanes_clamp(model->factors->two_way_weight * both, -most, most);
    }
    for (size_t cell = 0; cell < DGC_FACTOR_KINDS * cells; cell += DGC_LANE_COUNT) {
        DGC_LANES_AT(tables->factors + cell) = dgc_lanes_exp(DGC_LANES_AT(tables->logs + cell));
    }
    for (size_t kind = 0; kind < DGC_FACTOR_KINDS; kind++) {
        memset(tables->factors + kind * cells + k * width, 0, (width - k) * width * sizeof(float));
    }
    tables->highest_rate = expf(highest);
    return highest - lowest;
}

void dgc_tabulate(const dgc_block_model *model, dgc_tables *tables) {
    size_t k = model->flow.k;
    size_t width = dgc_beliefs_layout(k).width;
    float range = tabulate_factors(model, width, tables);
    bool has_strong_links = model->factors->weights || model->factors->two_way_weight > 0.75F;
    float strongest_link = fminf(has_strong_links ? 2 * range : range, 14);
    tables->doubt = LEFT_OUT_OF_BELIEF;
    tables->doubt_with_few = fminf(LEFT_OUT_OF_MESSAGE * expf(-strongest_link), tables->doubt);
    tables->laws = NULL;
    for (size_t i = 0; i < width; i++) {
        tables->priors[i] = i < k ? (float)log(model->shares[i]) : -1e30F;
    }
    for (size_t i = 0; i < k; i++) {
        tables->inside[i] = (float)model->rates[i * k + i];
        dgc_tabulate_degree_law(model->laws[i], tables->knots, width, tables->law_room + i);
        tables->laws = model->laws[i].correlation > 0 ? tables->law_room : tables->laws;
    }
}

void dgc_tabulate_degrees(const dgc_block_model *model, const dgc_degree_sums *sums,
                          const dgc_tables *tables) {
    size_t k = model->flow.k;
    double *expected = tables->expected;
    if (sums) {
        dgc_expect_weights(model, sums, expected, expected + k);
    }
    for (size_t i = 0; i < k; i++) {
        double mean = model->laws[i].mean;
        tables->per_out[i] = (float)(log(mean) - (sums ? expected[i] - 1 : 0));
        tables->per_in[i] = (float)(log1p(-mean) - (sums ? expected[k + i] - 1 : 0));
    }
}
