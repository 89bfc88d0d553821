/* Labels, memberships, texts and meta-graphs from and to files. */
#include "api/options.h"
#include "digraphclust/trust.h"
#include "io/lexical/chars.h"
#include "io/lexical/number.h"
#include "io/read.h"
#include "io/table/vertex_table.h"
#include "io/table/write_table.h"
#include "method/result.h"

#include <math.h>

static dgc_context open_with(const dgc_table_options **options) {
    static const dgc_table_options defaults;
    *options = *options ? *options : &defaults;
    return dgc_context_open(1, &(*options)->monitor);
}

static bool check_call(dgc_context *ctx, const dgc_graph *graph, const char *path,
                       const void *values, const char *name) {
    return dgc_require(ctx, graph, "graph") && dgc_require(ctx, path, "path") &&
           dgc_require(ctx, values, name);
}

/* Reads a name as a cluster number. Returns DGC_NO_CLUSTER unless it is a plain decimal below
 * DGC_MAX_CLUSTERS. */
static int32_t cluster_named(const dgc_names *names, size_t index) {
    dgc_name_buffer buffer;
    dgc_name name = dgc_names_at(names, index, &buffer);
    uint64_t number = 0;
    return dgc_parse_count(name.text, name.length, &number) && number < DGC_MAX_CLUSTERS &&
                   (name.length == 1 || name.text[0] != '0')
               ? (int32_t)number
               : DGC_NO_CLUSTER;
}

/* Keeps the file's labels if all are cluster numbers, and otherwise numbers them in sorted order.
 */
static void fill_labels(const dgc_column *column, size_t vertices, int32_t *labels) {
    int32_t clusters[DGC_MAX_CLUSTERS];
    bool keep_numbers = column->count <= DGC_MAX_CLUSTERS;
    for (size_t rank = 0; keep_numbers && rank < column->count; rank++) {
        clusters[rank] = cluster_named(&column->values, rank);
        keep_numbers = clusters[rank] != DGC_NO_CLUSTER;
    }
    for (size_t v = 0; v < vertices; v++) {
        uint32_t rank = column->ranks[v];
        labels[v] = rank >= column->count ? DGC_NO_CLUSTER
                    : keep_numbers        ? clusters[rank]
                                          : (int32_t)rank;
    }
}

