/* Writes tables with a row for each vertex or for each edge. */
#ifndef DGC_IO_TABLE_WRITE_TABLE_H
#define DGC_IO_TABLE_WRITE_TABLE_H

#include "graph/graph.h"
#include "io/stream/output.h"

/* How many rows a writer handles before it asks whether to stop: some milliseconds' work. */
#define DGC_ROWS_A_POLL (1 << 14)

bool dgc_write_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                      const char *path);
bool dgc_write_embedding(dgc_context *ctx, const dgc_graph *graph, const float *embedding,
                         size_t columns, const char *path);

typedef struct dgc_membership {
    int32_t cluster;
    double confidence;
    int32_t runner_up;
    double runner_up_probability;
} dgc_membership;

typedef dgc_membership dgc_membership_source(const void *data, size_t vertex);

bool dgc_write_memberships(dgc_context *ctx, const dgc_graph *graph, dgc_membership_source *source,
                           const void *data, const char *path);

/* A comma for a .csv file, else a tab. */
char dgc_separator_for(const char *path);

/* Writes the edges of `graph`, with the names that `named` gives their ends. */
bool dgc_write_edge_rows(dgc_context *ctx, const dgc_graph *graph, const dgc_graph *named,
                         char separator, dgc_output *out);

#endif
