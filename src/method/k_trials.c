#include "method/k_trials.h"

#include "method/descent.h"
#include "refine/moves.h"

double dgc_best_evidence(const dgc_search *search) {
    const dgc_run_state *state = &search->run->state;
    return search->run->has_best ? state->k_search.evidences[state->best.flow.k] : -INFINITY;
}

bool dgc_note_evidence(dgc_search *search, double evidence) {
    dgc_run *run = search->run;
    const dgc_posterior *posterior = &search->posterior;
    size_t k = dgc_posterior_k(posterior);
    if (evidence > dgc_best_evidence(search)) {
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
        search->run->state.k_search.is_faint = dgc_is_faint(certainty) || evidence <= 0;
    }
    double *known = &search->run->state.k_search.evidences[k];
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
    double best = fmax(dgc_best_evidence(search), 0);
    double hopeless = best - noise_of(posterior, best) - (double)k * charge / 2;
    return (*evidence <= hopeless || dgc_resettle(posterior, true, evidence)) &&
           dgc_note_evidence(search, *evidence);
}

static dgc_model_form fitted_form(const dgc_search *search) {
    dgc_model_form form = dgc_search_form(search->run);
    form.tied = false;
    return form;
}

bool dgc_believe_fitted(dgc_search *search) {
    return dgc_search_believe(search, fitted_form(search));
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
        } else if (!skips) { /* twins are left, so the last step took none too many */
            stride.gaining_loss = stride.dearest_loss;
        }
        before = isnan(evidence) ? -INFINITY : evidence;
        if (!ok || worse == DGC_PAST_THE_PEAK || dgc_posterior_k(posterior) <= plan->least_k) {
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
              dgc_resettle(posterior, false, &evidence) && dgc_note_evidence(search, evidence);
    double creep = fabs(evidence - before);
    dgc_stride stride = {0};
    *peak = evidence;
    for (bool gains = true; ok && gains && dgc_has_shortlists(dgc_posterior_k(posterior));) {
        ok = dgc_merge_cheapest(posterior, range, NULL, &stride) &&
             dgc_resettle(posterior, false, &evidence) && dgc_note_evidence(search, evidence);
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
    bool has_shape =
        search->run->state.is_rich || search->run->state.k_search.step >= DGC_K_SPLITTING;
    bool ok = dgc_settle(posterior, has_shape ? DGC_SHORT_SKETCH : DGC_SKETCH) &&
              dgc_merge_without_trials(posterior, range) &&
              (!dgc_has_shortlists(dgc_posterior_k(posterior)) || outrun_creep(search, peak));
    *is_done = ok && *peak > 0 && dgc_has_shortlists(dgc_posterior_k(posterior));
    return ok;
}

bool dgc_descend_by_evidence(dgc_search *search, bool spare, double *peak) {
    bool has_many = dgc_is_large(search->run->csr) && search->start_k > 2 * (size_t)DGC_SLOTS;
    bool is_done = false;
    *peak = -INFINITY;
    bool ok = dgc_search_believe_as_before(search, fitted_form(search)) &&
              (has_many ? descend_among_many(search, peak, &is_done)
                        : dgc_settle(&search->posterior, DGC_SKETCH)) &&
              (is_done || try_each_k(search, spare, peak));
    dgc_posterior_close(&search->posterior);
    return ok;
}

bool dgc_prune_clear(dgc_search *search) {
    const dgc_block_model *model = &search->posterior.model;
    dgc_merge cheapest;
    double peak = 0;
    return dgc_plan_merges(search->ctx, model, 1, &cheapest) &&
           (cheapest.loss > DGC_BEYOND_DOUBT * dgc_charge_for_one_cluster(model) ||
            outrun_creep(search, &peak));
}
