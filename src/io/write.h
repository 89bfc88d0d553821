/* Graphs and tables out. */
#ifndef DGC_IO_WRITE_H
#define DGC_IO_WRITE_H

#include "graph/graph.h"
#include "io/stream/output.h"

/* `format` is edges, Matrix Market, GraphML or dgc. */
bool dgc_write_graph(dgc_context *ctx, const dgc_graph *graph, const char *path, dgc_format format);

bool dgc_write_graphml(dgc_context *ctx, const dgc_graph *graph, dgc_output *out);

bool dgc_write_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                      const char *path);
bool dgc_write_embedding(dgc_context *ctx, const dgc_graph *graph, const float *embedding,
                         size_t columns, const char *path);

/* A comma for a .csv file, else a tab. */
char dgc_separator_for(const char *path);

/* Writes a vertex's name as a field that reads back the same: in quotes where it must be, and in
 * CSV with a guard if a spreadsheet would take it for a formula. */
void dgc_write_name(dgc_output *out, const dgc_graph *graph, size_t vertex, char separator);

#endif
