/* F as it looks when each edge is held out of its two ends' beliefs. The messages along an edge are
 * those beliefs. Clusters that were drawn round noise have no net flow by this count. */
#ifndef DGC_REFINE_HELD_OUT_H
#define DGC_REFINE_HELD_OUT_H

#include "refine/posterior.h"

/* Sets `flow`, k by k, in the factors' weights. */
bool dgc_measure_held_out_flow(const dgc_posterior *posterior, double *flow);

#endif
