/* A sweep's update of some rows, where each has a shortlist. */
#ifndef DGC_REFINE_SHORTLIST_SWEEP_H
#define DGC_REFINE_SHORTLIST_SWEEP_H

#include "refine/stage.h"

/* For a block of a stage's rounds. The job is a dgc_sweep. */
dgc_task *dgc_shortlist_sweep_task(void);

size_t dgc_shortlist_sweep_bytes(size_t k);

#endif
