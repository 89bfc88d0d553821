/* The HTML report. Its size is bounded by the limits here and in the figures: at the worst about
 * 0.5 MB each for the members, the heat map and the meta-graph, 0.3 MB for the confidence, and 3 MB
 * for the groups. */
#include "report/coarse.h"
#include "report/figures.h"
#include "report/page_assets.h"
#include "report/svg.h"
#include "report/verdict.h"

#include <math.h>

enum {
    LEADING_MEMBERS = 12,
    LONGEST_NAME = 60,
    MAX_ARROWS = 100
};

#define DELTA_P "δ<sub>P</sub>"

static void add_title(dgc_text *out, const dgc_view *view) {
    const char *title = view->options.title;
    dgc_add_escaped(out, DGC_SYNTAX_XML, title ? title : "Clusters of a directed graph", 200);
}

static void add_head(dgc_text *out, const dgc_view *view) {
    dgc_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                 "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<title>");
    add_title(out, view);
    dgc_add(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", DGC_PAGE_CSS);
    add_title(out, view);
    dgc_add(out, "</h1>\n");
}

static void add_score(dgc_text *out, const char *name, const char *meaning, double value) {
    dgc_add(out, "<div><dt>%s</dt><dd>%.4f</dd><dd>%s</dd></div>\n", name, value, meaning);
}

static void add_overview(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    dgc_add(out, "<p class=\"verdict%s\">", dgc_is_trustworthy(result) ? "" : " beware");
    dgc_add_verdict(out, result, " ");
    dgc_add(out, "</p>\n<p class=\"lead\">%s vertices and %s edge%s in %s cluster%s.",
            dgc_numeral_of((double)result->vertices).text,
            dgc_numeral_of((double)result->edges).text, result->edges == 1 ? "" : "s",
            dgc_numeral_of(result->k).text, result->k == 1 ? "" : "s");
    if (result->clustered) {
        dgc_add(out, " Method <code>%s</code>, objective <code>%s</code>, seed %llu.",
                dgc_method_name(result->method), dgc_objective_name(result->objective),
                (unsigned long long)result->seed);
    }
    dgc_add(out, "</p>\n<dl>\n");
    add_score(out, "δ", "edges against the meta-graph; lower is better", result->scores.delta);
    add_score(out, DELTA_P, "also counts edges inside clusters", result->scores.delta_p);
    add_score(out, "imbalance", "the strongest net flows; higher is better",
              result->scores.imbalance);
    const dgc_agreement *agreement = view->options.agreement;
    if (agreement) {
        add_score(out, "error", "the share misclassified", agreement->error);
        add_score(out, "ARI", "against the truth", agreement->ari);
    }
    dgc_add(out, "</dl>\n");
    if (view->coarse) {
        int32_t groups = view->coarse->groups.k;
        dgc_add(
            out,
            "<p class=\"coarse\">So many clusters are hard to read, so this page opens on a "
            "coarse level: %d groups of clusters whose flows are alike. Choose a group to open it "
            "into its clusters. <code>coarsen</code> gives the groups as labels.</p>\n",
            groups);
    }
}

static void open_figure(dgc_text *out, const char *title) {
    dgc_add(out,
            "<figure>\n<header><h2>%s</h2><button class=\"save\" hidden>Save as SVG</button>"
            "</header>\n",
            title);
}

static void close_figure(dgc_text *out, const char *caption) {
    dgc_add(out, "<figcaption>%s</figcaption>\n</figure>\n", caption);
}

static bool any_doubtful(const dgc_layout *layout) {
    for (size_t e = 0; e < layout->curve_count; e++) {
        if (dgc_is_doubtful(layout->curves[e].arrow)) {
            return true;
        }
    }
    return false;
}

static const char *describe_layout(const dgc_view *view, const dgc_layout *layout) {
    if (view->result->meta_shape == DGC_META_NONE) {
        return "The clusters are communities, with no meta-graph between them.";
    }
    return layout->ring ? "The flow has no source or sink, so the discs stand in a ring."
                        : "Sources stand at the top and sinks at the bottom.";
}

static void add_meta_graph(dgc_text *out, const dgc_view *view, const dgc_scene *scene) {
    const dgc_layout *layout = scene->layout;
    double percent = 100 * scene->flows.threshold;
    open_figure(out, view->finer ? "The meta-graph of the groups" : "The meta-graph");
    dgc_add(out,
            "<label hidden>Threshold <input id=\"threshold\" type=\"range\" min=\"50\" max=\"99\" "
            "value=\"%.0f\" autocomplete=\"off\"><span><output>%.4g</output>%% one way</span>"
            "</label>\n",
            percent, percent);
    dgc_add_meta_figure(out, view, scene);
    dgc_add(out,
            "<figcaption>%s An arrow shows where more than <output>%.4g</output>%% of the weight "
            "between two %ss goes one way, and it is wider for more weight. Larger discs hold "
            "more vertices%s.",
            describe_layout(view, layout), percent, dgc_noun(view),
            scene->groups.counts ? ", and each is a pie of the groups given for them" : "");
    if (any_doubtful(layout)) {
        dgc_add(out, " A broken arrow with a hollow head is in doubt: the edges would also allow "
                     "the opposite direction.");
    }
    if (layout->curve_count == DGC_MAX_CURVES) {
        dgc_add(out, " Only the %d heaviest arrows are drawn.", DGC_MAX_CURVES);
    }
    dgc_add(out, "</figcaption>\n</figure>\n");
}

