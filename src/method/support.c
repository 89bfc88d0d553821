#include "method/support.h"

#include "method/descent.h"

static bool look_for_doubt(dgc_posterior *posterior, void *data, bool *go_on) {
    bool *plain = data;
    bool ok = dgc_is_beyond_doubt(posterior, true, plain);
    *go_on = !*plain;
    return ok;
}

/* A large graph's assessment is too rough to compare merges with. Mostly none is in question, which
 * shows long before the beliefs have settled. */
static bool settle_unless_plain(dgc_posterior *posterior, dgc_assessment assessed, bool *plain,
                                double *evidence) {
    bool is_large = dgc_is_large(posterior->model.factors->csr);
    *evidence = assessed.evidence;
    *plain = false;
    if (assessed.has_learnt && (!is_large || posterior->has_converged)) {
        return true;
    }
    bool looks = is_large && *evidence > 0;
    dgc_patience patience = {.carry_on = looks ? look_for_doubt : NULL, .data = plain};
    return (!looks || dgc_is_beyond_doubt(posterior, !assessed.has_learnt, plain)) &&
           (*plain || dgc_settle_fully(posterior, patience, evidence));
}

static bool set_tied(dgc_posterior *posterior, bool tied) {
    posterior->model.form.tied = tied;
    return dgc_refit_rates(posterior);
}

/* Where the clusters are not lopsided, a merge must not pass by making one that is. But if tying
 * the degrees loses much, as with a few lopsided hubs, every merge would be blamed for that. */
static bool tie_if_harmless(dgc_posterior *posterior, double *evidence) {
    const dgc_block_model *model = &posterior->model;
    if (*evidence <= 0 || dgc_lopsidedness_within(model) >= DGC_LEAST_LOPSIDEDNESS) {
        return true;
    }
    double expected = *evidence + dgc_charge_for_misfit(model, &posterior->observed->null);
    double tied = 0;
    if (!set_tied(posterior, true) || !dgc_measure_evidence(posterior, &tied)) {
        return false;
    }
    bool is_harmless = tied > expected - dgc_charge_for_one_cluster(model);
    *evidence = is_harmless ? expected : *evidence;
    return is_harmless || set_tied(posterior, false);
}

/* Among the many clusters of a large real graph the evidence creeps up whatever is merged. Such a
 * graph shows in beliefs that do not converge, and degrees that cannot be tied. */
static double creep_of(const dgc_posterior *posterior, double evidence) {
    bool creeps = dgc_is_large(posterior->model.factors->csr) && !posterior->has_converged &&
                  dgc_has_shortlists(dgc_posterior_k(posterior)) && !posterior->model.form.tied;
    return creeps && evidence > 0 ? DGC_RISE_WHERE_LARGE * evidence : 0;
}

bool dgc_find_support(dgc_posterior *posterior, dgc_assessment assessed, size_t *supported,
                      dgc_label *groups) {
    size_t k = *supported = dgc_posterior_k(posterior);
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    dgc_label *now = dgc_take(&pool, k, sizeof *now);
    dgc_label *new_label = dgc_take(&pool, k, sizeof *new_label);
    for (size_t c = 0; pool.ok && c < k; c++) {
        now[c] = groups[c] = (dgc_label)c;
    }
    bool beyond_doubt = false;
    double evidence = 0;
    bool ok = pool.ok && settle_unless_plain(posterior, assessed, &beyond_doubt, &evidence);
    ok = ok &&
         (beyond_doubt || evidence <= 0 || dgc_is_beyond_doubt(posterior, false, &beyond_doubt)) &&
         (beyond_doubt || tie_if_harmless(posterior, &evidence));
    double peak = evidence + creep_of(posterior, evidence);
    dgc_stride stride = {0};
    for (int worse = 0; ok && dgc_posterior_k(posterior) > 1 && worse < DGC_PAST_THE_PEAK;) {
        double before = evidence;
        ok = beyond_doubt || evidence <= 0 || dgc_is_beyond_doubt(posterior, false, &beyond_doubt);
        if (!ok || beyond_doubt) {
            break;
        }
        ok = dgc_merge_cheapest(posterior, (dgc_k_range){1, k, false}, new_label, &stride) &&
             dgc_resettle(posterior, evidence > 0 && !stride.far_from_peak, &evidence);
        if (ok) {
            dgc_note_gain(posterior, evidence - before, &stride);
        }
        for (size_t c = 0; ok && c < k; c++) {
            now[c] = new_label[now[c]];
        }
        worse = evidence > peak ? 0 : worse + 1;
        if (ok && evidence > peak) {
            peak = evidence;
            *supported = dgc_posterior_k(posterior);
            memcpy(groups, now, k * sizeof *groups);
        }
    }
    if (peak <= 0) {
        *supported = 1;
        memset(groups, 0, k * sizeof *groups);
    }
    dgc_pool_close(&pool);
    return ok;
}
