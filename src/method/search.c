#include "method/search.h"

#include "method/assess.h"
#include "method/descent.h"
#include "method/known.h"
#include "refine/moves.h"

/* Belief propagation sees no structure in random labels, and stays there. Greedy sweeps make some.
 */
#define QUENCH ((dgc_settling){.most_sweeps = 10, .converged = 0.01, .kind = DGC_GREEDY})

/* A candidate has returned if it expects to mend less than this share of its errors, and this share
 * of one cluster. Greedy labels are allowed four times that. All three are chosen, not fitted. */
#define RETURNED 0.15
#define RETURNED_STRAYS 0.01

/* The social graphs that were tried expect twice this share of their labels to be wrong among many
 * clusters, or more. */
#define VAGUE_ERROR 0.15

/* Labels with no more strays than this, beyond the best offer's, count as settled. */
#define FEW_STRAYS 0.001

bool dgc_search_open(dgc_run *run, dgc_search *search) {
    *search = (dgc_search){run, run->ctx, &run->observed, .pool = dgc_pool_open(run->ctx)};
    search->candidate = dgc_take_clustering(&search->pool, run->csr, run->plan.k);
    return search->pool.ok && dgc_run_observe(run);
}

void dgc_search_close(dgc_search *search) {
    dgc_posterior_close(&search->posterior);
    dgc_pool_close(&search->pool);
}

dgc_model_form dgc_search_form(const dgc_run *run) {
    bool communities = run->plan.goal.meta.shape == DGC_META_NONE;
    return (dgc_model_form){run->state.tied, communities ? DGC_META_NONE : DGC_META_ANY,
                            .shrinks = communities && !run->plan.choose_k};
}

size_t dgc_overclustered_k(const dgc_search *search, size_t k) {
    size_t more = k + (k + 1) / 2;
    bool affordable =
        dgc_search_uses(search, DGC_STAGE_EXTRA_CLUSTERS) && more <= search->run->csr->total_rows;
    return affordable ? more : k;
}

bool dgc_search_believe(dgc_search *search, dgc_model_form form) {
    dgc_posterior_close(&search->posterior);
    return dgc_posterior_open(search->ctx, search->observed, form, search->candidate.labels,
                              search->start_k, &search->posterior) &&
           (!search->is_random || dgc_settle(&search->posterior, QUENCH));
}

bool dgc_search_believe_as_before(dgc_search *search, dgc_model_form form) {
    form.must_share = search->posterior.model.shares_a_rate;
    return dgc_search_believe(search, form);
}

static bool is_by_evidence(const dgc_search *search) {
    return search->run->plan.goal.objective == DGC_OBJECTIVE_FIT;
}

/* What refining made of a candidate. */
typedef struct outcome {
    size_t found; /* the labels use so many of the clusters, from the first */
    double evidence;
    dgc_doubt doubt;
    bool has_returned; /* to the search's origin, or has been given up for it */
} outcome;

static bool only_checks_best(const dgc_search *search) {
    return search->origin && search->run->state.is_sound;
}

/* Where the best of a large graph is sound, a candidate that mends something leads at once. One
 * that trails could at most creep past it. */
static dgc_patience patience_of(const dgc_search *search) {
    const dgc_run *run = search->run;
    if (only_checks_best(search) && dgc_is_large(run->csr) && !run->pins &&
        !dgc_is_directed_family(run->plan.goal.meta.shape)) {
        return (dgc_patience){.to_beat = -run->state.best_cost.value};
    }
    return (dgc_patience){.least_rise = run->state.is_rich ? DGC_RISE_WHERE_RICH : 0};
}

/* The moves that follow under another objective would undo the last sweeps' work. */
static bool settle(dgc_search *search, outcome *out) {
    dgc_posterior *posterior = &search->posterior;
    dgc_patience patience = patience_of(search);
    bool ok = is_by_evidence(search) ? dgc_settle_fully(posterior, patience, &out->evidence)
                                     : dgc_settle(posterior, DGC_SKETCH);
    out->has_returned = patience.to_beat > 0 && out->evidence < patience.to_beat;
    if (ok) {
        dgc_likeliest_labels(posterior, search->candidate.labels);
    }
    return ok;
}

