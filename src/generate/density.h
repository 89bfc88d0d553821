/* Converts between the edge probability p and the expected number of edges. */
#ifndef DGC_GENERATE_DENSITY_H
#define DGC_GENERATE_DENSITY_H

#include "generate/blueprint.h"

/* Sets the plan's expected_edges. If `edges` is not 0, it first solves for the p that gives that
 * many. */
bool dgc_solve_density(dgc_context *ctx, uint64_t edges, dgc_blueprint *plan);

#endif
