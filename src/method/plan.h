/* The settings of one run on one graph, with every default decided. */
#ifndef DGC_METHOD_PLAN_H
#define DGC_METHOD_PLAN_H

#include "graph/graph.h"
#include "score/goal.h"

/* Parts of the refined method that the ablation benchmark leaves out in turn. */
typedef enum dgc_stage {
    DGC_STAGE_SPECTRAL_START = 1 << 0,
    DGC_STAGE_RANDOM_STARTS = 1 << 1,
    DGC_STAGE_TIGHT_SOLVES = 1 << 2,
    DGC_STAGE_SPECTRAL_STEP = 1 << 3,
    DGC_STAGE_SPLIT_MERGE = 1 << 4,
    DGC_STAGE_MOVES = 1 << 5,
    DGC_STAGE_EXTRA_CLUSTERS = 1 << 6,
    DGC_STAGE_TEMPERING = 1 << 7
} dgc_stage;

typedef struct dgc_plan {
    dgc_method method;
    size_t k; /* the most to try, if `choose_k` */
    bool choose_k;
    size_t least_k;
    dgc_degrees degrees; /* DGC_DEGREES_AUTO only where there is a choice to make */
    dgc_goal goal;
    uint64_t seed;
    int32_t iterations;
    int32_t patience; /* so many iterations without a gain end the run; 0 is never */
    int32_t restarts;
    bool follows_doubt; /* the candidates' beliefs say how many restarts there are to be */
    bool may_tighten;   /* and whether to solve again, at a tighter tolerance */
    int32_t kmeans_starts;
    int32_t root;
    double tolerance;
    double tight_tolerance; /* at which an eigenvalue just outside the noise is told from it */
    bool keeps_numbers;     /* the caller's labels number the clusters, and not the meta-graph */
    unsigned skipped_stages;
} dgc_plan;

/* `settings` have passed dgc_settings_check. Fails if they do not suit the graph. */
bool dgc_make_plan(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                   dgc_plan *plan);

#endif
