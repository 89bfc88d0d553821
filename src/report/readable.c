/* The result in plain ASCII, for a terminal or a log. */
#include "digraphclust/trust.h"
#include "report/coarse.h"
#include "report/confidence.h"
#include "report/flows.h"
#include "report/verdict.h"

#include <math.h>

enum {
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

static void add_coarse_note(dgc_text *out, const dgc_view *view) {
    uint64_t smallest = UINT64_MAX;
    uint64_t largest = 0;
    for (int32_t c = 0; c < view->result->k; c++) {
        uint64_t size = view->result->sizes[c];
        smallest = size > 0 && size < smallest ? size : smallest;
        largest = size > largest ? size : largest;
    }
    int32_t groups = view->coarse->groups.k;
    dgc_add(out,
            "Their sizes are from %s to %s. They are too many to list, so here is a coarse level:\n"
            "%d groups, as coarsen gives them at k = %d. The scores are those of the clusters.\n",
            dgc_numeral_of((double)smallest).text, dgc_numeral_of((double)largest).text, groups,
            groups);
}

static void add_clusters(dgc_text *out, const dgc_view *view, const dgc_flows *flows) {
    const dgc_result *result = view->result;
    size_t count = DGC_MOST_READABLE_CLUSTERS;
    const int32_t *clusters = dgc_list_clusters(view, flows, &count);
    const dgc_cluster_confidence *confidence = dgc_sum_up_confidence(view, NULL);
    const double *recurrence = dgc_result_recurrence(result);
    dgc_add(out, "\n  %7s     vertices   volume%s%s%s\n", dgc_noun(view),
            view->finer ? "   clusters" : "", confidence ? "   confidence" : "",
            recurrence ? "   under other seeds" : "");
    for (size_t i = 0; i < count; i++) {
        int32_t c = clusters[i];
        dgc_add(out, "  %7d  %11s  %6.1f%%", c, dgc_numeral_of((double)result->sizes[c]).text,
                100 * flows->volume_shares[c]);
        if (view->finer) {
            dgc_add(out, "  %9zu", dgc_clusters_in_group(view->finer->coarse, c));
        }
        if (confidence && result->sizes[c] > 0) {
            dgc_add(out, "  %10.1f%%", 100 * confidence[c].mean);
        }
        if (recurrence) {
            dgc_add(out, "   %.2f %s", recurrence[c], dgc_recurrence_word(recurrence[c]));
        }
        dgc_add(out, "\n");
    }
    uint64_t clustered = 0;
    for (int32_t c = 0; c < result->k; c++) {
        clustered += result->sizes[c];
    }
    if (count < (size_t)result->k) {
        dgc_add(out, "  and %zu with no edge\n", (size_t)result->k - count);
    }
    if (clustered < result->vertices) {
        dgc_add(out, "  %7s  %11s\n", "no edge",
                dgc_numeral_of((double)(result->vertices - clustered)).text);
    }
}

static void add_arrows(dgc_text *out, const dgc_view *view, const dgc_flows *flows) {
    if (view->result->meta_shape == DGC_META_NONE) {
        dgc_add(out, "\n  The clusters are communities, with no meta-graph between them.\n");
        return;
    }
    if (flows->count == 0) {
        dgc_add(out,
                "\n  The meta-graph has no edge: no %s sends another more than it gets "
                "back.\n",
                dgc_noun(view));
        return;
    }
    size_t count = MAX_ARROWS;
    const dgc_arrow *arrows = dgc_list_arrows(view, flows, &count);
    bool measured = !isnan(flows->arrows[0].low);
    dgc_add(out, "\n  meta-edge        weight   share that follows it%s\n",
            measured ? ", and its 95% interval" : "");
    for (size_t e = 0; arrows && e < count; e++) {
        const dgc_arrow *arrow = &arrows[e];
        dgc_add(out, "  %3d -> %-4d %11s  %6.1f%%", arrow->from, arrow->to,
                dgc_numeral_of(arrow->weight).text, 100 * arrow->share);
        if (measured) {
            dgc_add(out, "   %5.1f to %5.1f%%%s", 100 * arrow->low, 100 * arrow->high,
                    dgc_is_doubtful(arrow) ? "   in doubt" : "");
        }
        dgc_add(out, "\n");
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
    dgc_view opening = dgc_opening_view(view);
    if (dgc_find_flows(&opening, &flows)) {
        dgc_add_verdict(out, view->result, "\n");
        dgc_add(out, "\n");
        add_headline(out, view->result);
        if (view->coarse) {
            add_coarse_note(out, view);
        }
        add_clusters(out, &opening, &flows);
        add_arrows(out, &opening, &flows);
        add_scores(out, view);
        add_advice(out, view);
    }
}
