/* What a run or a scoring found, in the user's vertices and weights. */
#ifndef DGC_METHOD_RESULT_H
#define DGC_METHOD_RESULT_H

#include "digraphclust/cluster.h"
#include "digraphclust/hierarchy.h"
#include "digraphclust/trust.h"
#include "graph/flow.h"
#include "graph/graph.h"
#include "method/history.h"
#include "method/memberships.h"

/* See report/figure_data.h. */
typedef struct dgc_figure_data dgc_figure_data;

/* See dgc_linkage_of. */
typedef struct dgc_kept_linkage dgc_kept_linkage;

struct dgc_result {
    size_t vertices;
    uint64_t edges;
    int32_t k;
    int32_t *labels;
    uint64_t *sizes;
    double *volumes;
    double *flow;
    dgc_meta_edge *meta_graph;
    size_t meta_edge_count;
    dgc_scores scores;
    int32_t pairs; /* in the imbalance */
    dgc_kept_linkage *linkage;

    /* See method/trust.h. */
    double evidence;
    int32_t supported_k;
    dgc_memberships memberships;
    dgc_meta_edge_share *meta_shares; /* for each meta-edge */

    /* The rest is set only by a run. */
    bool clustered;
    bool stopped;
    dgc_method method;
    dgc_objective objective; /* never DGC_OBJECTIVE_DEFAULT */
    double objective_value;  /* as searched on: with ties and a fitted meta-graph charged */
    dgc_degrees degrees;
    dgc_meta_shape meta_shape;
    uint64_t seed;
    int threads;
    dgc_history history;
    dgc_k_trial *k_trials;
    size_t k_trial_count;
    bool structure_found; /* under DGC_K_AUTO: some k beat k = 1 */
    double stability;
    double *recurrence;
    float *embedding;
    size_t embedding_columns;
    double read_seconds;
    double phase_seconds[DGC_PHASE_COUNT];
    double run_seconds;                 /* all of dgc_cluster, the phases included */
    const dgc_figure_data *figure_data; /* only of a run on MPI */
    dgc_pool figure_pool;
};

/* Sets the rows' labels from a label a vertex. Fails, calling them `what`, unless each vertex that
 * has an edge has one below the clustering's k. Also measures the flow. */
bool dgc_import_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                       const char *what, dgc_clustering *clustering);

/* The reverse: every rank gets a label for each vertex. */
bool dgc_export_labels(dgc_context *ctx, const dgc_graph *graph, const dgc_clustering *clustering,
                       int32_t *labels);

/* Fills the first group of fields from a clustering. `is_numbered` says that its numbers follow the
 * family's meta-graph.
 * Free the result with dgc_result_free whether or not this succeeds. */
bool dgc_describe_clustering(dgc_context *ctx, const dgc_graph *graph,
                             const dgc_clustering *clustering, const dgc_meta *family,
                             bool is_numbered, int32_t pairs, dgc_result *result);

/* Sets its k - 1 rows. Several outputs need them and many runs write none of those, so the first
 * caller finds them and the result keeps them. Threads may call it at once. */
bool dgc_linkage_of(dgc_context *ctx, const dgc_result *result, dgc_linkage_row *rows);

/* Frees the second group of fields, as for a run that was stopped. */
void dgc_forget_trust(dgc_result *result);

#endif
