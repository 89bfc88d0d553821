#include "model/evidence.h"

#include "model/fit.h"

/* Real out-shares follow no beta law exactly, so cutting a lopsided cluster by them always gains a
 * little. This is charged for each nat that the labels cost. It is enough for noise with log-normal
 * propensities of spread 1, and not for a spread of 2. */
#define MISFIT_OF_LAW 0.03

enum {
    MOMENT_ROUNDS = 6
};

typedef struct null_pass {
    const dgc_factors *factors;
    dgc_degree_law law;
    const float *table;
} null_pass;

DGC_INLINE void add_degrees(const void *job, const dgc_block *block) {
    const null_pass *pass = job;
    dgc_lanes correlation = dgc_lanes_of((float)pass->law.correlation);
    for (size_t u = block->begin; u < block->end;) {
        dgc_degree_lanes sums = {0};
        for (size_t end = u + DGC_ROWS_A_FLUSH; u < end && u < block->end; u++) {
            dgc_add_degrees(&sums, correlation, dgc_lanes_of(1), pass->factors->strengths[u]);
        }
        dgc_flush_degrees(&sums, 1, block->sums);
    }
}

DGC_TASK_FOR_EACH_CPU(degrees_task, add_degrees)

static void add_tables(const void *job, const dgc_block *block) {
    const null_pass *pass = job;
    size_t knots = dgc_knot_count(pass->factors);
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_strength strength = pass->factors->strengths[u];
        float arguments[DGC_LAW_TABLES] = {strength.out, strength.in, strength.out + strength.in};
        for (size_t t = 0; t < DGC_LAW_TABLES; t++) {
            dgc_knot knot = dgc_knot_at(arguments[t]);
            const float *at = pass->table + t * knots + knot.index;
            block->sums[0] += at[0] + knot.fraction * (at[1] - at[0]);
        }
    }
}

bool dgc_fit_null_model(dgc_context *ctx, const dgc_factors *factors, dgc_null_model *null) {
    dgc_blocks blocks = dgc_even_blocks(factors->csr->rows, 4);
    size_t knots = dgc_knot_count(factors);
    float *table = dgc_alloc(ctx, DGC_LAW_TABLES * knots, sizeof *table);
    null_pass pass = {factors, .table = table};
    dgc_degree_sums sums = {0};
    dgc_sum all = {(double *)&sums, DGC_DEGREE_SUMS, 0};
    bool ok = table != NULL;
    for (int round = 0; ok && round < MOMENT_ROUNDS && (round == 0 || pass.law.correlation > 0);
         round++) {
        ok = dgc_sum_blocks(ctx, blocks, degrees_task(), &pass, all);
        pass.law = dgc_fit_degree_law(&sums);
    }
    double m = factors->total;
    *null = (dgc_null_model){
        .law = pass.law,
        .lopsidedness = dgc_lopsidedness(pass.law, 2 * m / factors->csr->total_rows),
        .description_length = m * log(4 * m),
    };
    if (ok) {
        dgc_tabulate_degree_law(pass.law, knots, 1, table);
        ok = dgc_sum_blocks(ctx, blocks, add_tables, &pass, (dgc_sum){&null->likelihood, 1, 0});
        null->likelihood += sums.sent * log(pass.law.mean) + sums.received * log1p(-pass.law.mean);
    }
    dgc_free(table);
    return ok;
}

/* Half a nat for each rate or, if few cells of F have any edges, what it takes to say which. */
static double charge_for_cells(double cells, double occupied) {
    double share = fmin(fmax(occupied, 1) / cells, 0.5);
    return cells * fmin(0.5, -share * log(share) - (1 - share) * log1p(-share));
}

static double charge_for_shape(const dgc_block_model *model, double k, double occupied) {
    double rates = model->form.shape == DGC_META_NONE ? 0.5 * k : charge_for_cells(k * k, occupied);
    return rates + 1.5 * k * log(model->factors->csr->total_rows);
}

double dgc_charge_for_clusters(const dgc_block_model *model, size_t k) {
    return charge_for_shape(model, (double)k, model->occupied);
}

