/* Refuses a run that would not fit in memory, before it starts. */
#ifndef DGC_API_ESTIMATE_H
#define DGC_API_ESTIMATE_H

#include "method/run.h"

/* For a run that has just been opened. All ranks call it. */
bool dgc_check_run_fits(const dgc_run *run, const dgc_graph *graph, const dgc_settings *settings);

#endif
