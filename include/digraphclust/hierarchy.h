/* The hierarchy of a clustering: the order in which its clusters would merge, and its coarser
 * levels. It is a function of the flow matrix, and is worked out at each call. */
#ifndef DIGRAPHCLUST_HIERARCHY_H
#define DIGRAPHCLUST_HIERARCHY_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A row of SciPy's linkage matrix. The clusters are the nodes 0 to k-1, and row i makes the node
 * k + i from two earlier ones. */
typedef struct dgc_linkage_row {
    double left;
    double right;
    double height; /* the share of the structure that is lost so far: it rises from 0 to 1 */
    double count;  /* the clusters under the new node */
} dgc_linkage_row;

/* Sets k - 1 rows. Clusters merge early if they send to and receive from the same clusters, or each
 * other. Empty ones merge first. */
DGC_API dgc_status dgc_result_linkage(const dgc_result *result, dgc_linkage_row *rows,
                                      dgc_error *error);

/* Cuts the linkage at `k` groups, from 1 to the number of clusters that have an edge, and sets each
 * vertex's group. The groups are numbered from sources to sinks, unless no cluster is merged.
 * dgc_score makes a result of them. */
DGC_API dgc_status dgc_result_coarsen(const dgc_result *result, int32_t k, int32_t *groups,
                                      dgc_error *error);

/* The same for labels as dgc_score takes them, without the cost of scoring those. `groups` may be
 * the array `labels`. */
DGC_API dgc_status dgc_coarsen(const dgc_graph *graph, const int32_t *labels, int32_t k,
                               int32_t *groups, dgc_error *error);

#ifdef __cplusplus
}
#endif

#endif
