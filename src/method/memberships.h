/* Each vertex's probabilities for the clusters, as a result keeps them. */
#ifndef DGC_METHOD_MEMBERSHIPS_H
#define DGC_METHOD_MEMBERSHIPS_H

#include "graph/graph.h"
#include "refine/beliefs.h"

enum {
    DGC_KEPT_BELIEFS = 8
};

typedef struct dgc_kept_belief {
    dgc_label cluster;
    uint16_t probability; /* in parts of UINT16_MAX */
} dgc_kept_belief;

/* Clusters that the evidence does not tell apart form a group. A vertex's probability for the group
 * is its own, and the group's clusters share that evenly. */
typedef struct dgc_memberships {
    size_t k;
    size_t kept;
    dgc_kept_belief *beliefs; /* `kept` for each vertex, the likeliest; all 0 if it has no edge */
    dgc_label *groups;        /* for each cluster */
    double *members;          /* for each group, its clusters */
    double *confidence;       /* for each vertex */
    double expected_error;
} dgc_memberships;

/* Gives every rank the beliefs of all vertices. Each cluster is a group of its own at first. */
bool dgc_keep_beliefs(dgc_context *ctx, const dgc_graph *graph, const dgc_beliefs *beliefs,
                      dgc_memberships *memberships);

/* Once the groups are set, sets the rest. `pins` is NULL or, like `labels`, has one a vertex. */
bool dgc_finish_memberships(dgc_context *ctx, size_t vertices, const int32_t *labels,
                            const int32_t *pins, dgc_memberships *memberships);

/* Sets k probabilities for a vertex with this label. */
void dgc_membership_probabilities(const dgc_memberships *memberships, size_t vertex, size_t label,
                                  double *probabilities);

void dgc_memberships_release(dgc_memberships *memberships);

#endif
