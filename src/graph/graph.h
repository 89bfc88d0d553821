/* A graph: its edges, and what ties the rows back to the user's vertices. */
#ifndef DGC_GRAPH_GRAPH_H
#define DGC_GRAPH_GRAPH_H

#include "digraphclust/graph.h"
#include "graph/csr.h"
#include "graph/names.h"

/* Storage for the strings of dgc_graph_info. */
typedef struct dgc_origin {
    char compression[16];
    char encoding[48];
    char layout[448];
} dgc_origin;

struct dgc_graph {
    dgc_csr csr;
    uint32_t vertices;       /* with or without an edge */
    uint32_t *vertex_of_row; /* rising, for all ranks' rows; NULL if every vertex has an edge */
    dgc_names names;
    dgc_names titles; /* optional display names; an empty string means none */
    dgc_graph_info info;
    dgc_origin origin;
};

static inline uint32_t dgc_vertex_of_row(const dgc_graph *graph, size_t row) {
    return graph->vertex_of_row ? graph->vertex_of_row[row] : (uint32_t)row;
}

/* An empty graph, to be filled. */
dgc_graph *dgc_graph_new(dgc_context *ctx);

void dgc_graph_delete(dgc_graph *graph);

/* Completes a graph whose `csr` holds raw rows (see rows.h) and whose `vertices` is set: applies
 * the options for weights and reciprocal pairs, puts the weights in units, removes the empty rows,
 * and fills in the totals. All ranks call it, with ranges that follow each other. A neighbour is
 * then a row's number among those of all ranks. */
bool dgc_graph_settle(dgc_context *ctx, dgc_graph *graph, const dgc_graph_options *options);

#endif
