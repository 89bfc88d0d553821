#include "method/degrees.h"

/* Tied clusters win with a net flow above the first, and the second times the fitted clusters'.
 * Real graphs whose flow is all in the degrees have 0.52 or more and 2.7 times or more; lopsided
 * planted graphs have at most 1.3 times. */
#define STRONG_FLOW 0.3
#define FLOW_RATIO 2

/* The share of the edges that is not matched by as many in the other direction between the same two
 * clusters, with weights ignored. */
static bool measure_net_flow(dgc_search *search, double *net_flow) {
    dgc_csr unweighted = *search->run->csr;
    unweighted.weights = NULL;
    const dgc_flow *flow = &search->candidate.flow;
    dgc_search_from(search, &search->run->state.current);
    bool ok = dgc_measure_flow(search->ctx, &unweighted, &search->candidate);
    *net_flow = 0;
    for (size_t i = 0; ok && i < flow->k; i++) {
        for (size_t j = 0; j < i; j++) {
            *net_flow += fabs(dgc_flow_at(flow, i, j) - dgc_flow_at(flow, j, i));
        }
    }
    *net_flow /= (double)unweighted.total_edges;
    return ok;
}

static bool try_tied(dgc_search *search, dgc_starts *starts, dgc_starts_maker *offer,
                     double fitted_flow) {
    dgc_run *run = search->run;
    dgc_search fitted = *search;
    run->is_trial = run->state.tied = true;
    search->has_offer = false;
    search->repeats = 0;
    double tied_flow = 0;
    bool ok = offer(search, starts) && measure_net_flow(search, &tied_flow);
    run->is_trial = false;
    run->state.tied = ok && tied_flow > STRONG_FLOW && tied_flow > FLOW_RATIO * fitted_flow;
    if (run->state.tied) {
        dgc_run_keep_best(run, search->cost);
        dgc_tell(
            run->ctx, DGC_NOTE,
            "the main flow is from vertices that mostly send to those that mostly receive: "
            "%.0f%% of the edges, net. `degrees = DGC_DEGREES_FITTED` sets that aside, and finds "
            "groups by whom they link with, with a net flow of %.0f%%",
            100 * tied_flow, 100 * fitted_flow);
    } else {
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
    if (!search->doubt.lopsided || most_flow <= STRONG_FLOW) {
        return true;
    }
    return measure_net_flow(search, &fitted_flow) &&
           (most_flow <= FLOW_RATIO * fitted_flow || try_tied(search, starts, offer, fitted_flow));
}