dgc_flow_summary dgc_summarise_flow(const dgc_block_model *model) {
    const dgc_flow *flow = &model->flow;
    double *sent = model->margins;
    double *received = sent + flow->k;
    dgc_flow_margins(flow, sent, received);
    dgc_flow_summary summary = {.k = flow->k};
    for (size_t i = 0; i < flow->k; i++) {
        dgc_count_cluster(&summary, sent[i], received[i], dgc_flow_at(flow, i, i), 1);
        for (size_t j = 0; j < flow->k; j++) {
            dgc_count_cell(&summary.between, i == j ? 0 : dgc_flow_at(flow, i, j), 1);
        }
    }
    return summary;
}

static double charge_for_rates(const dgc_block_model *model, const dgc_flow_summary *summary) {
    return summary->inside.charge + (model->form.shape == DGC_META_NONE
                                         ? 0.5 * log1p(summary->between.weight)
                                         : summary->between.charge);
}

/* What is saved, if anything, by one rate between all clusters. That gives up the fit of their own
 * rates, which among communities is only noise, and pays for none of them. */
static double saving_by_one_rate(const dgc_block_model *model, const dgc_flow_summary *summary) {
    double k = (double)summary->k;
    if (model->form.shape != DGC_META_ANY || k < 2) {
        return 0;
    }
    const dgc_flow_terms *between = &summary->between;
    double total = model->factors->total;
    double weight = between->weight;
    double by_chance = total - summary->margin_products / total;
    double own_fit = between->x_log_x + weight * log(total) - summary->margin_logs;
    double own_charge =
        between->charge + charge_for_cells(k * k, summary->inside.occupied + between->occupied);
    double by_one_rate =
        weight > 0 && by_chance > 0 ? weight * log(weight / by_chance) - 0.5 * log1p(weight) : 0;
    return fmax(by_one_rate - 0.5 * k - (own_fit - own_charge), 0);
}

double dgc_charge_for_flow(const dgc_block_model *model, const dgc_flow_summary *summary) {
    double occupied = summary->inside.occupied + summary->between.occupied;
    return charge_for_rates(model, summary) +
           charge_for_shape(model, (double)summary->k, occupied) -
           saving_by_one_rate(model, summary);
}

void dgc_share_rate_if_it_pays(dgc_block_model *model) {
    dgc_flow_summary summary = dgc_summarise_flow(model);
    if (model->form.must_share || saving_by_one_rate(model, &summary) > 0) {
        dgc_share_one_rate(model);
    }
}

double dgc_charge_for_misfit(const dgc_block_model *model, const dgc_null_model *null) {
    if (model->form.tied || model->form.shape == DGC_META_NONE) {
        return 0;
    }
    double labels = 0;
    for (size_t c = 0; c < model->flow.k; c++) {
        labels -= model->sums[c].size * log(model->shares[c]);
    }
    return MISFIT_OF_LAW * null->lopsidedness * labels;
}

static double charge_with_one_rate(const dgc_block_model *model, const dgc_flow_summary *summary) {
    dgc_block_model communities = *model;
    communities.form.shape = DGC_META_NONE;
    return dgc_charge_for_flow(&communities, summary);
}

double dgc_evidence(const dgc_block_model *model, const dgc_null_model *null, double likelihood) {
    dgc_flow_summary summary = dgc_summarise_flow(model);
    double charge = dgc_charge_for_misfit(model, null) +
                    (model->shares_a_rate ? charge_with_one_rate(model, &summary)
                                          : dgc_charge_for_flow(model, &summary));
    double null_charge = 0.5 * log1p(model->factors->total) + dgc_charge_for_clusters(model, 1);
    return (likelihood - charge) - (null->likelihood - null_charge);
}

double dgc_charge_for_one_cluster(const dgc_block_model *model) {
    size_t k = model->flow.k;
    double fewer = fmax((double)k - 1, 1);
    dgc_flow_summary summary = dgc_summarise_flow(model);
    return charge_for_rates(model, &summary) / (double)k + dgc_charge_for_clusters(model, k) -
           charge_for_shape(model, fewer, model->occupied * fewer / (double)k);
}
