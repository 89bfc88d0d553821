#include "method/choose_k.h"

#include "method/descent.h"
#include "refine/moves.h"

enum {
    FIRST_K = 16,
    VECTORS = 10, /* of the one solve that serves every k; splits find the rest */
    GROWTH = 3
};

#define LUMP 0.3 /* of the vertices */

#define SHORT_SKETCH ((dgc_settling){.most_sweeps = 10, .converged = 0.01})

static dgc_k_search *progress_of(const dgc_search *search) {
    return &search->run->state.k_search;
}

static double best_evidence(const dgc_search *search) {
    const dgc_run_state *state = &search->run->state;
    return search->run->has_best ? state->k_search.evidences[state->best.flow.k] : -INFINITY;
}

/* Notes the posterior's evidence. The best of all is in the run's state. */
static bool note_evidence(dgc_search *search, double evidence) {
    dgc_run *run = search->run;
    const dgc_posterior *posterior = &search->posterior;
    size_t k = dgc_posterior_k(posterior);
    if (evidence > best_evidence(search)) {
        dgc_clustering *current = &run->state.current;
        dgc_certainty certainty = {0};
        dgc_goal goal = run->plan.goal;
        goal.min_share = 0; /* slivers are filled once k is chosen */
        dgc_cost cost;
        dgc_likeliest_labels(posterior, current->labels);
        dgc_flow_set_k(&current->flow, k);
        if (!dgc_measure_flow(search->ctx, run->csr, current) ||
            !dgc_enforce_min_volume(search->ctx, run->csr, &goal, current, &cost) ||
            !dgc_measure_certainty(search->ctx, run->csr, &posterior->network.beliefs, NULL,
                                   &certainty)) {
            return false;
        }
        dgc_run_keep_best(run, (dgc_cost){0, -evidence});
        progress_of(search)->is_faint = dgc_is_faint(certainty) || evidence <= 0;
    }
    double *known = &progress_of(search)->evidences[k];
    *known = fmax(*known, evidence);
    return true;
}

/* How far off the evidence of faint clusters may be, since their beliefs never quite settle. Both
 * figures are about twice the swings on sparse planted graphs. */
static double noise_of(const dgc_posterior *posterior, double evidence) {
    return fmin(0.02 * fabs(evidence), 0.01 * posterior->model.factors->csr->total_rows);
}

/* Settles the posterior, fully unless it is far behind. Where the noise outweighs a cluster's
 * charge, twins could win by it, so they are passed over and get no evidence. */
static bool try_k(dgc_search *search, double *evidence) {
    dgc_posterior *posterior = &search->posterior;
    size_t k = dgc_posterior_k(posterior);
    double charge = dgc_charge_for_one_cluster(&posterior->model);
    bool has_twins = false;
    if (!dgc_resettle(posterior, false, evidence) ||
        (k > search->run->plan.least_k && *evidence > 0 &&
         noise_of(posterior, *evidence) > 2 * charge && !dgc_has_confused(posterior, &has_twins))) {
        return false;
    }
    if (has_twins) {
        *evidence = NAN;
        return true;
    }
    double best = fmax(best_evidence(search), 0);
    double hopeless = best - noise_of(posterior, best) - (double)k * charge / 2;
    return (*evidence <= hopeless || dgc_resettle(posterior, true, evidence)) &&
           note_evidence(search, *evidence);
}

static bool believe(dgc_search *search) {
    dgc_model_form form = dgc_search_form(search->run);
    form.tied = false;
    return dgc_search_believe(search, form);
}

/* Merges down for as long as the evidence rises. A posterior that has `spare` clusters is not tried
 * as it is. */
