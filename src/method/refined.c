/* The default method: the paper's loop, with each candidate refined by a block model.
 * docs/method.md gives the reasons, and what each stage adds. */
#include "method/choose_k.h"
#include "method/degrees.h"
#include "method/update.h"

/* The caller's labels also compete as they are, so the result is never worse than they were. */
static bool offer_given(dgc_search *search, dgc_starts *starts) {
    const dgc_run *run = search->run;
    dgc_search_from(search, &run->given);
    return dgc_search_offer(search, run->plan.k) &&
           dgc_try_starts(search, starts, run->plan.k, 1) &&
           (run->pins || dgc_search_offer_as_is(search, &run->given));
}

static bool offer_update(dgc_search *search, dgc_starts *starts) {
    (void)starts;
    return dgc_offer_update(search);
}

static bool offer_fresh(dgc_search *search, dgc_starts *starts) {
    const dgc_run *run = search->run;
    return dgc_try_starts(search, starts, run->has_best ? run->state.best.flow.k : run->plan.k, 0);
}

static bool search_for_start(dgc_search *search) {
    dgc_run *run = search->run;
    const dgc_plan *plan = &run->plan;
    if (run->tempered.roots > 0) {
        dgc_tell(search->ctx, DGC_NOTE,
                 "the weights are heavy-tailed, so the block model sees them to the power 1/%d",
                 1 << run->tempered.roots);
    }
    if (run->given.labels && !run->pins) { /* for a run that is stopped before its first offer */
        dgc_clustering_copy(run->csr, &run->state.current, &run->given);
        dgc_run_keep_best(run, (dgc_cost){0, INFINITY});
    }
    dgc_starts_maker *offer = run->earlier        ? offer_update
                              : run->given.labels ? offer_given
                                                  : offer_fresh;
    dgc_starts starts = dgc_starts_open(search->ctx, plan->k);
    bool ok = (plan->choose_k ? dgc_choose_k(search, &starts) &&
                                    dgc_try_starts(search, &starts, run->state.best.flow.k, 1)
                              : offer(search, &starts)) &&
              (plan->degrees != DGC_DEGREES_AUTO || dgc_choose_degrees(search, &starts, offer)) &&
              (!run->earlier || dgc_review_update(search));
    dgc_starts_close(&starts);
    const dgc_doubt doubt = search->doubt;
    bool has_many = dgc_has_shortlists(run->state.current.flow.k);
    /* Among many clusters, further rounds would only halve them again. */
    bool is_well_searched = has_many
                                ? (plan->choose_k || search->has_parted) && dgc_is_large(run->csr)
                                : run->state.is_rich;
    run->state.is_sound = plan->follows_doubt && plan->restarts == 1 && !doubt.confused &&
                          (is_well_searched || (doubt.faint ? starts.is_tight : !doubt.contested));
    run->state.is_clear = !doubt.faint && (run->state.is_sound ||
                                           (has_many && plan->follows_doubt && !doubt.confused));
    return ok;
}

/* The paper's step. Lloyd's algorithm starts from the clusters that there are, with half as many
 * again, so that M^S proposes which of them to split. */
static bool try_spectral_step(dgc_search *search, const dgc_clustering *from) {
    size_t k = from->flow.k;
    bool explores = search->run->plan.goal.objective != DGC_OBJECTIVE_FIT;
    dgc_pool pool = dgc_pool_open(search->ctx);
    dgc_points points;
    bool ok = dgc_embed_by_clustering(search->run, &pool, from, &points) &&
              dgc_search_from_points(search, &points, explores ? NULL : from,
                                     dgc_overclustered_k(search, k));
    dgc_pool_close(&pool);
    return ok && dgc_search_offer(search, k);
}

static bool search_near_best(dgc_search *search) {
    const dgc_run_state *state = &search->run->state;
    if (state->best_cost.value == INFINITY) { /* from a checkpoint that had no evidence */
        dgc_search_from(search, &state->best);
        if (!dgc_search_offer(search, state->best.flow.k)) {
            return false;
        }
    }
    search->origin = search->has_offer ? NULL : &state->best;
    search->hurries = state->is_clear;
    if (dgc_search_uses(search, DGC_STAGE_SPECTRAL_STEP) &&
        !try_spectral_step(search, &state->best)) {
        return false;
    }
    if (search->has_offer && (state->is_sound || !dgc_search_uses(search, DGC_STAGE_SPLIT_MERGE))) {
        return true;
    }
    bool improved = search->has_offer && dgc_costs_less(search->cost, state->best_cost);
    search->origin = improved ? NULL : search->origin;
    return dgc_search_from_halves(search, improved ? &state->current : &state->best, state->tied) &&
           dgc_search_offer(search, state->best.flow.k);
}

static bool run_search(dgc_run *run, bool (*look)(dgc_search *search), dgc_cost *cost) {
    dgc_search search;
    bool ok = dgc_search_open(run, &search) && look(&search);
    *cost = search.cost;
    dgc_search_close(&search);
    return ok;
}

static bool start(dgc_run *run, dgc_cost *cost) {
    return run_search(run, search_for_start, cost);
}

static bool iterate(dgc_run *run, dgc_cost *cost) {
    return run_search(run, search_near_best, cost);
}

const dgc_method_steps dgc_refined_steps = {start, iterate, dgc_embed_by_clustering};
