/* A graph: its edges, and what ties the rows back to the user's vertices. */
#ifndef DGC_GRAPH_GRAPH_H
#define DGC_GRAPH_GRAPH_H

#include "digraphclust/graph.h"
#include "graph/csr.h"

struct dgc_graph {
    dgc_csr csr;
    uint32_t vertices;       /* with or without an edge */
    uint32_t *vertex_of_row; /* rising, for all ranks' rows; NULL if every vertex has an edge */
    double seconds;          /* taken to read and build it */
};

static inline uint32_t dgc_vertex_of_row(const dgc_graph *graph, size_t row) {
    return graph->vertex_of_row ? graph->vertex_of_row[row] : (uint32_t)row;
}

#endif
