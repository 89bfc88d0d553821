#include "refine/messages.h"

#include <math.h>

/* The most that a sure vertex's belief may leave out, and its message. */
#define LEFT_OUT_OF_BELIEF 1e-3F
#define LEFT_OUT_OF_MESSAGE 1e-2F

dgc_tables dgc_take_tables(dgc_pool *pool, const dgc_factors *factors, size_t k) {
    size_t width = dgc_whole_lanes(k);
    dgc_tables tables = {width, .knots = dgc_knot_count(factors)};
    if (dgc_has_shortlists(k)) {
        tables.partners = dgc_take(pool, 2 * k, sizeof *tables.partners);
        if (factors->two_way_share > 0 && !factors->weights) {
            tables.two_way = dgc_take(pool, k * k, sizeof(float));
        }
    } else {
        size_t cells = DGC_FACTOR_KINDS * (width + 1) * width;
        tables.factors = dgc_take(pool, cells, sizeof(float));
        tables.logs = dgc_take_zero(pool, cells, sizeof(float));
    }
    tables.priors = dgc_take(pool, width, sizeof(float));
    tables.per_out = dgc_take_zero(pool, width, sizeof(float));
    tables.per_in = dgc_take_zero(pool, width, sizeof(float));
    tables.inside = dgc_take_zero(pool, width, sizeof(float));
    tables.law_room = dgc_take_zero(pool, DGC_LAW_TABLES * tables.knots * width, sizeof(float));
    tables.expected = dgc_take(pool, 2 * k, sizeof(double));
    return tables;
}

static void tabulate_factors(const dgc_block_model *model, const dgc_tables *tables) {
    size_t width = tables->columns;
    size_t k = model->flow.k;
    size_t cells = (width + 1) * width;
    float *out = tables->logs + DGC_OUT * cells;
    float *in = tables->logs + DGC_IN * cells;
    float *two_way = tables->logs + DGC_TWO_WAY * cells;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            out[j * width + i] = in[i * width + j] = logf(model->rates[i * k + j]);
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
}

typedef struct two_way_pass {
    const dgc_block_model *model;
    float *two_way;
} two_way_pass;

DGC_INLINE void tabulate_two_way_rows(const void *job, const dgc_block *block) {
    const two_way_pass *pass = job;
    const float *rates = pass->model->rates;
    size_t k = pass->model->flow.k;
    float weight = pass->model->factors->two_way_weight;
    for (size_t first = 0; first < k; first += DGC_LANE_COUNT) {
        size_t j = first + DGC_LANE_COUNT < k ? first : k - DGC_LANE_COUNT;
        for (size_t i = block->begin; i < block->end; i++) {
            const float *back = rates + j * k + i;
            dgc_lanes both = DGC_LANES_AT(rates + i * k + j) *
                             (dgc_lanes){back[0],     back[k],     back[2 * k], back[3 * k],
                                         back[4 * k], back[5 * k], back[6 * k], back[7 * k]};
            DGC_LANES_AT(pass->two_way + i * k + j) =
                dgc_lanes_clamp(dgc_lanes_exp(weight * dgc_lanes_log(both)), 1 / DGC_HIGHEST_RATE,
                                DGC_HIGHEST_RATE);
        }
    }
}

DGC_TASK_FOR_EACH_CPU(two_way_task, tabulate_two_way_rows)

/* Returns the widest range of a rate's log. */
static float find_highest_rate(const dgc_block_model *model, dgc_tables *tables) {
    float lowest = 1;
    float highest = 1;
#pragma omp simd reduction(min : lowest) reduction(max : highest)
    for (size_t cell = 0; cell < model->flow.k * model->flow.k; cell++) {
        lowest = model->rates[cell] < lowest ? model->rates[cell] : lowest;
        highest = model->rates[cell] > highest ? model->rates[cell] : highest;
    }
    tables->highest_rate = highest;
    return logf(highest / lowest);
}

bool dgc_tabulate(dgc_context *ctx, const dgc_block_model *model, dgc_tables *tables) {
    size_t k = model->flow.k;
    size_t width = tables->columns;
    float range = find_highest_rate(model, tables);
    bool has_strong_links = model->factors->weights || model->factors->two_way_weight > 0.75F;
    float strongest_link = fminf(has_strong_links ? 2 * range : range, 14);
    tables->doubt = LEFT_OUT_OF_BELIEF;
    tables->doubt_with_few = fminf(LEFT_OUT_OF_MESSAGE * expf(-strongest_link), tables->doubt);
    tables->laws = NULL;
    for (size_t i = 0; i < width; i++) {
        tables->priors[i] =
            i < k ? (float)(log(model->shares[i]) + model->tilts[i].intercept) : -1e30F;
    }
    for (size_t i = 0; i < k; i++) {
        tables->inside[i] = model->rates[i * k + i];
        dgc_tabulate_degree_law(model->laws[i], tables->knots, width, tables->law_room + i);
        tables->laws = model->laws[i].correlation > 0 ? tables->law_room : tables->laws;
    }
    tables->rates = model->rates;
    tables->strongest_vote = log1pf(tables->highest_rate);
    if (tables->two_way) {
        const size_t rows_a_block = 16; /* a cache line of each column */
        dgc_for_blocks(ctx, (dgc_blocks){.count = k / rows_a_block, .items = k}, two_way_task(),
                       &(two_way_pass){model, tables->two_way});
    }
    if (dgc_has_shortlists(k)) {
        return dgc_list_partners(ctx, &model->flow, tables->partners);
    }
    tabulate_factors(model, tables);
    return true;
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
        double slope = model->tilts[i].slope;
        tables->per_out[i] = (float)(slope + log(mean) - (sums ? expected[i] - 1 : 0));
        tables->per_in[i] = (float)(slope + log1p(-mean) - (sums ? expected[k + i] - 1 : 0));
    }
}
