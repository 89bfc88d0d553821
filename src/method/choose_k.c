#include "method/choose_k.h"

#include "method/descent.h"
#include "method/k_trials.h"

enum {
    FIRST_K = 16,
    VECTORS = 10, /* of the one solve that serves every k; splits find the rest */
    GROWTH = 3
};

#define LUMP 0.3 /* of the vertices */

static dgc_k_search *progress_of(const dgc_search *search) {
    return &search->run->state.k_search;
}

/* Merges the candidate for as long as its labels gain by it, and leaves the posterior open. */
static bool agglomerate(dgc_search *search) {
    const dgc_plan *plan = &search->run->plan;
    double worst_loss = 0;
    return dgc_believe_fitted(search) &&
           dgc_descend_greedily(&search->posterior, (dgc_k_range){plan->least_k, plan->k, false},
                                &worst_loss);
}

/* After that, clear clusters are at the peak already. Sets `clear` if these are. */
static bool note_if_clear(dgc_search *search, bool *clear) {
    double evidence = 0;
    return dgc_came_out_clear(&search->posterior, clear) &&
           (!*clear || (dgc_measure_evidence(&search->posterior, &evidence) &&
                        dgc_note_evidence(search, evidence)));
}

/* How many clusters the start of a round has: 16, 48, 144 and so on, within what is allowed. */
static size_t k_of_round(const dgc_search *search, uint64_t round) {
    const dgc_run *run = search->run;
    size_t most = dgc_overclustered_k(search, run->plan.k);
    size_t affordable = run->csr->total_rows / 2;
    most = most <= affordable               ? most
           : affordable > run->plan.least_k ? affordable
                                            : run->plan.least_k;
    size_t k = FIRST_K;
    for (uint64_t r = 0; r < round && k < most; r++) {
        k *= GROWTH;
    }
    return k < most ? k : most;
}

static bool has_none_to_spare(const dgc_search *search, size_t found) {
    size_t round = progress_of(search)->round;
    size_t k = k_of_round(search, round);
    return 2 * found > k + FIRST_K / 4 && k_of_round(search, round + 1) > k;
}

/* Clusters that the labels alone cannot pay for end up as one, which then looks clear. */
static bool has_lump(const dgc_block_model *model) {
    bool found = false;
    for (size_t c = 0; c < model->flow.k; c++) {
        found |= model->sums[c].size > LUMP * model->factors->csr->total_rows;
    }
    return found;
}

/* Starts with ever more clusters, until one has clusters to spare. Where the labels alone pay for
 * them all, that needs no beliefs. */
static bool grow(dgc_search *search, dgc_starts *starts) {
    dgc_k_search *progress = progress_of(search);
    dgc_posterior *posterior = &search->posterior;
    if (!dgc_start_from_view(search, starts, DGC_VIEW_BOTH, k_of_round(search, progress->round)) ||
        !agglomerate(search)) {
        return false;
    }
    double evidence = 0;
    if (has_none_to_spare(search, dgc_posterior_k(posterior)) &&
        !dgc_measure_evidence(posterior, &evidence)) {
        return false;
    }
    if (evidence > 0) {
        progress->round++;
        return dgc_note_evidence(search, evidence);
    }
    /* The labels alone miss clusters that only just pay, and a small graph can afford to look. */
    bool is_small = search->run->plan.restarts > 1;
    bool clear = false;
    if (!note_if_clear(search, &clear)) {
        return false;
    }
    clear &= !has_lump(&posterior->model);
    if (!((clear && !is_small) || dgc_descend_by_evidence(search, true, &evidence))) {
        return false;
    }
    size_t found = search->run->state.best.flow.k;
    /* Beliefs are dear in a large graph, and halving goes further than another start. */
    bool halves_instead = !clear && dgc_is_large(search->run->csr) &&
                          (4 * found <= 3 * search->start_k ||
                           (search->run->state.is_rich && dgc_has_shortlists(found)));
    if (!halves_instead && has_none_to_spare(search, found)) {
        progress->round++;
    } else {
        progress->step =
            progress->is_faint && progress->round == 0 ? DGC_K_FIRST_VIEW : DGC_K_SPLITTING;
    }
    return true;
}

/* A faint graph gets a tight solve and each view of it, until one only finds the best again. */
static bool try_view(dgc_search *search, dgc_starts *starts) {
    dgc_k_search *progress = progress_of(search);
    const dgc_run_state *state = &search->run->state;
    dgc_view view =
        (dgc_view)((progress->step - DGC_K_FIRST_VIEW + DGC_VIEW_DIRECTION) % DGC_VIEWS);
    dgc_cost before = state->best_cost;
    progress->is_tight = true;
    double evidence = 0;
    bool ok = dgc_tighten_starts(search, starts) &&
              dgc_start_from_view(search, starts, view, k_of_round(search, progress->round)) &&
              dgc_descend_by_evidence(search, true, &evidence);
    dgc_cost better = {0, fmin(before.value, -evidence)};
    dgc_cost worse = {0, fmax(before.value, -evidence)};
    bool agrees = before.value < 0 && !dgc_is_gain(search->run, better, worse);
    progress->step = agrees ? DGC_K_SPLITTING : progress->step + 1;
    return ok;
}

