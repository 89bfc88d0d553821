/* The ranks that run on one node. */
#ifndef DGC_MPI_NODE_H
#define DGC_MPI_NODE_H

#include "base/context.h"

/* Sets the team's `node`. Unless `threads` or the environment gives a count, also divides the
 * context's threads among the ranks that may run on the same CPUs. */
bool dgc_share_node(dgc_context *ctx, int threads);

#endif
