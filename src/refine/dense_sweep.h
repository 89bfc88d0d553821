/* A sweep's update of some rows, where each weighs every cluster. */
#ifndef DGC_REFINE_DENSE_SWEEP_H
#define DGC_REFINE_DENSE_SWEEP_H

#include "refine/stage.h"

/* For a block of a stage's rounds. The job is a dgc_sweep. */
dgc_task *dgc_dense_sweep_task(void);

size_t dgc_dense_sweep_bytes(void);

#endif
