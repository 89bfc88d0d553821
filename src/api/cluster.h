/* The body of dgc_cluster, shared with dgc_mpi_cluster, whose context spans several ranks. */
#ifndef DGC_API_CLUSTER_H
#define DGC_API_CLUSTER_H

#include "method/plan.h"

/* The context that the settings ask for. */
dgc_context dgc_context_for(const dgc_settings *settings);

/* Returns the result, even if the run was stopped (the context then holds DGC_STOPPED). Returns
 * NULL after any other failure. */
dgc_result *dgc_cluster_by_plan(dgc_context *ctx, const dgc_graph *graph,
                                const dgc_settings *settings, const dgc_plan *plan);

#endif
