/* How far the labels of other seeds agree with a run's. */
#ifndef DGC_API_STABILITY_H
#define DGC_API_STABILITY_H

#include "method/plan.h"
#include "method/result.h"

/* One run, for its labels. */
typedef dgc_result *dgc_runner(dgc_context *ctx, const dgc_graph *graph,
                               const dgc_settings *settings, const dgc_plan *plan);

/* Runs the settings' other seeds, in silence, and sets the result's stability and recurrence. */
bool dgc_measure_stability(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                           const dgc_plan *plan, dgc_runner *runner, dgc_result *result);

#endif
