/* Checks the parameters of a dgc_model. */
#ifndef DGC_GENERATE_MODEL_H
#define DGC_GENERATE_MODEL_H

#include "base/context.h"
#include "digraphclust/generate.h"

bool dgc_check_model(dgc_context *ctx, const dgc_model *model);

#endif
