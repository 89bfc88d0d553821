#include "score/meta.h"

#include "score/arrange.h"
#include "score/scores.h"

#if __has_include(<suitesparse/cs.h>)
#include <suitesparse/cs.h>
#else
#include <cs.h>
#endif

/* The family's edges between places. Any order may have all its forward edges. */
static void draw_pattern(const dgc_meta *family, size_t k, bool *pattern) {
    for (size_t a = 0; a < k; a++) {
        for (size_t b = 0; b < k; b++) {
            bool in_order = family->shape == DGC_META_ANY || family->shape == DGC_META_ACYCLIC;
            pattern[a * k + b] = (in_order && a < b) ||
                                 (family->shape == DGC_META_PATH && b == a + 1) ||
                                 (family->shape == DGC_META_CYCLE && b == (a + 1) % k);
        }
    }
    for (size_t e = 0; family->shape == DGC_META_GIVEN && e < family->edge_count; e++) {
        pattern[(size_t)family->edges[e].from * k + (size_t)family->edges[e].to] = true;
    }
}

static bool place_clusters(dgc_context *ctx, const dgc_meta *family, const dgc_flow *flow,
                           dgc_label *at) {
    size_t k = flow->k;
    dgc_pool pool = dgc_pool_open(ctx);
    bool *pattern = dgc_take(&pool, k * k, sizeof *pattern);
    double *gains = dgc_take(&pool, k * k, sizeof *gains);
    if (pool.ok) {
        draw_pattern(family, k, pattern);
        for (size_t cell = 0; cell < k * k; cell++) {
            gains[cell] = dgc_charge(flow, cell / k, cell % k);
        }
    }
    bool ok = pool.ok && dgc_arrange(ctx, &(dgc_arrangement){k, pattern, gains}, at);
    dgc_pool_close(&pool);
    return ok;
}

static bool has_net_flow(const dgc_flow *flow, size_t from, size_t to) {
    return dgc_flow_at(flow, from, to) > dgc_flow_at(flow, to, from);
}

/* Whether the meta-graph has from -> to, given whether the family's pattern has. */
static bool is_meta_edge(const dgc_meta *family, const dgc_flow *flow, size_t from, size_t to,
                         bool in_pattern) {
    switch (family->shape) {
    case DGC_META_ANY:
        return has_net_flow(flow, from, to);
    case DGC_META_ACYCLIC:
        return in_pattern && has_net_flow(flow, from, to);
    default:
        return in_pattern;
    }
}

void dgc_numbered_meta_graph(const dgc_meta *family, const dgc_flow *flow, bool *edges) {
    size_t k = flow->k;
    draw_pattern(family, k, edges);
    for (size_t cell = 0; cell < k * k; cell++) {
        edges[cell] = is_meta_edge(family, flow, cell / k, cell % k, edges[cell]);
    }
}

bool dgc_fit_meta_graph(dgc_context *ctx, const dgc_meta *family, const dgc_flow *flow,
                        bool *edges) {
    if (family->shape == DGC_META_ANY || family->shape == DGC_META_NONE) {
        dgc_numbered_meta_graph(family, flow, edges);
        return true;
    }
    size_t k = flow->k;
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_label *at = dgc_take(&pool, k, sizeof *at);
    bool *pattern = dgc_take(&pool, k * k, sizeof *pattern);
    bool ok = pool.ok && place_clusters(ctx, family, flow, at);
    if (ok) {
        draw_pattern(family, k, pattern);
        for (size_t cell = 0; cell < k * k; cell++) {
            size_t from = at[cell / k];
            size_t to = at[cell % k];
            edges[from * k + to] = is_meta_edge(family, flow, from, to, pattern[cell]);
        }
    }
    dgc_pool_close(&pool);
    return ok;
}

/* Numbers the clusters by their strong component, sources first, and within one as in `at`. */
static bool number_by_components(dgc_context *ctx, const dgc_flow *flow, const dgc_label *at,
                                 dgc_label *number) {
    size_t k = flow->k;
    dgc_pool pool = dgc_pool_open(ctx);
    cs_di matrix = {.m = (int)k, .n = (int)k, .nz = -1};
    matrix.p = dgc_take(&pool, k + 1, sizeof *matrix.p);
    matrix.i = dgc_take(&pool, k * k, sizeof *matrix.i);
    cs_did *components = NULL;
    if (pool.ok) {
        for (size_t to = 0; to < k; to++) {
            matrix.p[to] = matrix.nzmax;
            for (size_t from = 0; from < k; from++) {
                if (has_net_flow(flow, at[from], at[to])) {
                    matrix.i[matrix.nzmax++] = (int)from;
                }
            }
        }
        matrix.p[k] = matrix.nzmax;
        components = cs_di_scc(&matrix); /* block upper triangular, each block in rising order */
    }
    for (size_t place = 0; components && place < k; place++) {
        number[at[components->p[place]]] = (dgc_label)place;
    }
    bool ok = components || dgc_fail(ctx, DGC_ERROR_MEMORY, "out of memory in CXSparse");
    cs_di_dfree(components);
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_number_clusters(dgc_context *ctx, const dgc_meta *family, const dgc_flow *flow,
                         dgc_label *number) {
    dgc_label *at = dgc_alloc(ctx, flow->k, sizeof *at);
    bool any = family->shape == DGC_META_ANY || family->shape == DGC_META_NONE;
    bool ok = at && place_clusters(ctx, family, flow, at);
    if (ok && any) {
        ok = number_by_components(ctx, flow, at, number);
    }
    for (size_t place = 0; ok && !any && place < flow->k; place++) {
        number[at[place]] = (dgc_label)place;
    }
    dgc_free(at);
    return ok;
}
