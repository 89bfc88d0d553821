/* The caller's labels to start from may number their clusters in any way, such as from 1. */
#ifndef DGC_API_INITIAL_LABELS_H
#define DGC_API_INITIAL_LABELS_H

#include "base/memory.h"
#include "graph/graph.h"

/* If the labels put the vertices that have an edge in exactly k clusters, returns them numbered
 * from 0 in the same order. Any others, and NULL, come back as they are, for the run to judge. */
const int32_t *dgc_number_from_zero(dgc_pool *pool, const dgc_graph *graph, const int32_t *labels,
                                    size_t k);

#endif
