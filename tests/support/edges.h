/* Seeded lists of edges, and graphs as text to compare. */
#ifndef DGC_TESTS_EDGES_H
#define DGC_TESTS_EDGES_H

#include "digraphclust/graph.h"

typedef struct edge_arrays {
    size_t vertices;
    size_t count;
    uint32_t *sources;
    uint32_t *targets;
    double *weights; /* or NULL */
} edge_arrays;

/* With hubs, loops, repeats, two-way pairs and vertices that have no edge. */
edge_arrays draw_edges(uint64_t seed, size_t vertices, size_t count, bool weighted);
void free_edges(edge_arrays edges);

/* `options` may be NULL. */
dgc_graph *graph_of_edges(edge_arrays edges, const dgc_graph_options *options);

/* A small graph as "a>b b>c:2.5 d": each edge with any weight but 1, then each vertex that has
 * none. The text holds until the next call. */
const char *spell_graph(const dgc_graph *graph);

/* The same names, and the same bits in the CSR. */
void assert_same_graph(const dgc_graph *a, const dgc_graph *b);

#endif