static void add_other_figures(dgc_text *out, const dgc_view *view) {
    const dgc_graph_info *info = dgc_graph_describe(view->graph);
    dgc_add(out, "<div class=\"pair\">\n");
    open_figure(out, "The adjacency matrix");
    dgc_add_heat_map(out, view);
    close_figure(out,
                 info->vertices - info->isolated <= DGC_MAX_EXACT_ROWS
                     ? "A cell is an edge, from its row to its column. Vertices stand in "
                       "order of cluster, and then of falling degree."
                     : "A cell covers many pairs of vertices, and is white if they have no "
                       "edge. Vertices stand in order of cluster, and then of falling degree.");
    dgc_add(out, "<div>\n");
    open_figure(out, "Cluster sizes");
    dgc_add_size_chart(out, view);
    close_figure(out, "A low δ means little where some clusters are tiny.");
    dgc_method method = view->result->method;
    bool iterates = method == DGC_METHOD_REFINED || method == DGC_METHOD_PAPER;
    if (iterates && view->result->history.count > 1) {
        open_figure(out, "δ by iteration");
        dgc_add_history_chart(out, view);
        close_figure(out, "The ring marks the best iteration by the objective; 0 is the start.");
    }
    if (view->result->k_trial_count > 1) {
        open_figure(out, "The choice of k");
        dgc_add_trial_chart(out, view);
        close_figure(out, "The evidence is how much better so many clusters explain the edges than "
                          "one does. The ring marks the choice.");
    }
    dgc_add(out, "</div>\n</div>\n");
}

static void add_cluster_row(dgc_text *out, const dgc_view *view, const dgc_scene *scene,
                            int32_t cluster) {
    dgc_paint paint = dgc_cluster_paint(view, cluster);
    uint64_t size = view->result->sizes[cluster];
    size_t known = scene->members.counts[cluster];
    size_t leading = known < LEADING_MEMBERS ? known : LEADING_MEMBERS;
    dgc_add(out,
            "<tr><td><b style=\"background:%s;color:%s\">%d</b></td><td>%s</td><td>%.1f%%</td><td>",
            paint.fill, paint.ink, cluster, dgc_numeral_of((double)size).text,
            100 * scene->flows.volume_shares[cluster]);
    dgc_add_member_list(out, view, &scene->members, cluster, 0, leading, LONGEST_NAME);
    if (known > leading) {
        dgc_add(out, "<details><summary>the %s %zu</summary>", known == size ? "other" : "next",
                known - leading);
        dgc_add_member_list(out, view, &scene->members, cluster, leading, known, LONGEST_NAME);
        dgc_add(out, "</details>");
    }
    dgc_add(out, "</td></tr>\n");
}

static void add_cluster_table(dgc_text *out, const dgc_view *view, const dgc_scene *scene) {
    size_t count = DGC_MOST_READABLE_CLUSTERS;
    const int32_t *clusters = dgc_list_clusters(view, &scene->flows, &count);
    dgc_add(out, "<h2>Leading members</h2>\n<table class=\"members\">\n<tr><th>cluster</th>"
                 "<th>vertices</th><th>volume</th><th>members, by falling degree</th></tr>\n");
    for (size_t i = 0; i < count; i++) {
        add_cluster_row(out, view, scene, clusters[i]);
    }
    dgc_add(out, "</table>\n");
}

static void add_arrow_table(dgc_text *out, const dgc_view *view, const dgc_flows *flows) {
    if (flows->count == 0) {
        return;
    }
    size_t count = MAX_ARROWS;
    const dgc_arrow *arrows = dgc_list_arrows(view, flows, &count);
    dgc_add(out,
            "<details class=\"arrows\"><summary>The %zu %smeta-edge%s</summary>\n<table>\n<tr>"
            "<th>from</th><th>to</th><th>weight</th><th>share that follows it</th>"
            "<th>95%% interval</th><th></th></tr>\n",
            count, count < flows->count ? "heaviest " : "", count == 1 ? "" : "s");
    for (size_t e = 0; arrows && e < count; e++) {
        dgc_add(out, "<tr><td>%d</td><td>%d</td><td>%s</td><td>%.1f%%</td><td>", arrows[e].from,
                arrows[e].to, dgc_numeral_of(arrows[e].weight).text, 100 * arrows[e].share);
        if (!isnan(arrows[e].low)) {
            dgc_add(out, "%.1f–%.1f%%", 100 * arrows[e].low, 100 * arrows[e].high);
        }
        dgc_add(out, "</td><td>%s</td></tr>\n", dgc_is_doubtful(&arrows[e]) ? "in doubt" : "");
    }
    dgc_add(out, "</table>\n</details>\n");
}

void dgc_add_page(dgc_text *out, const dgc_view *view) {
    size_t k = (size_t)view->result->k;
    dgc_scene scene;
    dgc_view opening = dgc_opening_view(view);
    if (!dgc_prepare_scene(&opening, dgc_most_members(k), &scene)) {
        return;
    }
    add_head(out, view);
    add_overview(out, view);
    add_meta_graph(out, &opening, &scene);
    add_arrow_table(out, &opening, &scene.flows);
    if (view->coarse) {
        dgc_add_group_sections(out, &opening, &scene);
    }
    add_other_figures(out, view);
    dgc_add_confidence_table(out, view, view->coarse ? NULL : &scene.members);
    if (!view->coarse) {
        add_cluster_table(out, view, &scene);
    }
    dgc_add(out,
            "<footer>Made by digraphclust %s. δ and " DELTA_P " are those of Martin, Rogers and "
            "Zanetti, <cite>An iterative spectral algorithm for digraph clustering</cite>."
            "</footer>\n<script>\n%s</script>\n</body>\n</html>\n",
            dgc_version(), DGC_PAGE_JS);
}
