#include "support/edges.h"

#include "base/random.h"
#include "graph/graph.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

static uint32_t draw_vertex(dgc_random stream, uint64_t index, size_t vertices) {
    double unit = dgc_random_unit(stream, index);
    uint32_t vertex = (uint32_t)(unit * unit * unit * (double)vertices);
    return vertex % 7 == 5 ? vertex - 1 : vertex;
}

edge_arrays draw_edges(uint64_t seed, size_t vertices, size_t count, bool weighted) {
    edge_arrays edges = {vertices, count, calloc(count + 1, sizeof(uint32_t)),
                         calloc(count + 1, sizeof(uint32_t)),
                         weighted ? calloc(count + 1, sizeof(double)) : NULL};
    if (!edges.sources || !edges.targets) {
        abort();
    }
    dgc_random stream = dgc_random_seeded(seed);
    for (size_t e = 0; e < count; e++) {
        edges.sources[e] = draw_vertex(stream, 3 * e, vertices);
        edges.targets[e] = draw_vertex(stream, 3 * e + 1, vertices);
        if (edges.weights) {
            double unit = dgc_random_unit(stream, 3 * e + 2);
            edges.weights[e] = e % 2 ? floor(4 * unit) : 0.1 + 10 * unit;
        }
    }
    return edges;
}

void free_edges(edge_arrays edges) {
    free(edges.sources);
    free(edges.targets);
    free(edges.weights);
}

dgc_graph *graph_of_edges(edge_arrays edges, const dgc_graph_options *options) {
    dgc_graph *graph = NULL;
    dgc_error error;
    dgc_graph_from_edges(edges.vertices, edges.count, edges.sources, edges.targets, edges.weights,
                         options, &graph, &error);
    assert_string_equal(error.message, "");
    return graph;
}

static void spell_row(FILE *out, const dgc_graph *graph, size_t row) {
    const dgc_csr *csr = &graph->csr;
    dgc_name_buffer names[2];
    for (uint64_t e = dgc_out_begin(csr, row); e < dgc_in_begin(csr, row); e++) {
        uint32_t target = dgc_vertex_of_row(graph, csr->neighbours[e]);
        (void)fprintf(out, " %s>%s",
                      dgc_graph_vertex_name(graph, dgc_vertex_of_row(graph, row), &names[0]),
                      dgc_graph_vertex_name(graph, target, &names[1]));
        if (csr->unit * dgc_weight_at(csr, e) != 1) {
            (void)fprintf(out, ":%.10g", csr->unit * dgc_weight_at(csr, e));
        }
    }
}

const char *spell_graph(const dgc_graph *graph) {
    static char text[4096];
    memset(text, 0, sizeof text);
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    assert_non_null(out);
    for (size_t row = 0; row < graph->csr.rows; row++) {
        spell_row(out, graph, row);
    }
    for (size_t v = 0, row = 0; v < graph->vertices; v++) {
        dgc_name_buffer name;
        if (row < graph->csr.rows && dgc_vertex_of_row(graph, row) == v) {
            row++;
        } else {
            (void)fprintf(out, " %s", dgc_graph_vertex_name(graph, v, &name));
        }
    }
    assert_int_equal(fclose(out), 0);
    return text + 1;
}

static void assert_same_array(const void *a, const void *b, size_t bytes) {
    assert_int_equal(a == NULL, b == NULL);
    assert_true(!a || !b || memcmp(a, b, bytes) == 0);
}

void assert_same_graph(const dgc_graph *a, const dgc_graph *b) {
    assert_int_equal(a->vertices, b->vertices);
    assert_int_equal(a->csr.rows, b->csr.rows);
    size_t rows = a->csr.rows;
    assert_same_array(a->csr.offsets, b->csr.offsets, (2 * rows + 1) * sizeof(uint64_t));
    size_t entries = dgc_entry_count(&a->csr) + DGC_CSR_PADDING;
    assert_same_array(a->csr.neighbours, b->csr.neighbours, entries * sizeof(uint32_t));
    assert_same_array(a->csr.weights, b->csr.weights, entries * sizeof(double));
    assert_same_array(a->vertex_of_row, b->vertex_of_row, rows * sizeof(uint32_t));
    assert_true(a->csr.unit == b->csr.unit);
    for (size_t v = 0; v < a->vertices; v++) {
        dgc_name_buffer names[2];
        assert_string_equal(dgc_graph_vertex_name(a, v, &names[0]),
                            dgc_graph_vertex_name(b, v, &names[1]));
    }
}
