/* Graphs from arrays, and what a graph tells about itself. */
#include "graph/graph.h"
#include "api/options.h"
#include "base/memory.h"
#include "graph/build.h"
#include "graph/name_table.h"
#include "io/lexical/chars.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool is_valid_edge(dgc_span span, size_t e, size_t vertices, bool refuse_negative) {
    double weight = span.weights ? span.weights[e] : 1;
    return span.sources[e] < vertices && span.targets[e] < vertices && isfinite(weight) &&
           !(refuse_negative && weight < 0);
}

static bool check_edges(dgc_context *ctx, dgc_span span, size_t edges, size_t vertices,
                        bool refuse_negative) {
    size_t bad = edges;
#pragma omp parallel for reduction(min : bad) num_threads(dgc_threads_for(ctx, edges))
    for (size_t e = 0; e < edges; e++) {
        if (!is_valid_edge(span, e, vertices, refuse_negative) && e < bad) {
            bad = e;
        }
    }
    if (bad == edges) {
        return true;
    }
    if (!span.weights || span.sources[bad] >= vertices || span.targets[bad] >= vertices) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "edge %zu goes from %" PRIu32 " to %" PRIu32
                        ", but the graph has %zu vertices, numbered from 0",
                        bad, span.sources[bad], span.targets[bad], vertices);
    }
    return dgc_fail(
        ctx, DGC_ERROR_INPUT, "edge %zu has the weight %g, which is %s", bad, span.weights[bad],
        isfinite(span.weights[bad])
            ? "negative; set `negative = DGC_NEGATIVE_DROP` or `negative = DGC_NEGATIVE_FLIP`"
            : "not a finite number");
}

/* Copies and checks the names, and indexes them in `table`, where a name's id is its position. */
static bool copy_names(dgc_context *ctx, size_t count, const char *const *texts, dgc_names *names,
                       dgc_name_table *table) {
    uint32_t bad = DGC_NO_ID;
    if (!dgc_names_copy(ctx, count, texts, names) ||
        !dgc_name_table_index(ctx, table, names, count, &bad)) {
        return false;
    }
    for (size_t v = 0; v < count; v++) {
        dgc_name name = dgc_names_at(names, v, NULL);
        if (v == bad || dgc_utf8_fault(name.text, name.length) < name.length) {
            const char *fault = v != bad                     ? "is not UTF-8"
                                : name.length == 0           ? "is empty"
                                : name.length > DGC_MAX_NAME ? "is longer than 65535 bytes"
                                                             : "belongs to an earlier vertex too";
            return dgc_fail(ctx, DGC_ERROR_INPUT, "the name of vertex %zu, %s, %s", v,
                            dgc_show(name.text, name.length).text, fault);
        }
    }
    return true;
}

static bool name_vertices(dgc_context *ctx, dgc_graph *graph, const char *const *names) {
    dgc_name_table table = {0};
    bool ok = !names || copy_names(ctx, graph->vertices, names, &graph->names, &table);
    dgc_name_table_release(&table);
    return ok;
}

static bool check_vertex_count(dgc_context *ctx, size_t vertices) {
    return vertices <= DGC_MAX_VERTICES ||
           dgc_fail(ctx, DGC_ERROR_INPUT, "%zu vertices are more than the limit of %d", vertices,
                    DGC_MAX_VERTICES);
}

/* A weight of 0 means no edge even where weights are ignored. If there is one, this makes an array
 * of 0 and 1 for the caller to free. */
static bool mark_zeros(dgc_context *ctx, const double *weights, size_t edges, double **marks) {
    size_t first = 0;
    while (first < edges && weights[first] != 0) {
        first++;
    }
    *marks = first < edges ? dgc_alloc(ctx, edges, sizeof **marks) : NULL;
    for (size_t e = 0; *marks && e < edges; e++) {
        (*marks)[e] = weights[e] != 0;
    }
    return first == edges || *marks;
}

