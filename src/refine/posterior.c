#include "refine/posterior.h"

#include "refine/bethe.h"
#include "refine/sweep.h"

#include <math.h>

/* Chosen by the traces of the benchmarks' faint graphs. */
#define CONVERGED 0.003
enum {
    SWEEPS_A_CHECK = 5,
    MOST_SWEEPS = 150
};

bool dgc_observe(dgc_pool *pool, const dgc_csr *csr, double dispersion, dgc_observed *observed) {
    double began = dgc_phase_begin(pool->ctx);
    bool ok = dgc_make_factors(pool, csr, dispersion, &observed->factors) &&
              dgc_fit_null_model(pool->ctx, &observed->factors, &observed->null) &&
              dgc_take_degree_census(pool->ctx, &observed->factors, &observed->census) &&
              dgc_make_schedule(pool, &observed->factors, &observed->schedule);
    dgc_phase_end(pool->ctx, DGC_PHASE_REFINE, began);
    return ok;
}

static bool take_posterior(dgc_context *ctx, const dgc_observed *observed, dgc_model_form form,
                           size_t k, dgc_posterior *posterior) {
    const dgc_factors *factors = &observed->factors;
    *posterior = (dgc_posterior){ctx, observed, .pool = dgc_pool_open(ctx),
                                 .field_pool = dgc_pool_open(ctx)};
    dgc_pool *pool = &posterior->pool;
    posterior->model = dgc_take_block_model(pool, factors, k);
    posterior->model.form = form;
    posterior->model.overall = observed->null.law;
    posterior->model.census = &observed->census;
    posterior->network = (dgc_network){*factors, .weighted = factors->weights != NULL};
    posterior->network.beliefs = dgc_take_beliefs(pool, factors->csr->columns, k);
    posterior->network.tables = dgc_take_tables(pool, factors, k);
    posterior->updated =
        dgc_take_beliefs(pool, dgc_stage_rows(factors->csr, observed->schedule.first_stage), k);
    return pool->ok;
}

/* The degree laws weigh the vertices by their own last fit, so a first fit takes a few rounds. */
static bool refit(dgc_posterior *posterior, int rounds) {
    dgc_block_model *model = &posterior->model;
    for (int round = 0; round < rounds; round++) {
        if (!dgc_sum_degrees(posterior->ctx, &posterior->network.beliefs, model)) {
            return false;
        }
        if (round + 1 < rounds) {
            dgc_fit_degree_laws(model);
        }
    }
    return dgc_refit_rates(posterior);
}

static bool first_fit(dgc_posterior *posterior) {
    dgc_network *network = &posterior->network;
    return dgc_take_fields(&posterior->field_pool, &network->factors,
                           &posterior->observed->schedule, network->beliefs.width,
                           &network->fields) &&
           refit(posterior, posterior->model.form.tied ? 1 : 2);
}

bool dgc_posterior_open(dgc_context *ctx, const dgc_observed *observed, dgc_model_form form,
                        dgc_label *labels, size_t k, dgc_posterior *posterior) {
    const dgc_csr *csr = observed->factors.csr;
    double began = dgc_phase_begin(ctx);
    bool ok = take_posterior(ctx, observed, form, k, posterior) &&
              dgc_team_exchange(ctx, csr->halo, labels, sizeof *labels) &&
              dgc_measure_factor_flow(ctx, &observed->factors, labels, &posterior->model.flow);
    if (ok) {
        dgc_believe_labels(ctx, &posterior->network.beliefs, labels, csr->columns);
        ok = first_fit(posterior);
    }
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}

void dgc_posterior_close(dgc_posterior *posterior) {
    dgc_pool_close(&posterior->field_pool);
    dgc_pool_close(&posterior->pool);
    posterior->model.shares_a_rate = false;
}

static bool sweep(dgc_posterior *posterior, bool learns, double *moved) {
    dgc_network *network = &posterior->network;
    dgc_give_room(posterior->ctx, &network->factors, &posterior->observed->schedule,
                  network->beliefs.verdicts, &network->fields);
    dgc_sweep job = {network, posterior->observed->schedule.first_stage, posterior->updated,
                     .pins = posterior->pins};
    return dgc_sweep_rows(posterior->ctx, job, &posterior->model, learns, moved);
}

/* A first sweep also moves the doubt that labels do not show. If a large graph has so little, a
 * second would change next to nothing. Among many clusters, as much can be a whole one. */
static bool has_converged(const dgc_posterior *posterior, double moved) {
    const double little_doubt = 0.01;
    bool may_be_done = !posterior->has_swept && !dgc_has_shortlists(dgc_posterior_k(posterior)) &&
                       dgc_is_large(posterior->model.factors->csr);
    return moved < (may_be_done ? little_doubt : CONVERGED);
}

