/* dgc_cluster for a caller with a context of its own, such as one that has a team. */
#ifndef DGC_API_CLUSTER_H
#define DGC_API_CLUSTER_H

#include "method/plan.h"

/* The context that the settings ask for. */
dgc_context dgc_context_for(const dgc_settings *settings);

/* Returns the result, also with DGC_STOPPED in the context; NULL after any other failure. */
dgc_result *dgc_cluster_by_plan(dgc_context *ctx, const dgc_graph *graph,
                                const dgc_settings *settings, const dgc_plan *plan);

#endif
