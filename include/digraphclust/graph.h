/* Graphs: from arrays or from a file. A graph never changes once it is made. */
#ifndef DIGRAPHCLUST_GRAPH_H
#define DIGRAPHCLUST_GRAPH_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgc_graph dgc_graph;

/* What to do with a pair of vertices joined both ways, by weights a >= b. */
typedef enum dgc_reciprocal {
    DGC_RECIPROCAL_KEEP = 0,  /* both edges */
    DGC_RECIPROCAL_NET = 1,   /* one edge of a - b */
    DGC_RECIPROCAL_DROP = 2,  /* neither */
    DGC_RECIPROCAL_MARGIN = 3 /* one edge of (a - b) / (a + b), so a one-way edge weighs 1 */
} dgc_reciprocal;

typedef struct dgc_graph_options {
    dgc_reciprocal reciprocal;
    int32_t threads; /* 0: as many as the environment allows */
    dgc_monitor monitor;
    uint64_t reserved[16];
} dgc_graph_options;

DGC_API void dgc_graph_options_init(dgc_graph_options *options);

/* Makes a graph on the vertices 0 to vertices-1 with an edge from each sources[e] to targets[e].
 * `weights` and `options` may be NULL. Repeated edges are summed; loops and zero weights are
 * dropped. The arrays are not kept. Free the graph with dgc_graph_free. */
DGC_API dgc_status dgc_graph_from_edges(size_t vertices, size_t edges, const uint32_t *sources,
                                        const uint32_t *targets, const double *weights,
                                        const dgc_graph_options *options, dgc_graph **graph,
                                        dgc_error *error);

/* Reads a graph from a file, or from standard input if `path` is "-". `options` may be NULL. */
DGC_API dgc_status dgc_graph_read(const char *path, const dgc_graph_options *options,
                                  dgc_graph **graph, dgc_error *error);

DGC_API void dgc_graph_free(dgc_graph *graph);

/* Vertices with no edge count too. */
DGC_API size_t dgc_graph_vertices(const dgc_graph *graph);
DGC_API uint64_t dgc_graph_edges(const dgc_graph *graph);
DGC_API double dgc_graph_weight(const dgc_graph *graph);

#ifdef __cplusplus
}
#endif

#endif
