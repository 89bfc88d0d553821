/* The graph that the block model sees. Its likelihood counts a weight as so many independent edges,
 * so under heavy-tailed weights a few edges would decide everything. */
#ifndef DGC_MODEL_TEMPER_H
#define DGC_MODEL_TEMPER_H

#include "base/memory.h"
#include "graph/csr.h"

typedef struct dgc_tempered {
    dgc_csr csr;       /* shares the graph's structure; never to be released */
    int roots;         /* how often the square root of each weight was taken */
    double dispersion; /* the mean square of the weights, at mean 1 */
} dgc_tempered;

/* If the weights' standard deviation is above their mean, takes square roots of them until it is
 * well below. The new weights, if any, live in `pool`. */
bool dgc_temper_weights(dgc_pool *pool, const dgc_csr *csr, dgc_tempered *tempered);

#endif
