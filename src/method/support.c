#include "method/support.h"

#include "method/descent.h"

bool dgc_find_support(dgc_posterior *posterior, double evidence, bool is_settled, size_t *supported,
                      dgc_label *groups) {
    size_t k = *supported = dgc_posterior_k(posterior);
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    dgc_label *now = dgc_take(&pool, k, sizeof *now);
    dgc_label *new_label = dgc_take(&pool, k, sizeof *new_label);
    for (size_t c = 0; pool.ok && c < k; c++) {
        now[c] = groups[c] = (dgc_label)c;
    }
    bool ok = pool.ok && (is_settled || dgc_settle_fully(posterior, NULL, NULL, &evidence));
    /* Where the clusters are not lopsided, a merge must not pass by making one that is. */
    if (ok && evidence > 0 && dgc_lopsidedness_within(&posterior->model) < DGC_LEAST_LOPSIDEDNESS) {
        evidence += dgc_charge_for_misfit(&posterior->model, &posterior->observed->null);
        posterior->model.form.tied = true;
    }
    double peak = evidence;
    for (int worse = 0; ok && dgc_posterior_k(posterior) > 1 && worse < DGC_PAST_THE_PEAK;) {
        bool beyond_doubt = false;
        bool far_from_peak = false;
        ok = evidence <= 0 || dgc_is_beyond_doubt(posterior, &beyond_doubt);
        if (!ok || beyond_doubt) {
            break;
        }
        ok = dgc_merge_cheapest(posterior, 1, k, new_label, &far_from_peak) &&
             dgc_resettle(posterior, evidence > 0 && !far_from_peak, &evidence);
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
