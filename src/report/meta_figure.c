#include "report/coarse.h"
#include "report/figures.h"
#include "report/legend.h"
#include "report/routes.h"
#include "report/svg.h"

#include <math.h>
#include <stdio.h>

enum {
    LEAST_KEY_WIDTH = 250,
    KEY_NAME = 32, /* characters */
    KEY_MEMBERS = 4,
    KEY_LINE = 15,
    KEY_ENTRY = (KEY_MEMBERS + 1) * KEY_LINE + 10,
    MAX_KEY_ENTRIES = 10,
    MARGIN = 16
};

bool dgc_prepare_scene(const dgc_view *view, size_t members, dgc_scene *scene) {
    if (!dgc_find_flows(view, &scene->flows) || !dgc_find_groups(view, &scene->groups) ||
        !dgc_get_members(view, members > KEY_MEMBERS ? members : KEY_MEMBERS, &scene->members)) {
        return false;
    }
    scene->layout = dgc_lay_out(view, &scene->flows);
    if (scene->layout) {
        dgc_route_curves(scene->layout);
    }
    return scene->layout != NULL;
}

/* Bisects for the parameter at which the curve is `reach` pixels from its start (`end` 0) or from
 * its end (`end` 1). */
static double parameter_at_distance(const dgc_layout *layout, const dgc_curve *curve, double end,
                                    double reach) {
    dgc_point centre = dgc_curve_point(layout, curve, end, end);
    double inside = end;
    double outside = 1 - end;
    for (int step = 0; step < 14; step++) {
        double t = (inside + outside) / 2;
        if (dgc_distance(dgc_curve_point(layout, curve, t, t), centre) < reach) {
            inside = t;
        } else {
            outside = t;
        }
    }
    return inside;
}

static void add_shaft_and_head(dgc_text *out, const dgc_layout *layout, const dgc_curve *curve) {
    double widest = fmax(1.8, fmin(8, 26 / sqrt((double)layout->curve_count)));
    double width = 0.7 + (widest - 0.7) * curve->arrow->strength;
    double head = 6 + 1.4 * width;
    double reach = layout->nodes[curve->to].radius + 3;
    double start = parameter_at_distance(layout, curve, 0, layout->nodes[curve->from].radius + 2);
    double end = fmax(start, parameter_at_distance(layout, curve, 1, reach + head));
    double tip_at = parameter_at_distance(layout, curve, 1, reach);
    dgc_point tail = dgc_curve_point(layout, curve, start, start);
    dgc_point control = dgc_curve_point(layout, curve, start, end);
    dgc_point base = dgc_curve_point(layout, curve, end, end);
    dgc_point tip = dgc_curve_point(layout, curve, tip_at, tip_at);
    dgc_point wing = {0.48 * (tip.y - base.y), 0.48 * (base.x - tip.x)};
    bool doubtful = dgc_is_doubtful(curve->arrow);
    const char *colour = doubtful || curve->arrow->strength < 0.05 ? "#aab1b9" : "#4d5661";
    dgc_add(out,
            "<path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" fill=\"none\" stroke=\"%s\" "
            "stroke-width=\"%.1f\"",
            tail.x, tail.y, control.x, control.y, base.x, base.y, colour, width);
    if (doubtful) {
        dgc_add(out, " stroke-dasharray=\"%.1f\"", 2.5 + 0.6 * width);
    }
    dgc_add(out, "/>");
    dgc_add(out, "<path d=\"M%.1f %.1fL%.1f %.1f %.1f %.1fz\" fill=\"%s\" stroke=\"%s\"/>", tip.x,
            tip.y, base.x + wing.x, base.y + wing.y, base.x - wing.x, base.y - wing.y,
            doubtful ? "#ffffff" : colour, colour);
}

/* The page's script finds the parts of an arrow by these attributes. */
static void open_arrow(dgc_text *out, const char *part, const dgc_arrow *arrow, double threshold) {
    dgc_add(out, "<g class=\"%s\" data-from=\"%d\" data-to=\"%d\" data-share=\"%.17g\"%s>", part,
            arrow->from, arrow->to, arrow->share,
            arrow->share > threshold ? "" : " display=\"none\"");
}

