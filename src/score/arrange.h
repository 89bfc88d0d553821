/* Places k clusters on the k vertices of a pattern graph, so that its edges collect the most gain.
 * This is a quadratic assignment, solved exactly up to k = 8 and by local search beyond, in
 * a bounded number of steps. */
#ifndef DGC_SCORE_ARRANGE_H
#define DGC_SCORE_ARRANGE_H

#include "graph/flow.h"

typedef struct dgc_arrangement {
    size_t k;
    const bool *pattern; /* [a * k + b]: there is an edge from place a to place b */
    const double *gains; /* [i * k + j]: what an edge from cluster i to cluster j is worth */
} dgc_arrangement;

/* Sets at[a] to the cluster at place a. */
bool dgc_arrange(dgc_context *ctx, const dgc_arrangement *problem, dgc_label *at);

#endif