/* Settles with the rates tied to the member of the family that suits the clusters now. */
static bool settle_in_family(dgc_search *search, outcome *out) {
    dgc_posterior *posterior = &search->posterior;
    const dgc_meta *family = &search->run->plan.goal.meta;
    size_t k = dgc_posterior_k(posterior);
    int8_t *orientations = dgc_alloc(search->ctx, k * k, sizeof *orientations);
    bool ok = orientations && dgc_orient_pairs(search->ctx, &(dgc_goal){.meta = *family},
                                               &posterior->model.flow, orientations);
    ok =
        ok && dgc_restrict_posterior(posterior, family->shape, orientations) && settle(search, out);
    dgc_free(orientations);
    return ok;
}

static bool has_directed_family(const dgc_search *search) {
    return dgc_is_directed_family(search->run->plan.goal.meta.shape);
}

/* A candidate is found without the pins, since it has other numbers than theirs until then. */
static bool settle_with_pins(dgc_search *search, outcome *out) {
    const dgc_run *run = search->run;
    search->is_random = false;
    search->start_k = out->found;
    bool ok = dgc_label_by_pins(search->ctx, run->csr, &search->posterior.network.beliefs,
                                run->pins, search->candidate.labels) &&
              dgc_search_believe(search, dgc_search_form(run));
    search->posterior.pins = run->pins;
    return ok && settle(search, out);
}

static bool measure_certainty(dgc_search *search, const dgc_label *labels,
                              dgc_certainty *certainty) {
    return dgc_measure_certainty(search->ctx, search->run->csr, &search->posterior.network.beliefs,
                                 labels, certainty);
}

/* Most candidates near the best merge back into it. That shows before they are settled: its labels
 * are then about as likely as the likeliest. */
static bool check_return(dgc_search *search, outcome *out) {
    dgc_certainty certainty = {0};
    if (!search->origin || !is_by_evidence(search)) {
        return true;
    }
    bool ok = measure_certainty(search, search->origin->labels, &certainty);
    double strays = (search->hurries ? 4 : 1) * RETURNED_STRAYS / (double)out->found;
    double allowed = RETURNED * (1 - certainty.highest) + strays;
    out->has_returned = certainty.highest - certainty.given < allowed;
    return ok;
}

static bool measure_doubt(dgc_search *search, double worst_loss, outcome *out) {
    const dgc_block_model *model = &search->posterior.model;
    dgc_certainty certainty = {0};
    bool plain = false;
    bool ok = measure_certainty(search, NULL, &certainty) &&
              dgc_was_plain(&search->posterior, worst_loss, &plain);
    out->doubt = (dgc_doubt){
        .faint = dgc_is_faint(certainty),
        .contested = !plain,
        .confused = out->evidence <= 0,
        .vague = (certainty.highest < 1 - VAGUE_ERROR),
        .lopsided = dgc_lopsidedness_within(model) > DGC_LEAST_LOPSIDEDNESS,
    };
    return ok;
}

/* A large graph gets fewer sweeps, and fewest where it only checks its best. */
static dgc_pace pace_of(const dgc_search *search) {
    const dgc_run *run = search->run;
    if (only_checks_best(search)) {
        return (dgc_pace){4, 0};
    }
    bool is_large = run->plan.follows_doubt && dgc_is_large(run->csr);
    return (dgc_pace){run->state.is_rich ? 6 : DGC_SKETCH.most_sweeps,
                      is_large ? 2 : DGC_RESETTLE.most_sweeps};
}

/* The labels have the last word, since beliefs can cling to halves of a large cluster that fit only
 * noise. */
static bool look_closer(dgc_search *search, dgc_k_range range) {
    dgc_posterior *posterior = &search->posterior;
    size_t k = search->start_k = dgc_posterior_k(posterior);
    double worst_loss = 0;
    dgc_likeliest_labels(posterior, search->candidate.labels);
    bool ok =
        dgc_halve_below_degree(search, search->closer_below, search->run->state.tied) &&
        (search->start_k == k ||
         (dgc_search_believe_as_before(search, dgc_search_form(search->run)) &&
          dgc_settle(posterior, DGC_SHORT_SKETCH) && dgc_merge_without_trials(posterior, range) &&
          dgc_descend_greedily(posterior, range, &worst_loss)));
    posterior->model.form.must_share = false;
    return ok;
}

/* Leaves `hurries` set only if the clusters did come out clear. Among many, it does not keep those
 * that the labels cannot pay for, since beliefs would take long to find that out. */