static void add_share_label(dgc_text *out, const dgc_layout *layout, const dgc_curve *curve) {
    dgc_point at = dgc_curve_point(layout, curve, curve->label_at, curve->label_at);
    double percent = 100 * curve->arrow->share;
    bool doubtful = dgc_is_doubtful(curve->arrow);
    double width = doubtful ? 40 : 34;
    dgc_add(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.0f\" height=\"15\" rx=\"4\" fill=\"#ffffff\"/>"
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-size=\"12\">%.0f%%%s</text>",
            at.x - width / 2, at.y - 7.5, width, at.x, at.y + 4,
            percent < 100 ? fmin(percent, 99) : 100, doubtful ? "?" : "");
}

static void add_arrows(dgc_text *out, const dgc_layout *layout, double threshold) {
    for (size_t e = layout->curve_count; e-- > 0;) {
        const dgc_arrow *arrow = layout->curves[e].arrow;
        open_arrow(out, "arrow", arrow, threshold);
        dgc_add(out, "<title>%d → %d: weight %s, %.1f%% of all between them%s</title>", arrow->from,
                arrow->to, dgc_numeral_of(arrow->weight).text, 100 * arrow->share,
                dgc_is_doubtful(arrow) ? "; its direction is in doubt" : "");
        add_shaft_and_head(out, layout, &layout->curves[e]);
        dgc_add(out, "</g>\n");
    }
    for (size_t e = 0; layout->curve_count <= DGC_MAX_LABELS && e < layout->curve_count; e++) {
        open_arrow(out, "share", layout->curves[e].arrow, threshold);
        add_share_label(out, layout, &layout->curves[e]);
        dgc_add(out, "</g>\n");
    }
}

static void add_disc(dgc_text *out, dgc_point at, double radius, const char *fill) {
    dgc_add(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>", at.x, at.y, radius,
            fill);
}

/* In two arcs, since one cannot close a whole circle. */
static void add_wedge(dgc_text *out, const dgc_node *node, double begin, double end) {
    double r = node->radius;
    dgc_add(out, "M%.1f %.1f", node->at.x, node->at.y);
    for (int step = 0; step <= 2; step++) {
        double angle = 2 * M_PI * (begin + (end - begin) * step / 2);
        if (step > 0) {
            dgc_add(out, "A%.2f %.2f 0 0 1 ", r, r);
        }
        dgc_add(out, "%s%.2f %.2f", step > 0 ? "" : "L", node->at.x + r * sin(angle),
                node->at.y - r * cos(angle));
    }
}

static void add_pie(dgc_text *out, const dgc_groups *groups, const dgc_node *node, double size) {
    double begin = 0;
    for (size_t wedge = 0; wedge < DGC_WEDGES; wedge++) {
        double count = groups->counts[node->cluster][wedge];
        if (count > 0) {
            dgc_add(out, "<path class=\"slice\" d=\"");
            add_wedge(out, node, begin / size, (begin + count) / size);
            dgc_add(out, "z\" fill=\"%s\" stroke=\"#ffffff\" stroke-width=\"%s\"><title>",
                    dgc_wedge_colour(wedge), count < size ? "0.7" : "0");
            dgc_add_escaped(out, DGC_SYNTAX_XML, groups->names[wedge], 30);
            dgc_add(out, ": %s</title></path>", dgc_numeral_of(count).text);
            begin += count;
        }
    }
    dgc_add(out,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"none\" stroke=\"" DGC_FAINT_INK
            "\" stroke-width=\"0.7\"/>",
            node->at.x, node->at.y, node->radius);
    add_disc(out, node->at, 10, "#ffffff");
}

static void add_node(dgc_text *out, const dgc_view *view, const dgc_groups *groups,
                     const dgc_node *node) {
    double size = (double)view->result->sizes[node->cluster];
    dgc_paint paint = dgc_cluster_paint(view, node->cluster);
    dgc_add(out, "<g class=\"node\" data-cluster=\"%d\"><title>%s %d, of size %s</title>",
            node->cluster, view->finer ? "Group" : "Cluster", node->cluster,
            dgc_numeral_of(size).text);
    if (groups->counts) {
        add_pie(out, groups, node, size);
    } else {
        add_disc(out, node->at, node->radius, paint.fill);
    }
    dgc_add(out,
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-weight=\"bold\" "
            "fill=\"%s\">%d</text></g>\n",
            node->at.x, node->at.y + 4.5, paint.ink, node->cluster);
}

/* Puts each cluster's entry in the key level with its node, or below the previous entry if they
 * would overlap. Returns the key's height. */
