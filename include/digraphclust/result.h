/* A clustering with its scores, from dgc_cluster or dgc_score.
 *
 * Arrays belong to the result and live as long as it does. A result does not refer to its graph. */
#ifndef DIGRAPHCLUST_RESULT_H
#define DIGRAPHCLUST_RESULT_H

#include "common.h"
#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgc_result dgc_result;

/* Functions of the flow matrix F, where F[i][j] is the weight going from cluster i to j. */
typedef struct dgc_scores {
    double delta;     /* the paper's clustering value; lower is better */
    double delta_p;   /* the same, also charging edges inside a cluster */
    double fit;       /* the block model's log-likelihood at mean weight 1; higher is better */
    double imbalance; /* the mean of the strongest net flows; higher is better */
} dgc_scores;

typedef struct dgc_iteration {
    dgc_scores scores;
    const double *eigenvalues; /* of the operator solved in it, by falling magnitude */
    size_t eigenvalue_count;
    uint64_t products; /* how often the operator was applied */
} dgc_iteration;

/* One number of clusters that DGC_K_AUTO tried. k = 1 stands for "no structure". */
typedef struct dgc_k_trial {
    int32_t k;
    double
        description_length; /* in nats; lower is better. It is that of k = 1, less the evidence. */
    double evidence;
} dgc_k_trial;

/* How well two labellings agree, over the vertices that both label. */
typedef struct dgc_agreement {
    double error; /* the share misclassified under the best matching of clusters */
    double ari;   /* adjusted Rand index */
    double nmi;   /* mutual information over the mean of the two entropies */
    uint64_t compared;
} dgc_agreement;

/* Scores a labelling as it is numbered; k is the largest label plus one. `labels` has an entry a
 * vertex, and only a vertex with no edge may have DGC_NO_CLUSTER. `pairs` is the number of net
 * flows in the imbalance, and 0 means k. The evidence takes some sweeps
 * of belief propagation. Free with dgc_result_free. */
DGC_API dgc_status dgc_score(const dgc_graph *graph, const int32_t *labels, int32_t pairs,
                             dgc_result **result, dgc_error *error);

/* Compares two arrays of `count` labels, skipping the vertices that are negative in either.
 * Fails if that leaves none. */
DGC_API dgc_status dgc_compare_labels(size_t count, const int32_t *labels, const int32_t *truth,
                                      dgc_agreement *agreement, dgc_error *error);

DGC_API void dgc_result_free(dgc_result *result);

DGC_API int32_t dgc_result_k(const dgc_result *result);

/* A label a vertex. dgc_cluster leaves no cluster empty, and numbers them from the meta-graph's
 * sources to its sinks. */
DGC_API const int32_t *dgc_result_labels(const dgc_result *result);

DGC_API const dgc_scores *dgc_result_scores(const dgc_result *result);

/* The nats by which a block model of these clusters explains the graph better than no clusters do,
 * with the labels summed out and its parameters paid for. NaN if the run was stopped. */
DGC_API double dgc_result_evidence(const dgc_result *result);

/* For each cluster, its vertices and the sum of their in- and out-degrees. */
DGC_API const uint64_t *dgc_result_sizes(const dgc_result *result);
DGC_API const double *dgc_result_volumes(const dgc_result *result);

/* F, k by k, row by row. */
DGC_API const double *dgc_result_flow(const dgc_result *result);

/* The edges i -> j with F[i][j] > F[j][i] or, if the settings named a family, its best member. */
DGC_API const dgc_meta_edge *dgc_result_meta_graph(const dgc_result *result, size_t *count);

DGC_API int32_t dgc_result_iteration_count(const dgc_result *result);

/* Iteration t, counted from 1; 0 is the start. NULL if there is no such iteration. */
DGC_API const dgc_iteration *dgc_result_iteration(const dgc_result *result, int32_t t);

/* The iteration that gave the labels. */
DGC_API int32_t dgc_result_best_iteration(const dgc_result *result);

/* The trial at `index`, in order of k, or NULL past the last. Only DGC_K_AUTO makes trials. */
DGC_API const dgc_k_trial *dgc_result_k_trial(const dgc_result *result, size_t index);

/* The spectral coordinates, a row of `*columns` numbers a vertex (zeros where it has no edge).
 * Under an iterative method they come from M^S of the final clustering. NULL unless the settings
 * asked to keep them and the run was not stopped. */
DGC_API const float *dgc_result_embedding(const dgc_result *result, size_t *columns);

#ifdef __cplusplus
}
#endif

#endif
