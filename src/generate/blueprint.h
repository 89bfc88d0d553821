/* The parameters of a directed stochastic block model, fixed before any edge is drawn. The model is
 * that of Martin, Rogers and Zanetti, with optional degree propensities as in Karrer and Newman
 * (2011). Here vertices are indexed by position: sorted by cluster, and within a cluster by falling
 * propensity. Their ids are shuffled only when the edges are written. */
#ifndef DGC_GENERATE_BLUEPRINT_H
#define DGC_GENERATE_BLUEPRINT_H

#include "base/memory.h"
#include "base/random.h"
#include "digraphclust/generate.h"

/* The direction of the edges between two clusters, seen from the first: there are none, a fair coin
 * directs them, or most go out or in. */
typedef enum dgc_link {
    DGC_LINK_NONE = 0,
    DGC_LINK_FAIR,
    DGC_LINK_OUT,
    DGC_LINK_IN
} dgc_link;

/* The purposes of the random streams. */
enum {
    DGC_DRAW_META,
    DGC_DRAW_PROPENSITIES,
    DGC_DRAW_IDS,
    DGC_DRAW_EDGES,
    DGC_DRAW_SIDES
};

/* A vertex's propensities to send and to receive. */
typedef struct dgc_sides {
    double out, in;
} dgc_sides;

typedef struct dgc_blueprint {
    uint32_t k;
    uint32_t vertices;
    uint32_t *starts; /* each cluster's first position, then the number of vertices */
    uint8_t *links;   /* k by k, of dgc_link */
    /* For each position; NULL if all are 1. In a lopsided model it is the larger side, so that
     * p times the propensities of two vertices is still a bound on their probability. */
    double *propensities;
    dgc_sides *lopsided; /* for each position, or NULL */
    double p;            /* inside a cluster */
    double p_between;
    double eta;
    double expected_edges;
    dgc_random random;
} dgc_blueprint;

/* Lays out the clusters, in the pool. The model has passed dgc_check_model. dgc_link_clusters,
 * dgc_draw_propensities and then dgc_solve_density complete the plan. */
bool dgc_make_blueprint(dgc_pool *pool, const dgc_model *model, dgc_blueprint *plan);

static inline dgc_link dgc_link_between(const dgc_blueprint *plan, size_t from, size_t to) {
    return (dgc_link)plan->links[from * plan->k + to];
}

/* The share of the edges between two linked clusters that go from the first to the second. */
static inline double dgc_forward_share(const dgc_blueprint *plan, size_t from, size_t to) {
    dgc_link link = dgc_link_between(plan, from, to);
    return link == DGC_LINK_FAIR ? 0.5 : link == DGC_LINK_OUT ? plan->eta : 1 - plan->eta;
}

static inline double dgc_propensity_at(const dgc_blueprint *plan, size_t position) {
    return plan->propensities ? plan->propensities[position] : 1.0;
}

#endif
