/* From p to the expected number of edges, and back. */
#ifndef DGC_GENERATE_DENSITY_H
#define DGC_GENERATE_DENSITY_H

#include "generate/blueprint.h"

/* Sets the plan's expected_edges. Unless `edges` is 0, it first sets p so as to expect so many. */
bool dgc_settle_density(dgc_context *ctx, uint64_t edges, dgc_blueprint *plan);

#endif