/* On a rich graph each round gains a little. It has found something only if that is a fair share,
 * or if new clusters have earned the charge for their rates four times more. */
static bool only_creeps(const dgc_run *run, dgc_cost before, size_t k_before) {
    double gain = before.value - run->state.best_cost.value;
    double new_rates = pow((double)run->state.best.flow.k, 2) - pow((double)k_before, 2);
    return gain < DGC_RISE_WHERE_RICH * fabs(before.value) &&
           (new_rates <= 0 || gain < 2 * new_rates);
}

/* Beliefs are dear among many clear clusters in a large graph, so only the sparse ones get them. */
static bool split_sparse(dgc_search *search) {
    const dgc_clustering *best = &search->run->state.best;
    double peak = 0;
    dgc_search_from(search, best);
    return dgc_halve_below_degree(search, DGC_SPARSE_DEGREE, false) &&
           (search->start_k == best->flow.k ? dgc_prune_clear(search)
                                            : dgc_descend_by_evidence(search, true, &peak));
}

/* Halves the best clustering's clusters, for as long as that gains. */
static bool split(dgc_search *search) {
    dgc_run *run = search->run;
    dgc_cost before = run->state.best_cost;
    size_t k = run->state.best.flow.k;
    double peak = 0;
    bool clear = !progress_of(search)->is_faint;
    dgc_search_from(search, &run->state.best);
    bool ok = (clear || !dgc_has_shortlists(k) || dgc_believe_fitted(search)) && /* for its rates */
              dgc_search_from_halves(search, &run->state.best, false) &&
              (!clear || (agglomerate(search) && note_if_clear(search, &clear)));
    if (ok && (run->state.best.flow.k > k || dgc_is_gain(run, run->state.best_cost, before))) {
        return true;
    }
    bool is_cheap = !dgc_has_shortlists(k) || !dgc_is_large(run->csr);
    ok = ok &&
         (clear && !is_cheap ? split_sparse(search) : dgc_descend_by_evidence(search, true, &peak));
    bool has_crept =
        run->state.is_rich && dgc_has_shortlists(k) && !clear && only_creeps(run, before, k);
    progress_of(search)->step +=
        has_crept || !dgc_earns_more_search(run, run->state.best_cost, before);
    return ok;
}

/* Among a few clusters, one may hide parts that differ only in the direction of the edges between
 * them: a cycle, or a pair that passes for one lopsided cluster. Those may have halves in turn. */
static bool split_by_direction(dgc_search *search) {
    dgc_run *run = search->run;
    const dgc_clustering *best = &run->state.best;
    dgc_cost before = run->state.best_cost;
    size_t k = best->flow.k;
    double peak = 0;
    bool may_hide =
        !dgc_has_shortlists(k) && k < run->plan.k && run->plan.goal.meta.shape != DGC_META_NONE;
    bool ok =
        !may_hide || (dgc_search_from_thirds(search, best) &&
                      (search->start_k == k || dgc_descend_by_evidence(search, false, &peak)) &&
                      (best->flow.k > k || (dgc_search_from_halves(search, best, true) &&
                                            dgc_descend_by_evidence(search, true, &peak))));
    bool has_found = best->flow.k > k && dgc_is_gain(run, run->state.best_cost, before);
    progress_of(search)->step = has_found ? DGC_K_SPLITTING : DGC_K_CHOSEN;
    return ok;
}

static bool take_step(dgc_search *search, dgc_starts *starts) {
    dgc_k_search *progress = progress_of(search);
    search->draws = progress->descents++ << 32;
    if (progress->step == DGC_K_GROWING) {
        return grow(search, starts);
    }
    if (progress->step == DGC_K_BY_DIRECTION) {
        return split_by_direction(search);
    }
    return progress->step < DGC_K_SPLITTING ? try_view(search, starts) : split(search);
}

bool dgc_choose_k(dgc_search *search, dgc_starts *starts) {
    dgc_run *run = search->run;
    starts->k = run->plan.k < VECTORS ? run->plan.k : VECTORS;
    progress_of(search)->null_length = search->observed->null.description_length;
    bool ok = !progress_of(search)->is_tight || dgc_tighten_starts(search, starts);
    while (ok && progress_of(search)->step != DGC_K_CHOSEN) {
        ok = take_step(search, starts) && dgc_run_save(run);
        dgc_posterior_close(&search->posterior);
    }
    if (!ok) {
        return false;
    }
    if (run->state.best.flow.k == run->plan.k && dgc_best_evidence(search) > 0) {
        dgc_tell(search->ctx, DGC_NOTE,
                 "k = %zu is the most that was tried, and more may fit better; `max_k` raises it",
                 run->plan.k);
    }
    search->draws = progress_of(search)->descents << 32;
    dgc_search_from(search, &run->state.best);
    ok = dgc_search_offer(search, run->state.best.flow.k);
    search->doubt.contested = search->doubt.faint; /* its halves have just been tried */
    return ok;
}
