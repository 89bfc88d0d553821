/* From a run that has ended to its result. */
#ifndef DGC_METHOD_CONCLUDE_H
#define DGC_METHOD_CONCLUDE_H

#include "method/result.h"
#include "method/run.h"

/* Sets the result's embedding to that of the best clustering. It costs a solve. */
bool dgc_export_embedding(dgc_run *run, const dgc_graph *graph, dgc_result *result);

/* Numbers the best clustering, describes it, warns of very uneven sizes, and hands the history
 * over. A run that was stopped before it had any clustering gets a random one. */
bool dgc_conclude(dgc_run *run, const dgc_graph *graph, const int32_t *pinned_labels,
                  dgc_result *result);

/* Adds what the block model makes of those labels, and warns if it does not support them. It costs
 * some sweeps, and can be stopped. */
bool dgc_conclude_trust(dgc_run *run, const dgc_graph *graph, const int32_t *pinned_labels,
                        dgc_result *result);

#endif
