/* All that is fixed before the edges are drawn.
 *
 * Vertices stand in "places": cluster by cluster and, in a cluster, by falling propensity. */
#ifndef DGC_GENERATE_BLUEPRINT_H
#define DGC_GENERATE_BLUEPRINT_H

#include "base/memory.h"
#include "base/random.h"
#include "digraphclust/generate.h"

/* How the edges between two clusters lie, seen from the first. */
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
    uint32_t *starts;     /* each cluster's first place, then the number of vertices */
    uint8_t *links;       /* k by k, of dgc_link */
    double *propensities; /* for each place; NULL if all are 1 */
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

static inline double dgc_propensity_at(const dgc_blueprint *plan, size_t place) {
    return plan->propensities ? plan->propensities[place] : 1.0;
}

#endif