bool dgc_propagate(dgc_posterior *posterior, dgc_sweep_kind kind, double *moved) {
    dgc_context *ctx = posterior->ctx;
    dgc_block_model *model = &posterior->model;
    double began = dgc_phase_begin(ctx);
    bool ok = true;
    if (kind == DGC_HOLD) {
        ok = sweep(posterior, false, moved) &&
             dgc_sum_degrees(ctx, &posterior->network.beliefs, model);
    } else if (kind == DGC_LEARN) {
        ok = sweep(posterior, true, moved) && refit(posterior, 1);
    } else {
        posterior->network.tables.doubt = posterior->network.tables.doubt_with_few = INFINITY;
        ok = sweep(posterior, false, moved) &&
             dgc_measure_factor_flow(ctx, model->factors, posterior->network.beliefs.verdicts,
                                     &model->flow) &&
             refit(posterior, 1);
    }
    posterior->has_converged = ok && kind == DGC_LEARN && has_converged(posterior, *moved);
    posterior->has_swept = true;
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}

bool dgc_settle(dgc_posterior *posterior, dgc_settling how) {
    double moved = INFINITY;
    bool ok = true;
    for (int sweeps = 0; ok && sweeps < how.most_sweeps && moved >= how.converged; sweeps++) {
        ok = dgc_propagate(posterior, how.kind, &moved);
    }
    return ok;
}

bool dgc_settle_fully(dgc_posterior *posterior, dgc_patience patience, double *evidence) {
    /* In nats. A larger graph can afford less, and its rates are surer at the same gain an edge. */
    double edges = posterior->model.factors->total;
    double least_gain = 0.3 + edges * fmin(fmax(1e-10 * edges, 2e-5), 1e-4);
    if (dgc_has_shortlists(dgc_posterior_k(posterior))) { /* k^2 rates never stop creeping */
        least_gain = fmax(least_gain, dgc_charge_for_one_cluster(&posterior->model) / 16);
    }
    double highest = -INFINITY;
    bool go_on = true;
    for (int sweeps = 1; go_on; sweeps++) {
        double moved = 0;
        if (!posterior->has_converged && !dgc_propagate(posterior, DGC_LEARN, &moved)) {
            return false;
        }
        if (!posterior->has_converged && sweeps % SWEEPS_A_CHECK != 0) {
            continue;
        }
        if ((patience.carry_on && !patience.carry_on(posterior, patience.data, &go_on)) ||
            !dgc_measure_evidence(posterior, evidence)) {
            return false;
        }
        bool is_rising = *evidence - highest > fmax(least_gain, patience.least_rise * *evidence);
        bool has_lost = patience.to_beat > 0 && *evidence < patience.to_beat;
        go_on &= !posterior->has_converged && is_rising && !has_lost && sweeps < MOST_SWEEPS;
        highest = *evidence;
    }
    return true;
}

bool dgc_restrict_posterior(dgc_posterior *posterior, dgc_meta_shape shape,
                            const int8_t *orientations) {
    posterior->model.form.shape = shape;
    posterior->model.orientations = orientations;
    posterior->has_converged = false;
    return dgc_refit_rates(posterior);
}

bool dgc_refit_rates(dgc_posterior *posterior) {
    dgc_fit_block_model(posterior->ctx, &posterior->model);
    if (dgc_has_shortlists(dgc_posterior_k(posterior))) {
        dgc_share_rate_if_it_pays(&posterior->model);
    }
    return dgc_tabulate(posterior->ctx, &posterior->model, &posterior->network.tables);
}

bool dgc_merge_posterior(dgc_posterior *posterior, const dgc_merge *merges, size_t count) {
    dgc_context *ctx = posterior->ctx;
    double began = dgc_phase_begin(ctx);
    dgc_posterior old = *posterior;
    size_t before = dgc_posterior_k(&old);
    size_t k = before - count;
    dgc_pool_close(&old.field_pool);
    dgc_label *new_label = dgc_take(&old.pool, before, sizeof *new_label);
    bool ok = take_posterior(ctx, old.observed, old.model.form, k, posterior) && new_label;
    posterior->pins = old.pins;
    if (ok) {
        dgc_number_after_merges(before, merges, count, new_label);
        dgc_pool_flow(&old.model.flow, new_label, &posterior->model.flow);
        dgc_merge_beliefs(ctx, &old.network.beliefs, new_label, old.model.factors->csr->columns,
                          &posterior->network.beliefs);
    }
    dgc_posterior_close(&old);
    ok = ok && first_fit(posterior);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}

bool dgc_measure_evidence(dgc_posterior *posterior, double *evidence) {
    double began = dgc_phase_begin(posterior->ctx);
    double likelihood = 0;
    bool ok =
        dgc_bethe_likelihood(posterior->ctx, &posterior->network, &posterior->model, &likelihood);
    *evidence = dgc_evidence(&posterior->model, &posterior->observed->null, likelihood);
    dgc_phase_end(posterior->ctx, DGC_PHASE_REFINE, began);
    return ok;
}

void dgc_likeliest_labels(const dgc_posterior *posterior, dgc_label *labels) {
    size_t columns = posterior->model.factors->csr->columns;
#pragma omp parallel for num_threads(dgc_threads_for(posterior->ctx, columns))
    for (size_t u = 0; u < columns; u++) {
        labels[u] = dgc_likeliest(&posterior->network.beliefs, u);
    }
}
