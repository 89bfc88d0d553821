/* The default method: the paper's loop, with each candidate refined by a block model.
 * docs/method.md gives the reasons, and what each stage adds. */
#include "method/choose_k.h"
#include "method/refined_points.h"

static bool finish_candidate(dgc_search *search, size_t k) {
    return (search->candidate.flow.k == k || dgc_search_sketch(search, k)) &&
           dgc_search_settle(search, k) && dgc_search_offer(search);
}

/* The other objectives are decided by the heavy edges, so half of their starts see those. */
static const dgc_csr *model_for_start(const dgc_run *run, int32_t start) {
    bool untempered = run->plan.goal.objective != DGC_OBJECTIVE_FIT && start % 8 >= 4;
    return untempered ? run->csr : &run->tempered.csr;
}

/* Spectral and random starts take turns, as do a generous number of clusters and the exact one. */
static bool try_starts(dgc_search *search, size_t k, int32_t count) {
    bool spectral = dgc_search_uses(search, DGC_STAGE_SPECTRAL_START);
    bool random = dgc_search_uses(search, DGC_STAGE_RANDOM_STARTS);
    dgc_pool pool = dgc_pool_open(search->ctx);
    dgc_points points;
    bool ok = count == 0 || !spectral || dgc_embed_for_start(search->run, &pool, k, &points);
    for (int32_t start = 0; ok && start < count; start++) {
        search->model = model_for_start(search->run, start);
        size_t first_k = start % 4 < 2 ? dgc_overclustered_k(search, k) : k;
        ok = spectral && (start % 2 == 0 || !random)
                 ? dgc_search_from_points(search, &points, first_k)
                 : dgc_search_from_random(search, first_k);
        if (start + 1 == count) {
            dgc_pool_close(&pool); /* before the beliefs take their memory */
        }
        ok = ok && finish_candidate(search, k);
    }
    dgc_pool_close(&pool);
    return ok;
}

/* The caller's labels compete as they are, so the result is never worse than they were. */
static bool start_from_given(dgc_search *search) {
    dgc_run *run = search->run;
    return dgc_search_offer_as_is(search, &run->state.current) &&
           dgc_search_from(search, &run->state.current) && finish_candidate(search, run->plan.k);
}

static bool search_for_start(dgc_search *search) {
    const dgc_run *run = search->run;
    int32_t restarts = run->plan.restarts;
    if (run->tempered.roots > 0) {
        dgc_tell(search->ctx, DGC_NOTE,
                 "the weights are heavy-tailed, so the block model sees them to the power 1/%d",
                 1 << run->tempered.roots);
    }
    if (run->has_start) {
        return start_from_given(search) && try_starts(search, run->plan.k, restarts - 1);
    }
    if (run->plan.choose_k) {
        return dgc_choose_k(search) && dgc_search_offer(search) &&
               try_starts(search, search->candidate.flow.k, restarts - 1);
    }
    return try_starts(search, run->plan.k, restarts);
}

static bool try_spectral_step(dgc_search *search, const dgc_clustering *from) {
    dgc_pool pool = dgc_pool_open(search->ctx);
    dgc_points points;
    bool ok = dgc_embed_by_clustering(search->run, &pool, from, &points) &&
              dgc_search_from_points(search, &points, dgc_overclustered_k(search, from->flow.k));
    dgc_pool_close(&pool);
    return ok && finish_candidate(search, from->flow.k);
}

static bool try_split_and_merge(dgc_search *search, const dgc_clustering *from) {
    size_t k = from->flow.k;
    return dgc_search_from(search, from) && dgc_search_split(search) && finish_candidate(search, k);
}

static bool search_near_best(dgc_search *search) {
    const dgc_run_state *state = &search->run->state;
    if (dgc_search_uses(search, DGC_STAGE_SPECTRAL_STEP) &&
        !try_spectral_step(search, &state->best)) {
        return false;
    }
    bool improved = search->has_offer && dgc_costs_less(search->cost, state->best_cost);
    return !dgc_search_uses(search, DGC_STAGE_SPLIT_MERGE) ||
           try_split_and_merge(search, improved ? &state->current : &state->best);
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
