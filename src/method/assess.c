#include "method/assess.h"

#include <math.h>

#define HOLD ((dgc_settling){.most_sweeps = 20, .converged = 0.005, .kind = DGC_HOLD})

typedef struct check {
    const dgc_label *labels;
    dgc_assessment *assessment;
} check;

/* Labels that are drawn from the beliefs have, on average, the sum of the beliefs' squares as their
 * own belief. The margin is 2% of the vertices and two standard errors. */
static bool check_labels(dgc_posterior *posterior, void *data, bool *go_on) {
    const check *given = data;
    const dgc_csr *csr = posterior->model.factors->csr;
    dgc_certainty certainty = {0};
    bool ok = dgc_measure_certainty(posterior->ctx, csr, &posterior->network.beliefs, given->labels,
                                    &certainty);
    *go_on = certainty.given >= certainty.squares - 0.02 - 1 / sqrt(csr->total_rows);
    given->assessment->has_learnt = *go_on;
    given->assessment->strays = certainty.highest - certainty.given;
    return ok;
}

bool dgc_assess_labels(dgc_context *ctx, const dgc_observed *observed, dgc_model_form form,
                       const dgc_label *pins, const dgc_clustering *clustering,
                       dgc_posterior *posterior, dgc_assessment *assessment) {
    dgc_label *labels = clustering->labels;
    size_t k = clustering->flow.k;
    bool ok = dgc_posterior_open(ctx, observed, form, labels, k, posterior);
    posterior->pins = pins;
    dgc_patience patience = {dgc_is_large(observed->factors.csr) ? DGC_RISE_WHERE_LARGE : 0,
                             .carry_on = check_labels, .data = &(check){labels, assessment}};
    ok = ok && dgc_settle_fully(posterior, patience, &assessment->evidence);
    if (!ok || assessment->has_learnt) {
        return ok;
    }
    dgc_posterior_close(posterior);
    ok = dgc_posterior_open(ctx, observed, form, labels, k, posterior);
    posterior->pins = pins;
    return ok && dgc_settle(posterior, HOLD) &&
           dgc_measure_evidence(posterior, &assessment->evidence);
}
