#include "report/figure_data.h"
#include "report/flows.h"
#include "report/svg.h"

enum {
    MEMBERS = 3,
    LONGEST_NAME = 40
};

static void add_node(dgc_text *out, const dgc_view *view, const dgc_members *members,
                     int32_t cluster) {
    dgc_paint paint = dgc_cluster_paint(view, cluster);
    uint64_t size = view->result->sizes[cluster];
    dgc_add(out, "  %d [label=\"%d: %s %s", cluster, cluster, dgc_numeral_of((double)size).text,
            size == 1 ? "vertex" : "vertices");
    for (size_t rank = 0; members->named && rank < members->counts[cluster]; rank++) {
        dgc_name_buffer buffer;
        dgc_add(out, "\\n");
        dgc_add_escaped(out, DGC_SYNTAX_DOT, dgc_member_name(view, members, cluster, rank, &buffer),
                        LONGEST_NAME);
    }
    dgc_add(out, "\", fillcolor=\"%s\", fontcolor=\"%s\"];\n", paint.fill, paint.ink);
}

static void add_edge(dgc_text *out, const dgc_arrow *arrow, double threshold) {
    bool doubtful = dgc_is_doubtful(arrow);
    dgc_add(out, "  %d -> %d [label=\" %.1f%%%s\", penwidth=%.2f, tooltip=\"weight %s\"",
            arrow->from, arrow->to, 100 * arrow->share, doubtful ? "?" : "",
            0.7 + 4.3 * arrow->strength, dgc_numeral_of(arrow->weight).text);
    if (doubtful) {
        dgc_add(out, ", arrowhead=empty");
    }
    if (arrow->share <= threshold) {
        dgc_add(out, ", style=dashed");
    } else if (doubtful) {
        dgc_add(out, ", style=dotted");
    }
    dgc_add(out, "];\n");
}

void dgc_add_dot(dgc_text *out, const dgc_view *view) {
    dgc_flows flows;
    dgc_members members;
    if (!dgc_find_flows(view, &flows) || !dgc_get_members(view, MEMBERS, &members)) {
        return;
    }
    dgc_add(out, "digraph meta_graph {\n"
                 "  node [shape=box, style=\"rounded,filled\", penwidth=0, fontname=Helvetica];\n"
                 "  edge [color=\"#4d5661\", fontname=Helvetica, fontsize=11];\n");
    for (int32_t cluster = 0; cluster < view->result->k; cluster++) {
        add_node(out, view, &members, cluster);
    }
    size_t count = flows.count;
    const dgc_arrow *arrows = dgc_list_arrows(view, &flows, &count);
    for (size_t e = 0; arrows && e < count; e++) {
        add_edge(out, &arrows[e], flows.threshold);
    }
    dgc_add(out, "}\n");
}
