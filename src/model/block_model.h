/* The block model's rates: an edge u -> v is expected to weigh d(u) d(v) B[c(u)][c(v)]. */
#ifndef DGC_MODEL_BLOCK_MODEL_H
#define DGC_MODEL_BLOCK_MODEL_H

#include "score/scores.h"

/* Sets log B, k by k, at mean edge weight 1. Under DGC_META_ANY each entry has its own rate and
 * `senses` (see dgc_choose_senses) is not read. Otherwise a pair whose net flow does not follow a
 * meta-edge has one rate both ways, so the model gains nothing from that flow; and unless the
 * family is DGC_META_ACYCLIC, all pairs with no meta-edge share a single rate. */
void dgc_fit_rates(const dgc_flow *flow, double weight_scale, dgc_meta_shape shape,
                   const int8_t *senses, double *log_rates);

#endif
