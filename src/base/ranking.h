/* Ranks many numbers in linear time. */
#ifndef DGC_BASE_RANKING_H
#define DGC_BASE_RANKING_H

#include "base/memory.h"

/* The places of the values, from the largest down. Equal values keep their order. There are fewer
 * than 2^32, and none is NaN. NULL if the pool fails. */
const uint32_t *dgc_rank_falling(dgc_pool *pool, const double *values, size_t count);

#endif