dgc_status dgc_labels_read(const dgc_graph *graph, const char *path,
                           const dgc_table_options *options, int32_t *labels, dgc_error *error) {
    dgc_context ctx = open_with(&options);
    dgc_column column = {0};
    if (check_call(&ctx, graph, path, labels, "labels") &&
        dgc_check_text_options(&ctx, &options->text) &&
        dgc_read_column(&ctx, graph, path, options, true, &column)) {
        fill_labels(&column, graph->vertices, labels);
    }
    dgc_column_release(&column);
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_labels_write(const dgc_graph *graph, const int32_t *labels, const char *path,
                            dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (check_call(&ctx, graph, path, labels, "labels")) {
        dgc_write_labels(&ctx, graph, labels, path);
    }
    return dgc_context_close(&ctx, error);
}

static dgc_membership membership_of(const void *result, size_t vertex) {
    const double *confidence = dgc_result_confidence(result);
    dgc_membership row = {.cluster = dgc_result_labels(result)[vertex],
                          .confidence = confidence ? confidence[vertex] : NAN};
    row.runner_up = dgc_result_runner_up(result, vertex, &row.runner_up_probability);
    return row;
}

dgc_status dgc_memberships_write(const dgc_graph *graph, const dgc_result *result, const char *path,
                                 dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (check_call(&ctx, graph, path, result, "result")) {
        if (result->vertices == graph->vertices && result->edges == dgc_graph_edges(graph)) {
            dgc_write_memberships(&ctx, graph, membership_of, result, path);
        } else {
            dgc_fail(&ctx, DGC_ERROR_ARGUMENT, "the result is of another graph");
        }
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_embedding_write(const dgc_graph *graph, const float *embedding, size_t columns,
                               const char *path, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (check_call(&ctx, graph, path, embedding, "embedding")) {
        dgc_write_embedding(&ctx, graph, embedding, columns, path);
    }
    return dgc_context_close(&ctx, error);
}

/* Returns one allocation, which holds a pointer for each vertex and then the texts. */
static const char **copy_texts(dgc_context *ctx, const dgc_column *column, size_t vertices) {
    const dgc_names *values = &column->values;
    size_t bytes =
        values->text ? values->starts[column->count] : column->count * sizeof(dgc_name_buffer);
    const char **texts = dgc_alloc(ctx, vertices * sizeof *texts + bytes, 1);
    if (!texts) {
        return NULL;
    }
    dgc_names copy = *values;
    dgc_name_buffer *buffers = (dgc_name_buffer *)(texts + vertices);
    if (values->text) {
        copy.text = memcpy(buffers, values->text, bytes);
    }
    for (size_t v = 0; v < vertices; v++) {
        uint32_t rank = column->ranks[v];
        texts[v] = rank == DGC_NO_ID
                       ? NULL
                       : dgc_names_at(&copy, rank, values->text ? NULL : &buffers[rank]).text;
    }
    return texts;
}

dgc_status dgc_texts_read(const dgc_graph *graph, const char *path,
                          const dgc_table_options *options, const char ***texts, dgc_error *error) {
    dgc_context ctx = open_with(&options);
    dgc_column column = {0};
    bool ok = check_call(&ctx, graph, path, (const void *)texts, "texts") &&
              dgc_check_text_options(&ctx, &options->text) &&
              dgc_read_column(&ctx, graph, path, options, false, &column);
    if (texts) {
        *texts = ok ? copy_texts(&ctx, &column, graph->vertices) : NULL;
    }
    dgc_column_release(&column);
    return dgc_context_close(&ctx, error);
}

void dgc_texts_free(const char **texts) {
    dgc_free((void *)texts);
}

static bool check_meta_graph(dgc_context *ctx, const dgc_graph *graph, const char *path) {
    for (size_t v = 0; v < graph->vertices; v++) {
        if (cluster_named(&graph->names, v) == DGC_NO_CLUSTER) {
            dgc_name_buffer buffer;
            dgc_name name = dgc_names_at(&graph->names, v, &buffer);
            return dgc_fail(ctx, DGC_ERROR_INPUT,
                            "%s: %s is not a cluster; a meta-graph joins the numbers 0 to k-1",
                            path, dgc_show(name.text, name.length).text);
        }
    }
    if (graph->info.loops > 0) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "%s: a meta-edge joins a cluster to itself; remove it", path);
    }
    return graph->csr.total_edges > 0 ||
           dgc_fail(ctx, DGC_ERROR_INPUT, "%s: the meta-graph has no edges", path);
}

static bool list_meta_edges(dgc_context *ctx, const dgc_graph *graph, dgc_meta *meta) {
    const dgc_csr *csr = &graph->csr;
    dgc_meta_edge *edges = dgc_alloc(ctx, csr->total_edges, sizeof *edges);
    if (!edges) {
        return false;
    }
    *meta = (dgc_meta){DGC_META_GIVEN, edges, csr->total_edges};
    for (size_t row = 0; row < csr->rows; row++) {
        for (uint64_t e = dgc_out_begin(csr, row); e < dgc_in_begin(csr, row); e++) {
            *edges++ = (dgc_meta_edge){
                cluster_named(&graph->names, dgc_vertex_of_row(graph, row)),
                cluster_named(&graph->names, dgc_vertex_of_row(graph, csr->neighbours[e]))};
        }
    }
    return true;
}

dgc_status dgc_meta_read(const char *path, dgc_meta *meta, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_graph *graph = NULL;
    if (dgc_require(&ctx, meta, "meta")) {
        *meta = (dgc_meta){0};
        if (dgc_require(&ctx, path, "path") && (graph = dgc_graph_new(&ctx)) &&
            dgc_read_graph(&ctx, path, &(dgc_graph_options){0}, graph) &&
            check_meta_graph(&ctx, graph, path)) {
            list_meta_edges(&ctx, graph, meta);
        }
    }
    dgc_graph_delete(graph);
    return dgc_context_close(&ctx, error);
}

void dgc_meta_free(dgc_meta *meta) {
    if (meta) {
        dgc_free((void *)meta->edges);
        *meta = (dgc_meta){0};
    }
}
