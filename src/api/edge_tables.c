/* Graphs from tables in memory. */
#include "api/options.h"
#include "io/arrow/read_arrow.h"
#include "io/table/given_table.h"

dgc_status dgc_graph_from_arrow(struct ArrowArrayStream *stream, const dgc_graph_options *options,
                                dgc_graph **graph, dgc_error *error) {
    dgc_context ctx = dgc_open_with_graph_options(&options);
    dgc_graph *made = NULL;
    bool is_open = stream && stream->release;
    bool ok = dgc_require(&ctx, graph, "graph") &&
              (is_open || dgc_fail(&ctx, DGC_ERROR_ARGUMENT, "the stream is NULL or released")) &&
              dgc_check_graph_options(&ctx, options) && (made = dgc_graph_new(&ctx)) &&
              dgc_read_arrow(&ctx, stream, options, made);
    if (is_open) {
        stream->release(stream);
    }
    if (!ok) {
        dgc_graph_delete(made);
    }
    if (graph) {
        *graph = ok ? made : NULL;
    }
    return dgc_context_close(&ctx, error);
}

static void find_columns(dgc_context *ctx, const dgc_graph_options *options,
                         const dgc_given_table *given, dgc_edge_columns *columns) {
    dgc_input text = dgc_input_without_text(ctx, DGC_GIVEN_TABLE_NAME, NULL);
    dgc_row_rules rules;
    if (dgc_choose_given_columns(&(dgc_reader){.ctx = ctx, .options = options, .text = &text},
                                 given, &rules)) {
        *columns = (dgc_edge_columns){.source = rules.source,
                                      .target = rules.target,
                                      .weight = rules.weight,
                                      .kind = rules.kind,
                                      .named = dgc_given_header_names_ends(given)};
    }
}

dgc_status dgc_find_edge_columns(size_t width, const char *const *headings, size_t rows,
                                 const char *const *cells, const dgc_graph_options *options,
                                 dgc_edge_columns *columns, dgc_error *error) {
    const size_t enough_rows = 512;
    dgc_context ctx = dgc_open_with_graph_options(&options);
    size_t first = headings ? width : 0;
    rows = rows < enough_rows ? rows : enough_rows;
    dgc_given_table given = {NULL, width, rows + (headings != NULL), headings != NULL};
    if (dgc_require(&ctx, columns, "columns") && (rows == 0 || dgc_require(&ctx, cells, "cells")) &&
        dgc_check_graph_options(&ctx, options) &&
        (width >= 2 || dgc_fail(&ctx, DGC_ERROR_INPUT,
                                "an edge table needs a column of sources and one of targets")) &&
        (given.fields = dgc_alloc(&ctx, width, given.rows * sizeof *given.fields))) {
        for (size_t i = 0; i < given.rows * width; i++) {
            given.fields[i] = dgc_field_of(i < first ? headings[i] : cells[i - first]);
        }
        find_columns(&ctx, options, &given, columns);
    }
    dgc_free(given.fields);
    return dgc_context_close(&ctx, error);
}
