#include "method/result.h"

#include "score/linkage.h"
#include "score/meta.h"
#include "score/scores.h"

#include <stdatomic.h>
#include <string.h>

struct dgc_kept_linkage {
    atomic_bool is_claimed;
    atomic_bool is_found;
    dgc_linkage_row rows[];
};

bool dgc_import_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                       const char *what, dgc_clustering *clustering) {
    const dgc_csr *csr = &graph->csr;
    for (uint32_t row = 0; row < csr->total_rows; row++) {
        uint32_t vertex = dgc_vertex_of_row(graph, row);
        if (labels[vertex] < 0 || (size_t)labels[vertex] >= clustering->flow.k) {
            dgc_name_buffer buffer;
            const char *name = dgc_names_at(&graph->names, vertex, &buffer).text;
            return labels[vertex] < 0
                       ? dgc_fail(
                             ctx, DGC_ERROR_INPUT,
                             "%s leave out vertex %.200s, which has an edge; give it a cluster",
                             what, name)
                       : dgc_fail(ctx, DGC_ERROR_INPUT,
                                  "%s put vertex %.200s in cluster %d; number the clusters from 0 "
                                  "to %zu",
                                  what, name, labels[vertex], clustering->flow.k - 1);
        }
        if (dgc_owns_row(csr, row)) {
            clustering->labels[row - csr->first_row] = (dgc_label)labels[vertex];
        }
    }
    return dgc_measure_flow(ctx, csr, clustering);
}

bool dgc_export_labels(dgc_context *ctx, const dgc_graph *graph, const dgc_clustering *clustering,
                       int32_t *labels) {
    const dgc_csr *csr = &graph->csr;
    dgc_label *all = dgc_alloc(ctx, csr->total_rows, sizeof *all);
    bool ok = all && dgc_team_gather(ctx, clustering->labels, csr->rows * sizeof *all, all);
    for (uint32_t vertex = 0; graph->vertex_of_row && vertex < graph->vertices; vertex++) {
        labels[vertex] = DGC_NO_CLUSTER;
    }
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->total_rows))
        for (uint32_t row = 0; row < csr->total_rows; row++) {
            labels[dgc_vertex_of_row(graph, row)] = all[row];
        }
    }
    dgc_free(all);
    return ok;
}

static bool list_meta_graph(dgc_context *ctx, const dgc_meta *family, bool is_numbered,
                            const dgc_flow *flow, dgc_result *result) {
    size_t k = flow->k;
    bool *edges = dgc_alloc(ctx, k * k, sizeof *edges);
    result->meta_graph = dgc_alloc(ctx, k * k / 2, sizeof *result->meta_graph);
    bool ok = edges && result->meta_graph;
    if (ok && is_numbered) {
        dgc_numbered_meta_graph(family, flow, edges);
    } else {
        ok = ok && dgc_fit_meta_graph(ctx, family, flow, edges);
    }
    for (size_t cell = 0; ok && cell < k * k; cell++) {
        if (edges[cell]) {
            result->meta_graph[result->meta_edge_count++] =
                (dgc_meta_edge){(int32_t)(cell / k), (int32_t)(cell % k)};
        }
    }
    dgc_free(edges);
    return ok;
}

bool dgc_describe_clustering(dgc_context *ctx, const dgc_graph *graph,
                             const dgc_clustering *clustering, const dgc_meta *family,
                             bool is_numbered, int32_t pairs, dgc_result *result) {
    const dgc_flow *flow = &clustering->flow;
    size_t k = flow->k;
    result->vertices = graph->vertices;
    result->edges = graph->csr.total_edges;
    result->k = (int32_t)k;
    result->evidence = NAN;
    result->pairs = (int32_t)dgc_pair_count(k, pairs);
    result->labels = dgc_alloc(ctx, graph->vertices, sizeof *result->labels);
    result->sizes = dgc_alloc(ctx, k, sizeof *result->sizes);
    result->volumes = dgc_alloc(ctx, k, sizeof *result->volumes);
    result->flow = dgc_alloc(ctx, k * k, sizeof *result->flow);
    result->linkage = dgc_alloc_zero(ctx, 1, sizeof *result->linkage + k * sizeof(dgc_linkage_row));
    if (!result->labels || !result->sizes || !result->volumes || !result->flow ||
        !result->linkage) {
        return false;
    }
    for (size_t c = 0; c < k; c++) {
        result->sizes[c] = (uint64_t)flow->sizes[c];
        result->volumes[c] = graph->csr.unit * flow->volumes[c];
    }
    for (size_t cell = 0; cell < k * k; cell++) {
        result->flow[cell] = graph->csr.unit * flow->between[cell];
    }
    return dgc_export_labels(ctx, graph, clustering, result->labels) &&
           list_meta_graph(ctx, family, is_numbered, flow, result) &&
           dgc_score_flow(ctx, &graph->csr, flow, pairs, &result->scores);
}

bool dgc_linkage_of(dgc_context *ctx, const dgc_result *result, dgc_linkage_row *rows) {
    dgc_kept_linkage *kept = result->linkage;
    size_t k = (size_t)result->k;
    if (k > 1 && kept->is_found) {
        memcpy(rows, kept->rows, (k - 1) * sizeof *rows);
        return true;
    }
    bool ok = dgc_find_linkage(ctx, result->flow, k, rows);
    if (ok && k > 1 && !atomic_exchange(&kept->is_claimed, true)) {
        memcpy(kept->rows, rows, (k - 1) * sizeof *rows);
        kept->is_found = true;
    }
    return ok;
}

void dgc_forget_trust(dgc_result *result) {
    dgc_memberships_release(&result->memberships);
    dgc_free(result->meta_shares);
    result->meta_shares = NULL;
    result->supported_k = 0;
    result->evidence = NAN;
}