static bool hurry(dgc_search *search, double *worst_loss, outcome *out) {
    dgc_posterior *posterior = &search->posterior;
    size_t k = out->found;
    bool may_find_fewer =
        dgc_has_shortlists(k) && !search->run->pins && !has_directed_family(search);
    dgc_k_range range = {may_find_fewer ? 2 : k, k, true};
    double moved = 0;
    bool ok = dgc_search_believe(search, dgc_search_form(search->run)) &&
              dgc_descend_greedily(posterior, range, worst_loss) &&
              (!search->origin || may_find_fewer || dgc_propagate(posterior, DGC_GREEDY, &moved)) &&
              check_return(search, out);
    if (!ok || out->has_returned) {
        return ok;
    }
    ok = search->closer_below > 0 && may_find_fewer
             ? look_closer(search, range)
             : dgc_came_out_clear(posterior, &search->hurries);
    out->found = ok && search->hurries ? dgc_posterior_k(posterior) : k;
    return ok;
}

static bool descend_by_beliefs(dgc_search *search, size_t k, double *worst_loss) {
    bool ok = dgc_search_believe_as_before(search, dgc_search_form(search->run)) &&
              dgc_descend(&search->posterior, k, pace_of(search), worst_loss);
    search->posterior.model.form.must_share = false;
    return ok;
}

/* Leaves the likeliest labels in the candidate. */
static bool refine(dgc_search *search, outcome *out) {
    dgc_posterior *posterior = &search->posterior;
    size_t k = out->found;
    double worst_loss = 0;
    bool ok = (!search->hurries || hurry(search, &worst_loss, out)) &&
              (search->hurries || descend_by_beliefs(search, out->found, &worst_loss)) &&
              (out->has_returned || check_return(search, out));
    if (!ok || out->has_returned) {
        return ok;
    }
    ok = settle(search, out);
    if (!ok || out->has_returned) {
        return ok;
    }
    ok = !is_by_evidence(search) || measure_doubt(search, worst_loss, out);
    ok = ok && (!search->run->pins || settle_with_pins(search, out));
    if (ok && has_directed_family(search)) {
        return settle_in_family(search, out);
    }
    if (!ok || !is_by_evidence(search) || search->run->pins) {
        return ok;
    }
    out->doubt.lacks_clusters = out->found < k;
    out->doubt.contested |= out->found < k;
    out->evidence += dgc_charge_for_clusters(&posterior->model, out->found) -
                     dgc_charge_for_clusters(&posterior->model, k);
    /* Merging gains little more than the charge that it saves. */
    double best = search->has_offer ? -search->cost.value : -INFINITY;
    best = search->origin ? fmax(best, -search->run->state.best_cost.value) : best;
    double most_gain = (double)out->found * dgc_charge_for_one_cluster(&posterior->model) / 2;
    const dgc_run *run = search->run;
    bool were_just_merged = run->plan.choose_k && run->state.is_rich && dgc_has_shortlists(k);
    return were_just_merged || out->evidence + most_gain < best ||
           dgc_merge_confused(posterior, search->candidate.labels, &out->found, &out->evidence,
                              &out->doubt.confused);
}

/* Where the beliefs see no clusters at all, their likeliest labels would be one cluster and some
 * slivers. The labels that fit best are of more use, on a toy graph for instance. */
static bool quench(dgc_search *search, const dgc_label *start, size_t start_k, size_t k) {
    dgc_posterior *posterior = &search->posterior;
    dgc_merge *merges = dgc_alloc(search->ctx, start_k, sizeof *merges);
    size_t count = start_k - k;
    dgc_search_from_labels(search, start, start_k);
    search->is_random = true;
    bool ok = merges && dgc_search_believe(search, dgc_search_form(search->run)) &&
              dgc_plan_merges(search->ctx, &posterior->model, count, merges) &&
              dgc_merge_posterior(posterior, merges, count) && dgc_settle(posterior, QUENCH);
    if (ok) {
        dgc_likeliest_labels(posterior, search->candidate.labels);
    }
    dgc_free(merges);
    return ok;
}

static void keep_if_best(dgc_search *search, dgc_cost cost, dgc_doubt doubt) {
    dgc_run *run = search->run;
    bool is_repeat = search->has_offer && !dgc_is_gain(run, cost, search->cost) &&
                     !dgc_is_gain(run, search->cost, cost);
    if (is_repeat) {
        search->repeats++;
    }
    if (!search->has_offer || dgc_costs_less(cost, search->cost)) {
        dgc_clustering_copy(run->csr, &run->state.current, &search->candidate);
        search->cost = cost;
        search->doubt = doubt;
        search->repeats = is_repeat ? search->repeats : 0;
        search->has_offer = true;
        if (run->state.history.count == 0 && !run->is_trial) {
            dgc_run_keep_best(run, cost); /* a start of many restarts may be stopped halfway */
        }
    }
}

