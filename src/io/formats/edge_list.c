/* Graphs out, as edge lists, Matrix Market or .dgc. */
#include "io/dgc/binary.h"
#include "io/lexical/chars.h"
#include "io/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    ROWS_A_POLL = 1 << 14
};

static bool is_called(const dgc_graph *graph, size_t vertex, const char *name) {
    return graph->names.text && strcmp(dgc_names_at(&graph->names, vertex, NULL).text, name) == 0;
}

static void write_ends(dgc_output *out, const dgc_graph *graph, size_t source, size_t target,
                       char separator) {
    /* Without quotes, this edge would be taken for the header again. */
    if (is_called(graph, source, "source") && is_called(graph, target, "target")) {
        dgc_output_text(out, "\"source\"");
    } else {
        dgc_write_name(out, graph, source, separator);
    }
    dgc_output_write(out, &separator, 1);
    dgc_write_name(out, graph, target, separator);
}

/* `named` has the names to write, and `graph` the edges. */
static bool write_edges(dgc_context *ctx, const dgc_graph *graph, const dgc_graph *named,
                        char separator, dgc_output *out) {
    const dgc_csr *csr = &graph->csr;
    bool ok = true;
    for (size_t row = 0; ok && row < csr->rows; row++) {
        for (uint64_t e = dgc_out_begin(csr, row); ok && e < dgc_in_begin(csr, row); e++) {
            write_ends(out, named, dgc_vertex_of_row(graph, row),
                       dgc_vertex_of_row(graph, csr->neighbours[e]), separator);
            if (graph->info.weighted) {
                dgc_output_write(out, &separator, 1);
                dgc_output_double(out, csr->unit * dgc_weight_at(csr, e));
            }
            ok = dgc_output_write(out, "\n", 1);
        }
        ok = ok && (row % ROWS_A_POLL != 0 || dgc_keep_going(ctx));
    }
    return ok;
}

/* Under a header, no name can be taken for anything else. Integers need none. */
static bool write_edge_list(dgc_context *ctx, const dgc_graph *graph, char separator,
                            dgc_output *out) {
    if (graph->info.isolated > 0) {
        dgc_tell(ctx, DGC_NOTE, "an edge list leaves out the vertices with no edge (%" PRIu64 ")",
                 graph->info.isolated);
    }
    if (separator == ',' || graph->names.text) {
        dgc_output_format(out, "source%ctarget", separator);
        dgc_output_write(out, &separator, graph->info.weighted);
        dgc_output_text(out, graph->info.weighted ? "weight\n" : "\n");
    }
    return write_edges(ctx, graph, graph, separator, out);
}

static bool write_matrix_market(dgc_context *ctx, const dgc_graph *graph, dgc_output *out) {
    const dgc_graph numbered = {.names = {.first = 1}};
    if (graph->names.text || graph->names.numbers || graph->names.first != 1) {
        dgc_tell(ctx, DGC_NOTE,
                 "Matrix Market has no names, so the vertices are numbered from 1 in their order");
    }
    return dgc_output_format(out,
                             "%%%%MatrixMarket matrix coordinate %s general\n%" PRIu32 " %" PRIu32
                             " %" PRIu64 "\n",
                             graph->info.weighted ? "real" : "pattern", graph->vertices,
                             graph->vertices, graph->csr.total_edges) &&
           write_edges(ctx, graph, &numbered, ' ', out);
}

static bool write_binary(dgc_context *ctx, const dgc_graph *graph, dgc_output *out) {
    dgc_binary_writer *writer = dgc_binary_start(ctx, out);
    bool ok = writer && dgc_binary_add_rows(writer, &graph->csr, graph->vertex_of_row) &&
              dgc_binary_end(writer, graph);
    dgc_binary_writer_free(writer);
    return ok;
}

static bool write_as(dgc_context *ctx, const dgc_graph *graph, const char *path, dgc_format format,
                     dgc_output *out) {
    switch (format) {
    case DGC_FORMAT_DGC:
        return write_binary(ctx, graph, out);
    case DGC_FORMAT_MATRIX_MARKET:
        return write_matrix_market(ctx, graph, out);
    case DGC_FORMAT_GRAPHML:
        return dgc_write_graphml(ctx, graph, out);
    default:
        return write_edge_list(ctx, graph, dgc_separator_for(path), out);
    }
}

bool dgc_write_graph(dgc_context *ctx, const dgc_graph *graph, const char *path,
                     dgc_format format) {
    dgc_output *out = dgc_output_open(ctx, path);
    return dgc_output_close(out, out && write_as(ctx, graph, path, format, out));
}
