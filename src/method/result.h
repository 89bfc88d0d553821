/* What a run or a scoring found, in the user's vertices and weights. */
#ifndef DGC_METHOD_RESULT_H
#define DGC_METHOD_RESULT_H

#include "base/context.h"
#include "digraphclust/cluster.h"

/* The start, then each iteration. It owns the records' eigenvalues. */
typedef struct dgc_history {
    dgc_iteration *records;
    int32_t count; /* 0 for labels that were only scored */
    int32_t best;
} dgc_history;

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

    /* The rest is set only by a run. */
    bool clustered;
    bool stopped;
    dgc_method method;
    dgc_objective objective; /* never DGC_OBJECTIVE_DEFAULT */
    double objective_value;  /* as searched on: with ties and a fitted meta-graph charged */
    dgc_meta_shape meta_shape;
    uint64_t seed;
    int threads;
    dgc_history history;
    dgc_k_trial *k_trials;
    size_t k_trial_count;
    bool structure_found; /* under DGC_K_AUTO: some k beat k = 1 */
    float *embedding;
    size_t embedding_columns;
    double read_seconds;
    double phase_seconds[DGC_PHASE_COUNT];
    double run_seconds; /* all of dgc_cluster, the phases included */
};

#endif
