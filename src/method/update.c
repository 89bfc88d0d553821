#include "method/update.h"

#include "method/descent.h"

/* A chosen share, meant to lie above what settling alone moves in a faint graph. */
#define MOST_MOVED 0.15

#define PLACE ((dgc_settling){.most_sweeps = 3, .converged = 0.002})

/* The new vertices start as one more cluster. Where they are of the earlier kinds it empties at
 * once. Where it does not, and differs from all others, they are of a new kind. */
static bool place_new_vertices(dgc_search *search, size_t k, double new_vertices) {
    dgc_posterior *posterior = &search->posterior;
    dgc_merge nearest = {0};
    double moved = 0;
    bool ok = dgc_propagate(posterior, DGC_LEARN, &moved);
    if (ok && posterior->model.sums[k].size > 0.2 * new_vertices) {
        ok = dgc_settle(posterior, PLACE);
    }
    if (!ok || !dgc_plan_absorption(search->ctx, &posterior->model, &nearest)) {
        return false;
    }
    search->has_new_kind =
        posterior->model.sums[k].size > 0.2 * new_vertices &&
        nearest.loss > DGC_BEYOND_DOUBT * dgc_charge_for_one_cluster(&posterior->model);
    return dgc_merge_posterior(posterior, &nearest, 1);
}

bool dgc_offer_update(dgc_search *search) {
    dgc_run *run = search->run;
    size_t k = run->plan.k;
    double new_vertices = 0;
    for (uint32_t u = 0; u < run->csr->rows; u++) {
        bool is_new = run->earlier[u] == DGC_IN_DOUBT;
        search->candidate.labels[u] = is_new ? (dgc_label)k : run->earlier[u];
        if (run->pins && run->pins[u] != DGC_IN_DOUBT) {
            search->candidate.labels[u] = run->pins[u];
        }
        new_vertices += search->candidate.labels[u] == k;
    }
    if (!dgc_team_sum(search->ctx, &new_vertices, 1)) {
        return false;
    }
    search->start_k = k + (new_vertices > 0);
    search->is_random = false;
    bool ok = dgc_search_believe(search, dgc_search_form(run));
    search->posterior.pins = run->pins;
    return ok && (new_vertices == 0 || place_new_vertices(search, k, new_vertices)) &&
           dgc_search_offer_posterior(search);
}

/* An update adds no cluster, so a pair that the earlier graph could not tell apart would stay one
 * for ever. Looking costs more than the update itself, so a large graph goes without. */
static bool look_for_more_clusters(dgc_search *search) {
    const dgc_run *run = search->run;
    size_t k = run->plan.k;
    if (dgc_is_large(run->csr) || run->state.tied || search->doubt.faint ||
        run->plan.goal.objective != DGC_OBJECTIVE_FIT || 2 * k > run->csr->total_rows) {
        return true;
    }
    dgc_posterior *posterior = &search->posterior;
    double worst_loss = 0;
    double evidence = 0;
    bool ok = dgc_search_from_halves(search, &run->state.best, false) &&
              dgc_search_believe(search, dgc_search_form(run)) &&
              dgc_descend_greedily(posterior, (dgc_k_range){k, 2 * k, false}, &worst_loss) &&
              dgc_resettle(posterior, false, &evidence);
    if (ok && dgc_posterior_k(posterior) > k &&
        evidence + search->cost.value > dgc_charge_for_one_cluster(&posterior->model)) {
        dgc_tell(search->ctx, DGC_NOTE,
                 "the edges support more than the %zu old clusters; run without `earlier_labels`, "
                 "with `k = DGC_K_AUTO`, to find them",
                 k);
    }
    dgc_posterior_close(posterior);
    return ok;
}

bool dgc_review_update(dgc_search *search) {
    const dgc_run *run = search->run;
    double counts[2] = {0}; /* the earlier vertices, and those of them that moved */
    for (uint32_t u = 0; u < run->csr->rows; u++) {
        counts[0] += run->earlier[u] != DGC_IN_DOUBT;
        counts[1] +=
            run->earlier[u] != DGC_IN_DOUBT && run->earlier[u] != run->state.best.labels[u];
    }
    if (!dgc_team_sum(search->ctx, counts, 2)) {
        return false;
    }
    if (counts[1] > MOST_MOVED * counts[0]) {
        dgc_tell(search->ctx, DGC_WARNING,
                 "the old clusters no longer fit: %.0f%% of their vertices have moved; run without "
                 "`earlier_labels` to search afresh",
                 100 * counts[1] / counts[0]);
    } else if (search->has_new_kind) {
        dgc_tell(
            search->ctx, DGC_WARNING,
            "the old clusters no longer fit: new vertices form a cluster of their own, and were "
            "put in the nearest; run without `earlier_labels`, with a larger k");
    } else {
        return look_for_more_clusters(search);
    }
    return true;
}