dgc_status dgc_graph_from_named_edges(size_t vertices, const char *const *names, size_t edges,
                                      const uint32_t *sources, const uint32_t *targets,
                                      const double *weights, const dgc_graph_options *options,
                                      dgc_graph **graph, dgc_error *error) {
    dgc_context ctx = dgc_open_with_graph_options(&options);
    double *marks = NULL;
    bool has_marks =
        !weights || dgc_reads_weights(options) || mark_zeros(&ctx, weights, edges, &marks);
    dgc_span span = {sources, targets, dgc_reads_weights(options) ? weights : marks};
    dgc_edge_list list = {&span, edges, edges, .weighted = span.weights != NULL};
    dgc_graph *made = NULL;
    bool ok = has_marks && dgc_require(&ctx, graph, "graph") &&
              dgc_check_graph_options(&ctx, options) &&
              (edges == 0 ||
               (dgc_require(&ctx, sources, "sources") && dgc_require(&ctx, targets, "targets"))) &&
              check_vertex_count(&ctx, vertices) &&
              check_edges(&ctx, span, edges, vertices, options->negative == DGC_NEGATIVE_REFUSE) &&
              (made = dgc_graph_new(&ctx));
    if (ok) {
        made->vertices = made->csr.rows = (uint32_t)vertices;
        made->info.listed = edges;
        ok = name_vertices(&ctx, made, names) &&
             dgc_build_rows(&ctx, &list, options, &made->csr, &made->info) &&
             dgc_graph_settle(&ctx, made, options);
    }
    dgc_free(marks);
    if (!ok) {
        dgc_graph_delete(made);
    }
    if (graph) {
        *graph = ok ? made : NULL;
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_graph_from_edges(size_t vertices, size_t edges, const uint32_t *sources,
                                const uint32_t *targets, const double *weights,
                                const dgc_graph_options *options, dgc_graph **graph,
                                dgc_error *error) {
    return dgc_graph_from_named_edges(vertices, NULL, edges, sources, targets, weights, options,
                                      graph, error);
}

dgc_status dgc_order_names(size_t count, const char *const *names, uint32_t *order,
                           dgc_error *error) {
    dgc_context ctx = dgc_context_open(0, NULL);
    dgc_name_table table = {0};
    dgc_names given = {0};
    dgc_names sorted = {0};
    uint32_t *places = NULL;
    if (count > 0 && dgc_require(&ctx, names, "names") && dgc_require(&ctx, order, "order") &&
        check_vertex_count(&ctx, count) && copy_names(&ctx, count, names, &given, &table) &&
        (places = dgc_alloc(&ctx, count, sizeof *places)) &&
        dgc_name_table_sort(&ctx, &table, &sorted, places)) {
        for (uint32_t i = 0; i < count; i++) {
            order[places[i]] = i;
        }
    }
    dgc_free(places);
    dgc_names_release(&sorted);
    dgc_names_release(&given);
    dgc_name_table_release(&table);
    return dgc_context_close(&ctx, error);
}

void dgc_graph_free(dgc_graph *graph) {
    dgc_graph_delete(graph);
}

size_t dgc_graph_vertices(const dgc_graph *graph) {
    return graph->vertices;
}

uint64_t dgc_graph_edges(const dgc_graph *graph) {
    return graph->csr.total_edges;
}

double dgc_graph_weight(const dgc_graph *graph) {
    return graph->info.weight;
}

const dgc_graph_info *dgc_graph_describe(const dgc_graph *graph) {
    return &graph->info;
}

const char *dgc_graph_vertex_name(const dgc_graph *graph, size_t vertex, dgc_name_buffer *buffer) {
    return vertex < graph->vertices ? dgc_names_at(&graph->names, vertex, buffer).text : NULL;
}

const char *dgc_graph_vertex_title(const dgc_graph *graph, size_t vertex) {
    if (!graph->titles.text || vertex >= graph->vertices) {
        return NULL;
    }
    dgc_name title = dgc_names_at(&graph->titles, vertex, NULL);
    return title.length > 0 ? title.text : NULL;
}

void dgc_graph_copy_edges(const dgc_graph *graph, uint32_t *sources, uint32_t *targets,
                          double *weights) {
    const dgc_csr *csr = &graph->csr;
    size_t at = 0;
    for (size_t row = 0; !csr->halo && row < csr->rows; row++) {
        for (uint64_t e = dgc_out_begin(csr, row); e < dgc_in_begin(csr, row); e++, at++) {
            if (sources) {
                sources[at] = dgc_vertex_of_row(graph, row);
            }
            if (targets) {
                targets[at] = dgc_vertex_of_row(graph, csr->neighbours[e]);
            }
            if (weights) {
                weights[at] = csr->unit * dgc_weight_at(csr, e);
            }
        }
    }
}
