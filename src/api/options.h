/* Checks on the arguments of the calls that make, read and write graphs and tables. */
#ifndef DGC_API_OPTIONS_H
#define DGC_API_OPTIONS_H

#include "base/context.h"
#include "digraphclust/graph.h"

/* Fails with DGC_ERROR_ARGUMENT if the argument called `name` is NULL. */
static inline bool dgc_require(dgc_context *ctx, const void *argument, const char *name) {
    if (!argument) {
        dgc_fail(ctx, DGC_ERROR_ARGUMENT, "the argument `%s` must not be NULL", name);
    }
    return argument != NULL;
}

/* Fails with DGC_ERROR_ARGUMENT if the graph is only one MPI rank's part of a graph. */
bool dgc_require_whole(dgc_context *ctx, const dgc_graph *graph);

/* Points NULL options at the defaults, and opens a context with their threads and monitor. */
dgc_context dgc_open_with_graph_options(const dgc_graph_options **options);

bool dgc_check_graph_options(dgc_context *ctx, const dgc_graph_options *options);
bool dgc_check_text_options(dgc_context *ctx, const dgc_text_options *options);

#endif
