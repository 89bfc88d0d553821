#include "report/coarse.h"

#include "score/linkage.h"

#include <math.h>

/* These only set what is shown first. */
enum {
    LEAST_GROUPS = 3,
    USUAL_GROUPS = 10,
    MOST_GROUPS = 16,
    CLEAR_JUMP = 2
};

/* The cut at which the next merge loses most, against any merge before it. It is the usual one
 * unless that jump is clear. */
static size_t choose_level(const dgc_linkage_row *rows, size_t k) {
    size_t level = USUAL_GROUPS;
    double best = CLEAR_JUMP;
    double dearest = 0;
    for (size_t i = 0; i + LEAST_GROUPS <= k; i++) {
        double loss = rows[i].height - (i > 0 ? rows[i - 1].height : 0);
        if (k - i <= MOST_GROUPS && loss > best * dearest) {
            best = loss / dearest;
            level = k - i;
        }
        dearest = fmax(dearest, loss);
    }
    return level;
}

/* Labels that are scored may skip some numbers. */
static size_t count_filled(const dgc_result *result) {
    size_t filled = 0;
    for (int32_t c = 0; c < result->k; c++) {
        filled += result->volumes[c] > 0;
    }
    return filled;
}

static void list_clusters(const dgc_result *result, dgc_coarse *coarse) {
    size_t listed = 0;
    for (int32_t group = 0; group < coarse->groups.k; group++) {
        for (int32_t c = 0; c < result->k; c++) {
            if (coarse->group_of[c] == group) {
                coarse->clusters[listed++] = c;
                coarse->groups.sizes[group] += result->sizes[c];
            }
        }
        coarse->starts[group + 1] = listed;
    }
}

static bool describe_groups(dgc_pool *pool, const dgc_result *result, const dgc_flow *flow,
                            dgc_coarse *coarse) {
    size_t level = flow->k;
    dgc_result *groups = &coarse->groups;
    *groups = (dgc_result){
        .vertices = result->vertices,
        .edges = result->edges,
        .k = (int32_t)level,
        .flow = flow->between,
        .volumes = flow->volumes,
        .meta_shape = result->meta_shape,
    };
    groups->labels = dgc_take(pool, result->vertices, sizeof *groups->labels);
    groups->sizes = dgc_take_zero(pool, level, sizeof *groups->sizes);
    groups->meta_graph = dgc_take(pool, level * level, sizeof *groups->meta_graph);
    coarse->clusters = dgc_take(pool, (size_t)result->k, sizeof *coarse->clusters);
    coarse->starts = dgc_take_zero(pool, level + 1, sizeof *coarse->starts);
    if (!pool->ok) {
        return false;
    }
    list_clusters(result, coarse);
    for (size_t v = 0; v < result->vertices; v++) {
        int32_t label = result->labels[v];
        groups->labels[v] = label < 0 ? label : coarse->group_of[label];
    }
    for (size_t from = 0; result->meta_shape != DGC_META_NONE && from < level; from++) {
        for (size_t to = 0; to < level; to++) {
            if (dgc_flow_at(flow, from, to) > dgc_flow_at(flow, to, from)) {
                groups->meta_graph[groups->meta_edge_count++] =
                    (dgc_meta_edge){(int32_t)from, (int32_t)to};
            }
        }
    }
    return true;
}

bool dgc_find_coarse_level(dgc_view *view) {
    const dgc_result *result = view->result;
    size_t k = (size_t)result->k;
    if (count_filled(result) <= DGC_MOST_READABLE_CLUSTERS) {
        return true;
    }
    dgc_pool *pool = view->pool;
    dgc_coarse *coarse = dgc_take(pool, 1, sizeof *coarse);
    dgc_linkage_row *rows = dgc_take(pool, k, sizeof *rows);
    if (!pool->ok || !dgc_linkage_of(pool->ctx, result, rows)) {
        return false;
    }
    dgc_flow flow = dgc_take_flow(pool, choose_level(rows, k));
    coarse->group_of = dgc_take(pool, k, sizeof *coarse->group_of);
    view->coarse = coarse;
    return pool->ok && dgc_cut_linkage(pool->ctx, result->flow, k, rows, coarse->group_of, &flow) &&
           describe_groups(pool, result, &flow, coarse);
}

dgc_view dgc_opening_view(const dgc_view *view) {
    dgc_view opening = *view;
    if (view->coarse) {
        opening.result = &view->coarse->groups;
        opening.finer = view;
        opening.coarse = NULL;
    }
    return opening;
}
