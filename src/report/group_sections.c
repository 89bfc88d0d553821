/* The part of the page in which each group opens into its clusters. */
#include "report/coarse.h"
#include "report/confidence.h"
#include "report/figures.h"
#include "report/routes.h"
#include "report/svg.h"

enum {
    NAMES_IN_ALL = 3000,
    MOST_NAMES = 6, /* for one cluster, or one group */
    LONGEST_NAME = 40,
    MAX_ARROWS = 128,
    MAX_TARGETS = 2
};

/* A cluster's heaviest meta-edges. */
typedef struct targets {
    size_t count;
    int32_t clusters[MAX_TARGETS];
} targets;

typedef struct sections {
    const dgc_view *view;
    dgc_flows flows;
    dgc_members members;
    const dgc_cluster_confidence *confidence; /* may be NULL */
    targets *targets;
} sections;

/* The group's clusters, with the heaviest of the arrows between those that are drawn. */
static bool add_figure(dgc_text *out, const sections *s, const dgc_view *plain, int32_t group) {
    const dgc_coarse *coarse = plain->coarse;
    dgc_scene scene = {.flows = s->flows, .members = s->members};
    scene.members.named = false;
    scene.flows.among = coarse->clusters + coarse->starts[group];
    scene.flows.among_count = dgc_clusters_in_group(coarse, group);
    if (!dgc_narrow_flows(plain, DGC_MAX_NODES, MAX_ARROWS, &scene.flows)) {
        return false;
    }
    if (scene.flows.count == 0) {
        return true;
    }
    scene.layout = dgc_lay_out(plain, &scene.flows);
    if (!scene.layout) {
        return false;
    }
    dgc_route_curves(scene.layout);
    dgc_add(out, "<figure>\n");
    dgc_add_meta_figure(out, plain, &scene);
    dgc_add(out,
            "<figcaption>The %sarrows between the group's %sclusters%s, where more than %.4g%% of "
            "the weight goes one way.</figcaption>\n</figure>\n",
            scene.flows.count == MAX_ARROWS ? "heaviest " : "",
            scene.layout->node_count < dgc_clusters_in_group(coarse, group) ? "largest " : "",
            scene.layout->ring ? ", in a ring" : "", 100 * scene.flows.threshold);
    return true;
}

static void add_names(dgc_text *out, const dgc_view *view, const dgc_members *members,
                      int32_t cluster, size_t most) {
    size_t known = members->counts[cluster];
    dgc_add_member_list(out, view, members, cluster, 0, known < most ? known : most, LONGEST_NAME);
}

static void add_row(dgc_text *out, const sections *s, int32_t c) {
    const dgc_result *result = s->view->result;
    dgc_add(out, "<tr id=\"cluster-%d\"><td>%d</td><td>%s</td>", c, c,
            dgc_numeral_of((double)result->sizes[c]).text);
    if (s->confidence) {
        dgc_add(out, "<td>%.1f%%</td>", 100 * s->confidence[c].mean);
    }
    dgc_add(out, "<td>");
    for (size_t i = 0; i < s->targets[c].count; i++) {
        int32_t target = s->targets[c].clusters[i];
        dgc_add(out, "%s<a href=\"#cluster-%d\">%d</a>", i ? ",&nbsp;" : "", target, target);
    }
    dgc_add(out, "</td><td>");
    size_t names = NAMES_IN_ALL / (size_t)result->k;
    add_names(out, s->view, &s->members, c, names > 0 ? names : 1);
    dgc_add(out, "</td></tr>\n");
}

static void add_table(dgc_text *out, const sections *s, int32_t group) {
    const dgc_coarse *coarse = s->view->coarse;
    dgc_add(out,
            "<table class=\"members\">\n<tr><th>cluster</th><th>vertices</th>%s<th>%s</th>"
            "<th>members, by falling degree</th></tr>\n",
            s->confidence ? "<th>mean confidence</th>" : "",
            s->flows.count > 0 ? "heaviest arrows to" : "");
    for (size_t i = coarse->starts[group]; i < coarse->starts[group + 1]; i++) {
        if (s->view->result->sizes[coarse->clusters[i]] > 0) {
            add_row(out, s, coarse->clusters[i]);
        }
    }
    dgc_add(out, "</table>\n");
}

static void add_heading(dgc_text *out, const dgc_view *opening, const dgc_scene *scene,
                        int32_t group) {
    dgc_paint paint = dgc_cluster_paint(opening, group);
    size_t count = dgc_clusters_in_group(opening->finer->coarse, group);
    dgc_add(out,
            "<details class=\"group\" id=\"group-%d\"><summary><b style=\"background:%s;color:%s\">"
            "%d</b> <span>%s cluster%s, %s vertices, %.1f%% of the volume</span> ",
            group, paint.fill, paint.ink, group, dgc_numeral_of((double)count).text,
            count == 1 ? "" : "s", dgc_numeral_of((double)opening->result->sizes[group]).text,
            100 * scene->flows.volume_shares[group]);
    add_names(out, opening, &scene->members, group, MOST_NAMES);
    dgc_add(out, "</summary>\n");
}

static bool prepare(sections *s) {
    const dgc_view *view = s->view;
    s->targets = dgc_take_zero(view->pool, (size_t)view->result->k, sizeof *s->targets);
    if (!dgc_find_flows(view, &s->flows) || !dgc_get_members(view, MOST_NAMES, &s->members)) {
        return false;
    }
    for (size_t e = 0; e < s->flows.count; e++) {
        targets *of_tail = &s->targets[s->flows.arrows[e].from];
        if (of_tail->count < MAX_TARGETS) {
            of_tail->clusters[of_tail->count++] = s->flows.arrows[e].to;
        }
    }
    s->confidence = dgc_sum_up_confidence(view, NULL);
    return view->pool->ok;
}

void dgc_add_group_sections(dgc_text *out, const dgc_view *opening, const dgc_scene *scene) {
    sections s = {.view = opening->finer};
    dgc_view plain = *s.view; /* a pie for each of a thousand clusters would be megabytes */
    plain.options.groups = NULL;
    bool ok = prepare(&s);
    dgc_add(out, "<h2>The groups and their clusters</h2>\n");
    for (int32_t group = 0; ok && group < opening->result->k; group++) {
        add_heading(out, opening, scene, group);
        ok = add_figure(out, &s, &plain, group);
        add_table(out, &s, group);
        dgc_add(out, "</details>\n");
    }
}
