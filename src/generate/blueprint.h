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
    DGC_DRAW_EDGES
};

typedef struct dgc_blueprint {
    uint32_t k;
    uint32_t vertices;
    uint32_t *starts;     /* each cluster's first position, then the number of vertices */
    uint8_t *links;       /* k by k, of dgc_link */
    double *propensities; /* for each position; NULL if all are 1 */
    double p;
    double eta;
    double expected_edges;
    dgc_random random;
} dgc_blueprint;

/* The model has passed dgc_check_model. The plan's arrays go in the pool. */
bool dgc_make_blueprint(dgc_pool *pool, const dgc_model *model, dgc_blueprint *plan);

static inline dgc_link dgc_link_between(const dgc_blueprint *plan, size_t from, size_t to) {
    return (dgc_link)plan->links[from * plan->k + to];
}

static inline double dgc_propensity_at(const dgc_blueprint *plan, size_t position) {
    return plan->propensities ? plan->propensities[position] : 1.0;
}

#endif
