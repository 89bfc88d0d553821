#include "method/run.h"

static const dgc_method_steps *steps_of(const dgc_run *run) {
    switch (run->plan.method) {
    case DGC_METHOD_REFINED:
        return &dgc_refined_steps;
    case DGC_METHOD_PAPER:
        return &dgc_paper_steps;
    default:
        return &dgc_one_shot_steps;
    }
}

bool dgc_run_open(dgc_context *ctx, const dgc_csr *csr, const dgc_plan *plan, dgc_run *run) {
    *run = (dgc_run){.ctx = ctx, .csr = csr, .plan = *plan, .pool = dgc_pool_open(ctx)};
    run->state.current = dgc_take_clustering(&run->pool, csr, plan->k);
    run->state.best = dgc_take_clustering(&run->pool, csr, plan->k);
    run->state.tied = plan->degrees == DGC_DEGREES_TIED;
    double *evidences = dgc_take(&run->pool, plan->k + 1, sizeof *evidences);
    for (size_t k = 0; evidences && k <= plan->k; k++) {
        evidences[k] = k == 1 && plan->choose_k ? 0 : -INFINITY;
    }
    run->state.k_search.evidences = evidences;
    if (plan->method == DGC_METHOD_PAPER) {
        run->state.warm_start = dgc_take_zero(&run->pool, csr->rows, sizeof *run->state.warm_start);
    }
    run->eigenvalues = dgc_take(&run->pool, plan->k, sizeof *run->eigenvalues);
    run->tempered = (dgc_tempered){.csr = *csr, .dispersion = 1};
    bool tempers =
        plan->method == DGC_METHOD_REFINED && !(plan->skipped_stages & DGC_STAGE_TEMPERING);
    return run->pool.ok && dgc_find_components(&run->pool, csr, &run->components) &&
           (!tempers || dgc_temper_weights(&run->pool, csr, &run->tempered));
}

void dgc_run_close(dgc_run *run) {
    dgc_history_release(&run->state.history);
    dgc_pool_close(&run->pool);
}

bool dgc_run_observe(dgc_run *run) {
    dgc_observed observed;
    if (run->observed.factors.csr) {
        return true;
    }
    if (!dgc_observe(&run->pool, &run->tempered.csr, run->tempered.dispersion, &observed)) {
        return false;
    }
    run->observed = observed;
    return true;
}

bool dgc_run_save(const dgc_run *run) {
    return !run->observer.save || run->observer.save(run, run->observer.data);
}

void dgc_run_keep_best(dgc_run *run, dgc_cost cost) {
    dgc_clustering_copy(run->csr, &run->state.best, &run->state.current);
    run->state.best_cost = cost;
    run->has_best = true;
}

/* A smaller gain is kept, but earns no more iterations. The margins are round numbers, below which
 * the benchmarks' measures hardly move. */
bool dgc_is_gain(const dgc_run *run, dgc_cost cost, dgc_cost before) {
    double margin = run->plan.goal.objective == DGC_OBJECTIVE_FIT
                        ? 1 + 2e-4 * (double)run->csr->total_edges /* nats */
                        : 1e-2 * fabs(before.value);
    return cost.shortfall < before.shortfall || cost.value < before.value - margin;
}

/* Among many faint clusters any round gains a little, by fitting its k^2 rates anew. */
bool dgc_earns_more_search(const dgc_run *run, dgc_cost cost, dgc_cost before) {
    double k = (double)run->state.best.flow.k;
    bool is_crowded =
        run->plan.goal.objective == DGC_OBJECTIVE_FIT && !run->state.is_clear && k > DGC_SLOTS;
    cost.value += is_crowded ? k * k / 32 : 0;
    return dgc_is_gain(run, cost, before);
}

static bool record(dgc_run *run, dgc_cost cost) {
    dgc_run_state *state = &run->state;
    int32_t iteration = state->history.count;
    if (!dgc_score_flow(run->ctx, run->csr, &state->current.flow, run->plan.goal.pairs,
                        &run->record.scores) ||
        !dgc_history_add(run->ctx, &state->history, &run->record)) {
        return false;
    }
    if (iteration == 0 || dgc_costs_less(cost, state->best_cost)) {
        state->last_gain = iteration == 0 || dgc_earns_more_search(run, cost, state->best_cost)
                               ? iteration
                               : state->last_gain;
        state->history.best = iteration;
        dgc_run_keep_best(run, cost);
    }
    return true;
}

static bool is_finished(const dgc_run *run) {
    int32_t done = run->state.history.count - 1;
    return done >= run->plan.iterations ||
           (run->plan.patience > 0 && done - run->state.last_gain >= run->plan.patience);
}

bool dgc_run_to_end(dgc_run *run, dgc_observer observer) {
    const dgc_method_steps *steps = steps_of(run);
    run->observer = observer;
    while (!is_finished(run)) {
        dgc_cost cost;
        run->record = (dgc_iteration){.eigenvalues = run->eigenvalues};
        bool ok =
            run->state.history.count == 0 ? steps->start(run, &cost) : steps->iterate(run, &cost);
        if (!ok || !record(run, cost) || !dgc_run_save(run) ||
            (observer.see && !observer.see(run, observer.data))) {
            return false;
        }
    }
    return true;
}

bool dgc_run_embed(dgc_run *run, dgc_pool *pool, dgc_points *points) {
    run->record = (dgc_iteration){.eigenvalues = run->eigenvalues};
    return steps_of(run)->embed(run, pool, &run->state.best, points);
}