static bool try_each_k(dgc_search *search, bool spare, double *peak) {
    dgc_posterior *posterior = &search->posterior;
    const dgc_plan *plan = &search->run->plan;
    bool skips = dgc_posterior_k(posterior) > (spare ? plan->least_k : plan->k);
    dgc_stride stride = {0};
    double before = -INFINITY;
    bool ok = true;
    for (int worse = 0; ok;) {
        double evidence = NAN;
        ok = skips ? dgc_settle(posterior, DGC_RESETTLE) : try_k(search, &evidence);
        if (ok && !isnan(evidence)) {
            worse = evidence > *peak ? 0 : worse + (evidence < *peak - noise_of(posterior, *peak));
            *peak = fmax(*peak, evidence);
            dgc_note_gain(posterior, evidence - before, &stride);
        } else if (!skips) {
            stride.gaining_loss =
                stride.dearest_loss; /* twins are left, so it took none too many */
        }
        before = isnan(evidence) ? -INFINITY : evidence;
        if (!ok || worse == DGC_PAST_THE_PEAK || dgc_posterior_k(posterior) == plan->least_k) {
            break;
        }
        /* While the charges outweigh all that there is to find, the steps may be long. */
        size_t k = dgc_posterior_k(posterior);
        size_t most_k = *peak < 0 && isfinite(*peak) && k / 2 > plan->least_k && k / 2 < plan->k
                            ? k / 2
                            : plan->k;
        ok = dgc_merge_cheapest(posterior, (dgc_k_range){plan->least_k, most_k, false}, NULL,
                                &stride);
        skips = stride.far_from_peak && (most_k == plan->k || dgc_posterior_k(posterior) > plan->k);
    }
    return ok;
}

/* Among the many clusters of a large graph, the evidence may creep up for hundreds of sweeps
 * whatever is merged. This merges only for as long as that gains more than the creep. */
static bool outrun_creep(dgc_search *search, double *peak) {
    dgc_posterior *posterior = &search->posterior;
    dgc_k_range range = {search->run->plan.least_k, search->run->plan.k, false};
    double before = 0;
    double evidence = 0;
    bool ok = dgc_measure_evidence(posterior, &before) &&
              dgc_resettle(posterior, false, &evidence) && note_evidence(search, evidence);
    double creep = fabs(evidence - before);
    dgc_stride stride = {0};
    *peak = evidence;
    for (bool gains = true; ok && gains && dgc_has_shortlists(dgc_posterior_k(posterior));) {
        ok = dgc_merge_cheapest(posterior, range, NULL, &stride) &&
             dgc_resettle(posterior, false, &evidence) && note_evidence(search, evidence);
        if (ok) {
            gains = evidence > *peak + creep - dgc_charge_for_one_cluster(&posterior->model);
            dgc_note_gain(posterior, evidence - *peak, &stride);
        }
        *peak = fmax(*peak, evidence);
    }
    return ok;
}

/* A trial of each k would mostly measure the creep, so the cheap merges are made with none. Sets
 * `is_done`, unless it leaves few clusters, or no evidence. */
static bool descend_among_many(dgc_search *search, double *peak, bool *is_done) {
    dgc_posterior *posterior = &search->posterior;
    dgc_k_range range = {search->run->plan.least_k, search->run->plan.k, false};
    bool has_shape = search->run->state.is_rich || progress_of(search)->step >= DGC_K_SPLITTING;
    bool ok = dgc_settle(posterior, has_shape ? SHORT_SKETCH : DGC_SKETCH) &&
              dgc_merge_without_trials(posterior, range) &&
              (!dgc_has_shortlists(dgc_posterior_k(posterior)) || outrun_creep(search, peak));
    *is_done = ok && *peak > 0 && dgc_has_shortlists(dgc_posterior_k(posterior));
    return ok;
}

/* From the candidate down through the values of k, until the evidence has peaked. */
static bool descend(dgc_search *search, bool spare, double *peak) {
    bool has_many = dgc_is_large(search->run->csr) && search->start_k > 2 * (size_t)DGC_SLOTS;
    bool is_done = false;
    *peak = -INFINITY;
    bool ok = believe(search) &&
              (has_many ? descend_among_many(search, peak, &is_done)
                        : dgc_settle(&search->posterior, DGC_SKETCH)) &&
              (is_done || try_each_k(search, spare, peak));
    dgc_posterior_close(&search->posterior);
    return ok;
}

