/* The flow matrix in the terms that reports use. Every share is from 0 to 1, whatever the weights.
 */
#ifndef DGC_REPORT_FLOWS_H
#define DGC_REPORT_FLOWS_H

#include "report/view.h"

/* A meta-edge. */
typedef struct dgc_arrow {
    int32_t from;
    int32_t to;
    double weight;   /* that follows it */
    double share;    /* of the weight between its clusters */
    double strength; /* its weight over the heaviest arrow's */
    double low;      /* the interval for its share, or NaN */
    double high;
} dgc_arrow;

/* Whether the flow may as well go the other way. */
static inline bool dgc_is_doubtful(const dgc_arrow *arrow) {
    return arrow->low <= 0.5;
}

typedef struct dgc_flows {
    dgc_arrow *arrows; /* the heaviest first */
    size_t count;
    double *volume_shares;
    const int32_t *among; /* the clusters to show, in order, or NULL for all */
    size_t among_count;
    double threshold; /* an arrow shows if its share is greater */
} dgc_flows;

bool dgc_find_flows(const dgc_view *view, dgc_flows *flows);

/* Keeps the `clusters` of most volume, and the heaviest `arrows` between them. */
bool dgc_narrow_flows(const dgc_view *view, size_t clusters, size_t arrows, dgc_flows *flows);

/* Its weight less the weight against it, on the scale of `strength`. */
double dgc_net_strength(const dgc_arrow *arrow);

/* A copy of the heaviest `*count` arrows, or all if there are fewer, in order of their clusters. */
dgc_arrow *dgc_list_arrows(const dgc_view *view, const dgc_flows *flows, size_t *count);

/* The `*count` clusters of most volume, or all if there are fewer, in order of their numbers. */
int32_t *dgc_list_clusters(const dgc_view *view, const dgc_flows *flows, size_t *count);

#endif
