#include "method/trust.h"

#include "method/assess.h"
#include "method/meta_shares.h"
#include "method/support.h"
#include "model/temper.h"

typedef struct inquiry {
    dgc_context *ctx;
    const dgc_graph *graph;
    const dgc_clustering *clustering;
    dgc_provenance provenance;
    dgc_result *result;
    dgc_posterior posterior;
    dgc_assessment assessment;
} inquiry;

static bool assess(inquiry *q, dgc_model_form form, const dgc_label *pins) {
    dgc_posterior_close(&q->posterior);
    return dgc_assess_labels(q->ctx, q->provenance.observed, form, pins, q->clustering,
                             &q->posterior, &q->assessment);
}

static bool read_beliefs(inquiry *q) {
    return dgc_keep_beliefs(q->ctx, q->graph, &q->posterior.network.beliefs,
                            &q->result->memberships) &&
           dgc_measure_meta_shares(&q->posterior, q->result);
}

static bool find_support(inquiry *q) {
    dgc_label *groups = q->result->memberships.groups;
    size_t supported = q->provenance.supported;
    if (supported == 1) {
        memset(groups, 0, q->clustering->flow.k * sizeof *groups);
    }
    bool ok = supported > 0 || dgc_find_support(&q->posterior, q->assessment, &supported, groups);
    q->result->supported_k = (int32_t)supported;
    return ok;
}

/* The beliefs are those of the labels' own model. The support is that under fitted degrees, since
 * tied ones find clusters in any lopsided graph. */
static bool inquire(inquiry *q) {
    const dgc_provenance *from = &q->provenance;
    bool communities = from->form.shape == DGC_META_NONE;
    bool is_plain = !from->form.tied && !communities && !from->pins;
    bool ok = (is_plain || (assess(q, from->form, from->pins) && read_beliefs(q))) &&
              (!communities || find_support(q)) && assess(q, (dgc_model_form){0}, NULL) &&
              (!is_plain || read_beliefs(q));
    dgc_result *result = q->result;
    result->evidence = q->assessment.evidence;
    ok = ok && (communities || find_support(q));
    dgc_posterior_close(&q->posterior);
    if (ok) {
        dgc_doubt_shares_within(result->memberships.groups, result);
    }
    return ok && dgc_finish_memberships(q->ctx, result->vertices, result->labels,
                                        from->pinned_labels, &result->memberships);
}

bool dgc_measure_trust(dgc_context *ctx, const dgc_graph *graph, const dgc_clustering *clustering,
                       dgc_provenance provenance, dgc_result *result) {
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_tempered tempered;
    dgc_observed observed;
    bool ok =
        provenance.observed || (dgc_temper_weights(&pool, &graph->csr, &tempered) &&
                                dgc_observe(&pool, &tempered.csr, tempered.dispersion, &observed));
    provenance.observed = provenance.observed ? provenance.observed : &observed;
    ok = ok && inquire(&(inquiry){ctx, graph, clustering, provenance, .result = result});
    dgc_pool_close(&pool);
    if (!ok) {
        dgc_forget_trust(result);
    }
    return ok;
}
