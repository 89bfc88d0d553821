/* Checks the parameters of a dgc_model. */
#ifndef DGC_GENERATE_MODEL_H
#define DGC_GENERATE_MODEL_H

#include "base/context.h"
#include "digraphclust/generate.h"

bool dgc_check_model(dgc_context *ctx, const dgc_model *model);

/* The clusters in each group. A model without groups is one group. */
static inline int32_t dgc_group_size(const dgc_model *model) {
    return model->groups > 0 ? model->k / model->groups : model->k;
}

#endif
