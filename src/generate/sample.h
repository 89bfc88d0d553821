/* Draws the edges of a blueprint. */
#ifndef DGC_GENERATE_SAMPLE_H
#define DGC_GENERATE_SAMPLE_H

#include "generate/blueprint.h"

typedef struct dgc_sample {
    size_t count;
    uint32_t *sources;
    uint32_t *targets;
} dgc_sample;

/* Draws the edges into the pool, and sets the cluster of each of the plan's vertices. */
bool dgc_sample_edges(dgc_pool *pool, const dgc_blueprint *plan, int32_t *labels,
                      dgc_sample *sample);

#endif
