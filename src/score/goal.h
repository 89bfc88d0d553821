/* What a search minimises. It differs from the reported scores where those have holes: a tied pair
 * is charged, a fitted meta-graph is enforced, and each cluster keeps a minimum volume. */
#ifndef DGC_SCORE_GOAL_H
#define DGC_SCORE_GOAL_H

#include "digraphclust/cluster.h"
#include "score/scores.h"

typedef struct dgc_goal {
    dgc_objective objective;
    dgc_meta meta;
    int32_t pairs;
    double min_share;
    dgc_objective_function *custom;
    void *custom_data;
    const dgc_label
        *pins;   /* NULL, or for each row a cluster that it may not leave, or any number above */
    double unit; /* these three are the CSR's */
    double volume;
    double weight_scale;
} dgc_goal;

/* Lower is better, and the shortfall comes first. */
typedef struct dgc_cost {
    double shortfall; /* the volume that clusters lack of their least share, and more if empty */
    double value;     /* the objective, negated where that is to be maximised */
} dgc_cost;

static inline bool dgc_costs_less(dgc_cost a, dgc_cost b) {
    return a.shortfall != b.shortfall ? a.shortfall < b.shortfall : a.value < b.value;
}

static inline double dgc_least_volume(const dgc_goal *goal, const dgc_flow *flow) {
    return goal->min_share * goal->volume / (double)flow->k;
}

bool dgc_measure_cost(dgc_context *ctx, const dgc_goal *goal, const dgc_flow *flow, dgc_cost *cost);

/* Calls the custom objective. `scratch` has room for the same k, and is overwritten. */
double dgc_custom_value(const dgc_goal *goal, const dgc_flow *flow, dgc_flow *scratch);

/* How each pair of clusters is judged, in orientations[i * k + j]: 1 if its weight should go from i
 * to j, -1 if from j to i, and 0 if the pair is not in the meta-graph or, for the imbalance, not
 * among the strongest. */
bool dgc_orient_pairs(dgc_context *ctx, const dgc_goal *goal, const dgc_flow *flow,
                      int8_t *orientations);

/* The built-in objectives are sums over the pairs of clusters, and over the clusters. */
typedef struct dgc_pair {
    double forward;
    double backward;
    double from_volume;
    double to_volume;
    int orientation;
} dgc_pair;

static inline double dgc_pair_cost(const dgc_goal *goal, dgc_pair pair) {
    double both = pair.forward + pair.backward;
    if (both <= 0) {
        return 0;
    }
    if (goal->objective == DGC_OBJECTIVE_FIT) {
        return -dgc_cell_likelihood(goal->weight_scale, pair.forward, pair.from_volume,
                                    pair.to_volume) -
               dgc_cell_likelihood(goal->weight_scale, pair.backward, pair.from_volume,
                                   pair.to_volume);
    }
    if (goal->objective == DGC_OBJECTIVE_IMBALANCE) {
        return 2 * pair.orientation * (pair.backward - pair.forward) /
               (pair.from_volume + pair.to_volume);
    }
    double charged = pair.orientation > 0   ? pair.backward
                     : pair.orientation < 0 ? pair.forward
                                            : both;
    if (goal->meta.shape == DGC_META_ANY) {
        bool tied = pair.forward == pair.backward && goal->objective == DGC_OBJECTIVE_DELTA_P;
        charged = tied ? both : pair.forward < pair.backward ? pair.forward : pair.backward;
    }
    return charged / (pair.from_volume < pair.to_volume ? pair.from_volume : pair.to_volume);
}

static inline double dgc_inside_cost(const dgc_goal *goal, double inside, double volume) {
    if (goal->objective == DGC_OBJECTIVE_FIT) {
        return -dgc_cell_likelihood(goal->weight_scale, inside, volume, volume);
    }
    return goal->objective == DGC_OBJECTIVE_DELTA_P && inside > 0 ? inside / volume : 0;
}

/* The cost of two clusters as they are, or of one's inside if i = j. */
double dgc_cell_cost(const dgc_goal *goal, const dgc_flow *flow, const int8_t *orientations,
                     size_t i, size_t j);

#endif