/* Merges the candidate for as long as its labels gain by it, and leaves the posterior open. */
static bool agglomerate(dgc_search *search) {
    const dgc_plan *plan = &search->run->plan;
    double worst_loss = 0;
    return believe(search) &&
           dgc_descend_greedily(&search->posterior, (dgc_k_range){plan->least_k, plan->k, false},
                                &worst_loss);
}

/* After that, clear clusters are at the peak already. Sets `clear` if these are. */
static bool note_if_clear(dgc_search *search, bool *clear) {
    double evidence = 0;
    return dgc_came_out_clear(&search->posterior, clear) &&
           (!*clear || (dgc_measure_evidence(&search->posterior, &evidence) &&
                        note_evidence(search, evidence)));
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

/* Clusters that the labels alone cannot pay for end up as one, of which every vertex is then sure.
 */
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
        return note_evidence(search, evidence);
    }
    /* The labels alone miss clusters that only just pay, and a small graph can afford to look. */
    bool is_small = search->run->plan.restarts > 1;
    bool clear = false;
    if (!note_if_clear(search, &clear)) {
        return false;
    }
    clear &= !has_lump(&posterior->model);
    if (!((clear && !is_small) || descend(search, true, &evidence))) {
        return false;
    }
    size_t found = search->run->state.best.flow.k;
    /* Beliefs are dear in a large graph, and halving its clusters goes further than another start.
     */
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
              descend(search, true, &evidence);
    dgc_cost better = {0, fmin(before.value, -evidence)};
    dgc_cost worse = {0, fmax(before.value, -evidence)};
    bool agrees = before.value < 0 && !dgc_is_gain(search->run, better, worse);
    progress->step = agrees ? DGC_K_SPLITTING : progress->step + 1;
    return ok;
}

/* The labels alone may pay for a cluster that only gathers the others' outliers. */
static bool prune(dgc_search *search) {
    const dgc_block_model *model = &search->posterior.model;
    dgc_merge cheapest;
    double peak = 0;
    return dgc_plan_merges(search->ctx, model, 1, &cheapest) &&
           (cheapest.loss > DGC_BEYOND_DOUBT * dgc_charge_for_one_cluster(model) ||
            outrun_creep(search, &peak));
}

/* On a rich graph each round gains a little. It has found something only if that is a fair share,
 * or if new clusters have earned the charge for their rates four times more. */
static bool only_creeps(const dgc_run *run, dgc_cost before, size_t k_before) {
    double gain = before.value - run->state.best_cost.value;
    double new_rates = pow((double)run->state.best.flow.k, 2) - pow((double)k_before, 2);
    return gain < DGC_RISE_WHERE_RICH * fabs(before.value) &&
           (new_rates <= 0 || gain < 2 * new_rates);
}

/* Halves the best clustering's clusters, for as long as that gains. Among many clear clusters in a
 * large graph, the labels alone decide. */
static bool split(dgc_search *search) {
    dgc_run *run = search->run;
    dgc_cost before = run->state.best_cost;
    size_t k = run->state.best.flow.k;
    double peak = 0;
    bool clear = !progress_of(search)->is_faint;
    bool ok = dgc_search_from_halves(search, &run->state.best, false) &&
              (!clear || (agglomerate(search) && note_if_clear(search, &clear)));
    if (ok && (run->state.best.flow.k > k || dgc_is_gain(run, run->state.best_cost, before))) {
        return true;
    }
    bool is_cheap = !dgc_has_shortlists(k) || !dgc_is_large(run->csr);
    ok = ok && (clear && !is_cheap ? prune(search) : descend(search, true, &peak));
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
    bool ok = !may_hide || (dgc_search_from_thirds(search, best) &&
                            (search->start_k == k || descend(search, false, &peak)) &&
                            (best->flow.k > k || (dgc_search_from_halves(search, best, true) &&
                                                  descend(search, true, &peak))));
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
    if (run->state.best.flow.k == run->plan.k && best_evidence(search) > 0) {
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