/* Such labels rank by their fit, and below all that have any evidence to show. */
static double cost_of_quenched(const dgc_search *search, double misfit) {
    return 1e6 * search->observed->null.description_length + misfit;
}

/* Finishes the candidate's labels for the objective, and keeps them if they are the best. */
static bool finish(dgc_search *search, size_t k, const outcome *out) {
    dgc_run *run = search->run;
    const dgc_goal *goal = &run->plan.goal;
    dgc_clustering *candidate = &search->candidate;
    dgc_posterior_close(&search->posterior);
    if (out->has_returned) {
        dgc_search_from(search, search->origin);
        keep_if_best(search, run->state.best_cost, out->doubt);
        return true;
    }
    dgc_flow_set_k(&candidate->flow, k);
    /* Moves on the fit would only fit noise that the beliefs have rightly averaged out. */
    bool moves = !is_by_evidence(search) && dgc_search_uses(search, DGC_STAGE_MOVES);
    dgc_cost cost;
    if (!dgc_measure_flow(search->ctx, run->csr, candidate) ||
        !dgc_enforce_min_volume(search->ctx, run->csr, goal, candidate, &cost) ||
        (moves && !dgc_improve_by_moves(search->ctx, run->csr, goal, candidate, &cost))) {
        return false;
    }
    if (is_by_evidence(search)) {
        cost.value = out->found > 1 ? -out->evidence : cost_of_quenched(search, cost.value);
    }
    keep_if_best(search, cost, out->doubt);
    return true;
}

bool dgc_search_offer(dgc_search *search, size_t k) {
    const dgc_csr *csr = search->run->csr;
    size_t start_k = search->start_k;
    dgc_label *start = dgc_alloc(search->ctx, csr->columns, sizeof *start);
    if (!start) {
        return false;
    }
    memcpy(start, search->candidate.labels, csr->columns * sizeof *start);
    outcome out = {.found = k};
    bool ok = refine(search, &out) && (out.found > 1 || quench(search, start, start_k, k));
    dgc_free(start);
    return ok && finish(search, k, &out);
}

bool dgc_search_offer_posterior(dgc_search *search) {
    outcome out = {.found = dgc_posterior_k(&search->posterior)};
    return settle(search, &out) && measure_doubt(search, 0, &out) &&
           (!has_directed_family(search) || settle_in_family(search, &out)) &&
           finish(search, out.found, &out);
}

static bool assess(dgc_search *search, const dgc_clustering *clustering,
                   dgc_assessment *assessment) {
    bool ok = dgc_assess_labels(search->ctx, search->observed, dgc_search_form(search->run), NULL,
                                clustering, &search->posterior, assessment);
    dgc_posterior_close(&search->posterior);
    return ok;
}

/* A few stray labels leave the evidence as it is, so labels that have some must win by a margin. */
static bool has_more_evidence(dgc_search *search, const dgc_clustering *clustering, dgc_cost *cost,
                              bool *wins) {
    dgc_assessment given = {0};
    dgc_assessment best = {0};
    bool ok =
        assess(search, clustering, &given) && assess(search, &search->run->state.current, &best);
    dgc_cost other = {search->cost.shortfall, -best.evidence};
    cost->value = -given.evidence;
    *wins = given.strays <= best.strays + FEW_STRAYS
                ? dgc_costs_less(*cost, other)
                : cost->shortfall <= other.shortfall && dgc_is_gain(search->run, *cost, other);
    return ok;
}

bool dgc_search_offer_as_is(dgc_search *search, const dgc_clustering *clustering) {
    dgc_cost cost;
    if (!dgc_measure_cost(search->ctx, &search->run->plan.goal, &clustering->flow, &cost)) {
        return false;
    }
    bool wins = dgc_costs_less(cost, search->cost);
    if (is_by_evidence(search) && !has_more_evidence(search, clustering, &cost, &wins)) {
        return false;
    }
    if (wins) {
        dgc_search_from(search, clustering);
        search->has_offer = false;
        keep_if_best(search, cost, search->doubt);
    }
    return true;
}
