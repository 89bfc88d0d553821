/* The propensities that make a planted graph's degrees uneven. */
#ifndef DGC_GENERATE_PROPENSITIES_H
#define DGC_GENERATE_PROPENSITIES_H

#include "generate/blueprint.h"

/* Sets the plan's `propensities` and `lopsided` in the pool, if the model asks for them. */
bool dgc_draw_propensities(dgc_pool *pool, const dgc_model *model, dgc_blueprint *plan);

#endif
