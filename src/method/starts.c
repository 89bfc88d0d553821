#include "method/starts.h"

enum {
    ENOUGH_REPEATS = 2 /* starts that find the best again, after which more seldom beat it */
};

#define MANY_LEAVES 0.15 /* of the vertices: three times the error that passes for clear */

dgc_starts dgc_starts_open(dgc_context *ctx, size_t k) {
    return (dgc_starts){k, .pool = dgc_pool_open(ctx)};
}

void dgc_starts_close(dgc_starts *starts) {
    dgc_pool_close(&starts->pool);
}

static bool can_tighten(const dgc_search *search, const dgc_starts *starts) {
    return !starts->is_tight && starts->points.reaches_noise && search->run->plan.may_tighten &&
           dgc_search_uses(search, DGC_STAGE_TIGHT_SOLVES);
}

static bool solve(dgc_search *search, dgc_starts *starts, bool tight) {
    dgc_pool_close(&starts->pool);
    starts->is_tight = tight;
    return dgc_embed_for_start(search->run, &starts->pool, starts->k, tight, &starts->points);
}

/* A loose solve that shows nothing but noise is not worth a candidate. */
static bool solve_once(dgc_search *search, dgc_starts *starts) {
    return starts->points.both.tiles ||
           (solve(search, starts, false) &&
            (starts->points.leaves_noise || !can_tighten(search, starts) ||
             solve(search, starts, true)));
}

bool dgc_tighten_starts(dgc_search *search, dgc_starts *starts) {
    return !dgc_search_uses(search, DGC_STAGE_SPECTRAL_START) ||
           (solve_once(search, starts) &&
            (!can_tighten(search, starts) || solve(search, starts, true)));
}

bool dgc_start_from_view(dgc_search *search, dgc_starts *starts, dgc_view view, size_t k) {
    if (!dgc_search_uses(search, DGC_STAGE_SPECTRAL_START)) {
        dgc_search_from_random(search, k);
        return true;
    }
    if (!solve_once(search, starts)) {
        return false;
    }
    dgc_pool pool = dgc_pool_open(search->ctx);
    search->hurries &= !starts->is_tight;
    search->run->state.is_rich =
        starts->points.is_rich && search->run->plan.follows_doubt && dgc_is_large(search->run->csr);
    dgc_points points = dgc_view_of(&pool, &starts->points, view);
    bool ok = pool.ok && dgc_search_from_points(search, &points, NULL, k);
    dgc_pool_close(&pool);
    return ok;
}

/* Spectral and random starts take turns, as do the views, and too many clusters and the exact k. */
static bool try_restart(dgc_search *search, dgc_starts *starts, size_t k, int32_t start) {
    size_t first_k = start % 4 < 2 ? dgc_overclustered_k(search, k) : k;
    bool spectral = start % 2 == 0 || !dgc_search_uses(search, DGC_STAGE_RANDOM_STARTS);
    if (!spectral) {
        dgc_search_from_random(search, first_k);
    }
    return (!spectral ||
            dgc_start_from_view(search, starts, (dgc_view)(start / 2 % DGC_VIEWS), first_k)) &&
           dgc_search_offer(search, k);
}

static bool try_every_view(dgc_search *search, dgc_starts *starts, size_t k) {
    bool was_tight = starts->is_tight;
    bool was_hurried = search->hurries;
    search->hurries = false;
    bool ok = dgc_tighten_starts(search, starts);
    int views = starts->points.both.dimensions > starts->points.density_dimensions ? DGC_VIEWS : 1;
    for (int view = was_tight == starts->is_tight && !was_hurried;
         ok && view < views && search->doubt.confused; view++) {
        ok = dgc_start_from_view(search, starts, (dgc_view)view, dgc_overclustered_k(search, k)) &&
             dgc_search_offer(search, k);
    }
    return ok;
}

static bool halve_while_it_gains(dgc_search *search, size_t k, bool *lacks_clusters) {
    const dgc_run_state *state = &search->run->state;
    bool ok = true;
    for (bool gains = true; ok && gains && search->hurries && search->doubt.contested;) {
        dgc_cost before = search->cost;
        if (search->closer_below > 0) {
            dgc_search_from(search, &state->current);
        }
        ok = (search->closer_below > 0 ||
              dgc_search_from_halves(search, &state->current, state->tied)) &&
             dgc_search_offer(search, k);
        gains = dgc_earns_more_search(search->run, search->cost, before);
        *lacks_clusters = gains ? search->doubt.lacks_clusters : *lacks_clusters;
    }
    return ok;
}

/* Among many clear clusters, a start often joins a few. Halving parts them far more cheaply than
 * another start would. Once it gains no more, no other merges are in question, and twins
 * beside clear clusters only show that k is too large. */
static bool part_joined_clusters(dgc_search *search, size_t k) {
    if (!dgc_has_shortlists(k)) {
        return true;
    }
    bool lacks_clusters = search->doubt.lacks_clusters;
    bool ok = halve_while_it_gains(search, k, &lacks_clusters);
    search->closer_below = lacks_clusters ? INFINITY : DGC_SPARSE_DEGREE;
    ok = ok && halve_while_it_gains(search, k, &lacks_clusters);
    search->closer_below = 0;
    search->has_parted |= search->hurries;
    search->doubt.contested &= !search->hurries;
    search->doubt.confused &= !search->hurries || search->doubt.faint;
    return ok;
}

/* The other objectives are decided by the heavy edges, so half of their starts see those. */
static bool choose_weights(dgc_search *search, int32_t start, dgc_pool *pool, dgc_observed *plain) {
    const dgc_run *run = search->run;
    bool untempered =
        run->plan.goal.objective != DGC_OBJECTIVE_FIT && run->tempered.roots > 0 && start % 8 >= 4;
    search->observed = untempered ? plain : &run->observed;
    return !untempered || plain->factors.csr || dgc_observe(pool, run->csr, 1, plain);
}

/* One edge seldom makes a vertex sure among a few clusters, so a graph with many leaves is not
 * clear. Neither is one whose first start was not. */
static bool may_be_clear(const dgc_search *search, size_t k) {
    const dgc_run *run = search->run;
    double leaves = run->observed.schedule.all_fields[1] / run->csr->total_rows;
    return !(run->is_trial && search->doubt.faint) &&
           (leaves < MANY_LEAVES || dgc_has_shortlists(k));
}

bool dgc_try_starts(dgc_search *search, dgc_starts *starts, size_t k, int32_t made) {
    const dgc_plan *plan = &search->run->plan;
    bool follows_doubt = plan->follows_doubt;
    dgc_pool pool = dgc_pool_open(search->ctx);
    dgc_observed untempered = {0};
    bool ok = true;
    for (int32_t start = 0; ok && start < plan->restarts - made; start++) {
        search->hurries = follows_doubt && plan->restarts == 1 && may_be_clear(search, k);
        ok = choose_weights(search, start, &pool, &untempered) &&
             try_restart(search, starts, k, start) && part_joined_clusters(search, k);
        if (ok && follows_doubt && start == 0 && search->doubt.confused) {
            ok = try_every_view(search, starts, k);
        }
        if (follows_doubt && search->repeats >= ENOUGH_REPEATS) {
            break;
        }
    }
    search->hurries = false;
    search->observed = &search->run->observed;
    dgc_pool_close(&pool);
    return ok;
}
