/* A sweep of belief propagation, stage by stage. */
#ifndef DGC_REFINE_SWEEP_H
#define DGC_REFINE_SWEEP_H

#include "refine/stage.h"

/* Updates the beliefs and fields on every rank, and what the model's clusters send and receive. If
 * it `learns`, it also sets the model's flow. `job` is for the first stage. Sets `moved` to the
 * mean probability that changed cluster. */
bool dgc_sweep_rows(dgc_context *ctx, dgc_sweep job, dgc_block_model *model, bool learns,
                    double *moved);

#endif
