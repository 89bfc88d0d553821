#include "method/degrees.h"

#include "method/assess.h"

/* Tied clusters win with a net flow above the first, and the second times the fitted clusters'.
 * Real graphs whose flow is all in the degrees have 0.52 or more and 2.7 times or more; lopsided
 * planted graphs have at most 1.3 times. */
#define STRONG_FLOW 0.3
#define FLOW_RATIO 2

/* A small graph has many clusterings of about the same evidence. Among those, this is enough. */
#define LESSER_FLOW_RATIO 1.2

/* The share of the edges that is not matched by as many in the other direction between the same two
 * clusters, with weights ignored. */
static bool measure_net_flow(dgc_search *search, double *net_flow) {
    const dgc_flow *flow = &search->candidate.flow;
    dgc_search_from(search, &search->run->state.current);
    bool ok = dgc_count_candidate_edges(search);
    *net_flow = 0;
    for (size_t i = 0; ok && i < flow->k; i++) {
        for (size_t j = 0; j < i; j++) {
            *net_flow += fabs(dgc_flow_at(flow, i, j) - dgc_flow_at(flow, j, i));
        }
    }
    *net_flow /= (double)search->run->csr->total_edges;
    return ok;
}

/* A cluster with under a quarter of the mean size, as is left where k is not filled. */
static bool has_sliver(const dgc_search *search) {
    const dgc_flow *flow = &search->run->state.current.flow;
    bool found = false;
    for (size_t c = 0; c < flow->k; c++) {
        found |= 4 * flow->sizes[c] * (double)flow->k < search->run->csr->total_rows;
    }
    return found;
}

/* Under fitted degrees, two clusters that differ only by a faint flow between them pass for one
 * that is a little lopsided. */
static bool may_hide_a_pair(const dgc_search *search) {
    const dgc_run *run = search->run;
    return search->cost.value < 0 && !run->plan.choose_k && !run->plan.keeps_numbers &&
           !run->given.labels && !dgc_has_shortlists(run->plan.k) && has_sliver(search);
}

/* Whether fitted degrees find the tied clusters nearly as good as their own. */
static bool fits_as_well(dgc_search *search, double fitted_evidence, bool *as_well) {
    dgc_assessment tied = {0};
    dgc_model_form form = dgc_search_form(search->run);
    form.tied = false;
    bool ok = dgc_assess_labels(search->ctx, search->observed, form, search->run->pins,
                                &search->run->state.current, &search->posterior, &tied);
    *as_well = ok && tied.evidence >
                         fitted_evidence - dgc_charge_for_one_cluster(&search->posterior.model);
    dgc_posterior_close(&search->posterior);
    return ok;
}

static bool try_tied(dgc_search *search, dgc_starts *starts, dgc_starts_maker *offer,
                     double fitted_flow) {
    dgc_run *run = search->run;
    dgc_search fitted = *search;
    bool lacks_a_cluster = may_hide_a_pair(search);
    run->is_trial = run->state.tied = true;
    search->has_offer = false;
    search->repeats = 0;
    double tied_flow = 0;
    bool ok = offer(search, starts) &&
              (!lacks_a_cluster || (dgc_search_from_halves(search, &run->state.best, true) &&
                                    dgc_search_offer(search, run->state.best.flow.k))) &&
              measure_net_flow(search, &tied_flow);
    run->is_trial = false;
    bool has_flow = tied_flow > STRONG_FLOW && tied_flow > FLOW_RATIO * fitted_flow;
    bool is_small = run->plan.restarts > 1;
    if (ok && is_small && !has_flow &&
        tied_flow > fmax(STRONG_FLOW, LESSER_FLOW_RATIO * fitted_flow)) {
        ok = fits_as_well(search, -fitted.cost.value, &has_flow);
    }
    bool parts_a_pair =
        lacks_a_cluster && !search->doubt.lopsided && search->cost.value < 0 && !has_sliver(search);
    run->state.tied = ok && (has_flow || parts_a_pair);
    if (run->state.tied) {
        dgc_run_keep_best(run, search->cost);
    }
    if (run->state.tied && has_flow) {
        dgc_tell(
            run->ctx, DGC_NOTE,
            "the main flow is from vertices that mostly send to those that mostly receive: "
            "%.0f%% of the edges, net. `degrees = DGC_DEGREES_FITTED` sets that aside, and finds "
            "groups by whom they link with, with a net flow of %.0f%%",
            100 * tied_flow, 100 * fitted_flow);
    } else if (!run->state.tied) {
        dgc_clustering_copy(run->csr, &run->state.current, &run->state.best);
        search->cost = fitted.cost;
        search->doubt = fitted.doubt;
        search->has_new_kind = fitted.has_new_kind;
    }
    return ok;
}

bool dgc_choose_degrees(dgc_search *search, dgc_starts *starts, dgc_starts_maker *offer) {
    const dgc_observed *observed = search->observed;
    double most_flow = 1 - observed->factors.two_way_share;
    double fitted_flow = 0;
    if (!search->doubt.lopsided && may_hide_a_pair(search)) {
        return try_tied(search, starts, offer, 1);
    }
    /* Many clear clusters are the main thing about a graph, whatever its degrees. */
    bool has_many_clear = dgc_has_shortlists(search->run->state.best.flow.k) &&
                          !search->doubt.vague && !search->doubt.confused;
    if (!search->doubt.lopsided || most_flow <= STRONG_FLOW || has_many_clear) {
        return true;
    }
    return measure_net_flow(search, &fitted_flow) &&
           (most_flow <= FLOW_RATIO * fitted_flow || try_tied(search, starts, offer, fitted_flow));
}