static double place_key(const dgc_layout *layout, double *tops) {
    bool placed[DGC_MAX_NODES] = {0};
    double free_from = MARGIN;
    for (size_t done = 0; done < layout->node_count; done++) {
        size_t next = 0;
        for (size_t n = 0; n < layout->node_count; n++) {
            if (!placed[n] && (placed[next] || layout->nodes[n].at.y < layout->nodes[next].at.y)) {
                next = n;
            }
        }
        double latest = layout->height - (double)(layout->node_count - done) * KEY_ENTRY;
        tops[next] = fmax(free_from, fmin(layout->nodes[next].at.y - KEY_ENTRY / 2.0, latest));
        free_from = tops[next] + KEY_ENTRY;
        placed[next] = true;
    }
    return free_from;
}

static void add_key_entry(dgc_text *out, const dgc_view *view, const dgc_members *members,
                          int32_t cluster, dgc_point at) {
    uint64_t size = view->result->sizes[cluster];
    dgc_add(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"4\" height=\"%d\" fill=\"%s\"/>", at.x, at.y,
            KEY_ENTRY - 10, dgc_cluster_paint(view, cluster).fill);
    dgc_add(out,
            "<text x=\"%.1f\" y=\"%.1f\"><tspan font-weight=\"bold\">%s %d</tspan> "
            "<tspan fill=\"" DGC_FAINT_INK "\">(%s %s)</tspan></text>\n",
            at.x + 12, at.y + 11, view->finer ? "Group" : "Cluster", cluster,
            dgc_numeral_of((double)size).text, size == 1 ? "vertex" : "vertices");
    for (size_t rank = 0; rank < members->counts[cluster] && rank < KEY_MEMBERS; rank++) {
        dgc_name_buffer buffer;
        dgc_add(out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"12\">", at.x + 12,
                at.y + 12 + KEY_LINE * (double)(rank + 1));
        dgc_add_escaped(out, DGC_SYNTAX_XML, dgc_member_name(view, members, cluster, rank, &buffer),
                        KEY_NAME);
        dgc_add(out, "</text>\n");
    }
}

static double key_width(const dgc_view *view, const dgc_scene *scene) {
    double widest = 0;
    for (size_t n = 0; n < scene->layout->node_count; n++) {
        int32_t cluster = scene->layout->nodes[n].cluster;
        for (size_t rank = 0; rank < scene->members.counts[cluster] && rank < KEY_MEMBERS; rank++) {
            dgc_name_buffer buffer;
            const char *name = dgc_member_name(view, &scene->members, cluster, rank, &buffer);
            widest = fmax(widest, dgc_text_width(name, KEY_NAME, 12));
        }
    }
    return fmax(LEAST_KEY_WIDTH, 22 + widest);
}

void dgc_add_meta_figure(dgc_text *out, const dgc_view *view, const dgc_scene *scene) {
    const dgc_layout *layout = scene->layout;
    bool keyed = scene->members.named && layout->node_count <= MAX_KEY_ENTRIES;
    double tops[DGC_MAX_NODES] = {0};
    double width = layout->width + (keyed ? key_width(view, scene) : 0);
    double height = fmax(layout->height, keyed ? place_key(layout, tops) : 0);
    dgc_legend legend = dgc_plan_legend(&scene->groups, width - 2 * MARGIN);

    double bottom = height + (legend.height > 0 ? legend.height + MARGIN : 0);
    width = fmax(width, legend.width + 2 * MARGIN);

    dgc_open_svg(out, view->coarse ? "group-graph" : "meta-graph", "The meta-graph", width,
                 bottom + (view->finer ? KEY_LINE + MARGIN : 0));
    if (view->finer) {
        char note[64];
        (void)snprintf(note, sizeof note, "%s clusters, merged into %d groups",
                       dgc_numeral_of(view->finer->result->k).text, view->result->k);
        dgc_add_label(out, width / 2, bottom + KEY_LINE, "middle", note);
    }
    add_arrows(out, layout, scene->flows.threshold);
    for (size_t n = 0; n < layout->node_count; n++) {
        add_node(out, view, &scene->groups, &layout->nodes[n]);
        if (keyed) {
            add_key_entry(out, view, &scene->members, layout->nodes[n].cluster,
                          (dgc_point){layout->width + 10, tops[n]});
        }
    }
    dgc_add_legend(out, &legend, MARGIN, height + MARGIN / 2.0);
    dgc_close_svg(out);
}

void dgc_add_meta_svg(dgc_text *out, const dgc_view *view) {
    dgc_scene scene;
    dgc_view opening = dgc_opening_view(view);
    if (dgc_prepare_scene(&opening, 0, &scene)) {
        dgc_add_meta_figure(out, &opening, &scene);
    }
}
