/* How far to trust a result, from dgc_cluster or dgc_score.
 *
 * All but the stability come from belief propagation, started at the result's labels. A run that
 * was stopped has none of it: the numbers are then NaN or 0, and the arrays NULL. */
#ifndef DIGRAPHCLUST_TRUST_H
#define DIGRAPHCLUST_TRUST_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* For each vertex, the block model's probability that it is in the cluster of its label. Clusters
 * that the evidence cannot tell apart share their probability evenly. NaN for a vertex with no
 * cluster. */
DGC_API const double *dgc_result_confidence(const dgc_result *result);

/* One less the mean confidence. */
DGC_API double dgc_result_expected_error(const dgc_result *result);

/* The likeliest cluster besides the vertex's own, with its probability. DGC_NO_CLUSTER and NaN if
 * there is none. */
DGC_API int32_t dgc_result_runner_up(const dgc_result *result, size_t vertex, double *probability);

/* Sets the vertex's probability for each of the k clusters, or NaN. Beyond its eight likeliest
 * clusters, what is left is shared evenly. */
DGC_API void dgc_result_probabilities(const dgc_result *result, size_t vertex,
                                      double *probabilities);

/* How many of the clusters the evidence tells apart. 1 means that the edges show no structure. */
DGC_API int32_t dgc_result_supported_k(const dgc_result *result);

/* A meta-edge, and how sure its direction is. It is in doubt unless `low` is above one half. */
typedef struct dgc_meta_edge_share {
    int32_t from;
    int32_t to;
    double weight; /* going from `from` to `to` */
    double share;  /* that weight, over the weight between the two clusters both ways */
    double low;    /* a 95% interval for the share, which allows for the clusters having been */
    double high;   /* chosen to make it large */
} dgc_meta_edge_share;

/* One for each edge of dgc_result_meta_graph, in that order. */
DGC_API const dgc_meta_edge_share *dgc_result_meta_edges(const dgc_result *result, size_t *count);

/* The mean ARI between the labels and those of the settings' `stability` other seeds, or NaN. */
DGC_API double dgc_result_stability(const dgc_result *result);

/* For each cluster, the mean over those seeds of its Jaccard index with the cluster most like it
 * (Hennig 2007). Above 0.75 it recurs, and below 0.5 it dissolves. NULL without `stability`. */
DGC_API const double *dgc_result_recurrence(const dgc_result *result);

#ifdef __cplusplus
}
#endif

#endif
