/* The page's table of how sure each cluster is. */
#include "digraphclust/trust.h"
#include "report/confidence.h"
#include "report/figures.h"
#include "report/svg.h"
#include "report/verdict.h"

#include <math.h>

enum {
    LEAST_SURE_SHOWN = 20,
    LONGEST_NAME = 40
};

static void add_bar(dgc_text *out, const dgc_cluster_confidence *cluster, uint64_t size) {
    double scale = 100 / fmax(1, (double)size);
    double sure = scale * (double)cluster->sure;
    double likely = scale * (double)(size - cluster->sure - cluster->unlikely);
    dgc_add(out,
            "<td><span class=\"bar unlikely\" title=\"%.0f%% sure, %.0f%% likely\">"
            "<i class=\"sure\" style=\"width:%.1f%%\"></i>"
            "<i class=\"likely\" style=\"width:%.1f%%\"></i></span></td>",
            sure, likely, sure, likely);
}

static void add_examples(dgc_text *out, const dgc_view *view, const dgc_examples *examples,
                         bool doubtful) {
    dgc_add(out, "<td class=\"%s\">%s", doubtful ? "doubtful" : "typical",
            examples->count == 0 ? "<small>none</small>" : "");
    for (size_t i = 0; i < examples->count; i++) {
        size_t vertex = examples->vertices[i];
        dgc_name_buffer buffer;
        dgc_add(out, "<span><bdi>");
        dgc_add_escaped(out, DGC_SYNTAX_XML, dgc_shown_name(view, vertex, &buffer), LONGEST_NAME);
        dgc_add(out, "</bdi>");
        if (doubtful) {
            double probability = 0;
            dgc_add(out, "&nbsp;<small>(%.0f%%, or %d)</small>",
                    floor(100 * dgc_result_confidence(view->result)[vertex]),
                    dgc_result_runner_up(view->result, vertex, &probability));
        }
        dgc_add(out, "</span>");
    }
    dgc_add(out, "</td>");
}

static void add_row(dgc_text *out, const dgc_view *view, int32_t c,
                    const dgc_cluster_confidence *cluster) {
    dgc_paint paint = dgc_cluster_paint(view, c);
    dgc_add(out,
            "<tr data-cluster=\"%d\"><td><b style=\"background:%s;color:%s\">%d</b></td>"
            "<td>%.1f%%</td>",
            c, paint.fill, paint.ink, c, 100 * cluster->mean);
    add_bar(out, cluster, view->result->sizes[c]);
    const double *recurrence = dgc_result_recurrence(view->result);
    if (recurrence) {
        const char *word = dgc_recurrence_word(recurrence[c]);
        dgc_add(out, "<td class=\"%s\">%s&nbsp;<small>(%.2f)</small></td>", word, word,
                recurrence[c]);
    }
    add_examples(out, view, &cluster->typical, false);
    add_examples(out, view, &cluster->doubtful, true);
    dgc_add(out, "</tr>\n");
}

static void add_caption(dgc_text *out, const dgc_result *result) {
    dgc_add(
        out,
        "<p class=\"caption\">A vertex's confidence is the block model's probability that it is "
        "in its cluster. A bar parts the vertices into those that are <i class=\"sure\"></i> "
        "sure (from %.0f%%), <i class=\"likely\"></i> likely (from 50%%) and "
        "<i class=\"unlikely\"></i> neither. The typical members are the surest of the sure. "
        "A doubtful one has its confidence and its runner-up cluster beside it.",
        100 * DGC_SURE);
    if (dgc_result_recurrence(result)) {
        dgc_add(out, " Under other seeds, the number is the cluster's mean Jaccard index with the "
                     "one most like it.");
    }
    dgc_add(out, "</p>\n");
}

static bool is_among_least_sure(const dgc_result *result, const dgc_cluster_confidence *clusters,
                                int32_t c) {
    size_t below = 0;
    for (int32_t other = 0; other < result->k && below < LEAST_SURE_SHOWN; other++) {
        double gap = clusters[c].mean - clusters[other].mean;
        below += result->sizes[other] > 0 && (gap > 0 || (gap == 0 && other < c));
    }
    return below < LEAST_SURE_SHOWN;
}

void dgc_add_confidence_table(dgc_text *out, const dgc_view *view, const dgc_members *leading) {
    const dgc_cluster_confidence *clusters = dgc_sum_up_confidence(view, leading);
    if (!clusters) {
        return;
    }
    dgc_add(out,
            "<h2>%s</h2>\n<table class=\"confidence\">\n<tr><th>cluster</th>"
            "<th colspan=\"2\">mean confidence</th>%s<th class=\"typical\">most typical</th>"
            "<th class=\"doubtful\">most doubtful</th></tr>\n",
            view->coarse ? "The least sure clusters" : "How sure each cluster is",
            dgc_result_recurrence(view->result) ? "<th>under other seeds</th>" : "");
    for (int32_t c = 0; c < view->result->k; c++) {
        if (view->result->sizes[c] > 0 &&
            (!view->coarse || is_among_least_sure(view->result, clusters, c))) {
            add_row(out, view, c, &clusters[c]);
        }
    }
    dgc_add(out, "</table>\n");
    add_caption(out, view->result);
}
