/* The Bethe estimate of the log-likelihood with the labels summed out (Yedidia, Freeman and Weiss
 * 2005). It is exact on a tree. It is taken as a function of the beliefs, which is stationary where
 * they have converged, so their rounding and their last small changes hardly move it. */
#ifndef DGC_REFINE_BETHE_H
#define DGC_REFINE_BETHE_H

#include "refine/messages.h"

/* The network's tables and the model's sums must be up to date. Overwrites per_out and per_in. */
bool dgc_bethe_likelihood(dgc_context *ctx, const dgc_network *network,
                          const dgc_block_model *model, double *likelihood);

#endif
