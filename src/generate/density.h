/* Converts between the edge probabilities and the expected numbers of edges. */
#ifndef DGC_GENERATE_DENSITY_H
#define DGC_GENERATE_DENSITY_H

#include "generate/blueprint.h"

/* Sets the plan's p, p_between and expected_edges from the model's p or edges, and its `inside`.
 * The plan has its propensities. */
bool dgc_solve_density(dgc_context *ctx, const dgc_model *model, dgc_blueprint *plan);

#endif
