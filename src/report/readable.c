/* The result in plain ASCII, for a terminal or a log. */
#include "report/flows.h"

enum {
    MAX_CLUSTERS = 50,
    MAX_ARROWS = 50
};

static void add_headline(dgc_text *out, const dgc_result *result) {
    dgc_add(out, "%d cluster%s of %s vertices and %s edge%s", result->k, result->k == 1 ? "" : "s",
            dgc_numeral_of((double)result->vertices).text,
            dgc_numeral_of((double)result->edges).text, result->edges == 1 ? "" : "s");
    if (result->clustered) {
        dgc_add(out, " (method %s, objective %s, %.2f s)", dgc_method_name(result->method),
                dgc_objective_name(result->objective), result->run_seconds);
    }
    dgc_add(out, "\n");
}

static void add_clusters(dgc_text *out, const dgc_view *view, const dgc_flows *flows) {
    const dgc_result *result = view->result;
    size_t count = MAX_CLUSTERS;
    const int32_t *clusters = dgc_list_clusters(view, flows, &count);
    dgc_add(out, "\n  cluster     vertices   volume\n");
    for (size_t i = 0; i < count; i++) {
        int32_t c = clusters[i];
        dgc_add(out, "  %7d  %11s  %6.1f%%\n", c, dgc_numeral_of((double)result->sizes[c]).text,
                100 * flows->volume_shares[c]);
    }
    uint64_t clustered = 0;
    uint64_t smallest = UINT64_MAX;
    for (int32_t c = 0; c < result->k; c++) {
        clustered += result->sizes[c];
        smallest = result->sizes[c] < smallest ? result->sizes[c] : smallest;
    }
    if (count < (size_t)result->k) {
        dgc_add(out, "  and %zu of less volume; the smallest size is %s\n",
                (size_t)result->k - count, dgc_numeral_of((double)smallest).text);
    }
    if (clustered < result->vertices) {
        dgc_add(out, "  %7s  %11s\n", "no edge",
                dgc_numeral_of((double)(result->vertices - clustered)).text);
    }
}

static void add_arrows(dgc_text *out, const dgc_view *view, const dgc_flows *flows) {
    if (flows->count == 0) {
        dgc_add(out, "\n  The meta-graph has no edge: no cluster sends another more than it gets "
                     "back.\n");
        return;
    }
    size_t count = MAX_ARROWS;
    const dgc_arrow *arrows = dgc_list_arrows(view, flows, &count);
    dgc_add(out, "\n  meta-edge        weight   share that follows it\n");
    for (size_t e = 0; arrows && e < count; e++) {
        dgc_add(out, "  %3d -> %-4d %11s  %6.1f%%\n", arrows[e].from, arrows[e].to,
                dgc_numeral_of(arrows[e].weight).text, 100 * arrows[e].share);
    }
    if (count < flows->count) {
        dgc_add(out, "  and %s lighter\n", dgc_numeral_of((double)(flows->count - count)).text);
    }
}

static void add_scores(dgc_text *out, const dgc_view *view) {
    const dgc_scores *scores = &view->result->scores;
    dgc_add(out, "\n  delta %.4f   delta_p %.4f   imbalance %.4f   fit %.6g\n", scores->delta,
            scores->delta_p, scores->imbalance, scores->fit);
    const dgc_agreement *agreement = view->options.agreement;
    if (agreement) {
        dgc_add(out, "  against the truth: error %.4f   ARI %.4f   NMI %.4f\n", agreement->error,
                agreement->ari, agreement->nmi);
    }
}

static void add_advice(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    if (result->k_trial_count > 0 && !result->structure_found) {
        dgc_add(out, "\nNo structure was found: no k describes the graph better than one cluster "
                     "does.\n");
    }
    double reciprocated = view->graph ? dgc_graph_describe(view->graph)->reciprocated : 0;
    if (reciprocated > 0.5) {
        dgc_add(out,
                "\n%.0f%% of the weight is reciprocated. To cluster by the net flow alone, use "
                "`reciprocal = DGC_RECIPROCAL_NET`.\n",
                100 * reciprocated);
    }
}

void dgc_add_readable(dgc_text *out, const dgc_view *view) {
    dgc_flows flows;
    if (dgc_find_flows(view, &flows)) {
        add_headline(out, view->result);
        add_clusters(out, view, &flows);
        add_arrows(out, view, &flows);
        add_scores(out, view);
        add_advice(out, view);
    }
}
