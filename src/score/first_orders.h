/* Good orders of the clusters to start an arrangement from. Each takes time in k squared. */
#ifndef DGC_SCORE_FIRST_ORDERS_H
#define DGC_SCORE_FIRST_ORDERS_H

#include "graph/flow.h"

/* For a path or a cycle: joins chains by the heaviest gains, as the greedy tour of a travelling
 * salesman does. `gains` is k by k, and at[a] becomes the cluster at place a. */
bool dgc_order_as_chain(dgc_context *ctx, const double *gains, size_t k, dgc_label *at);

/* For layers: each time takes the cluster that is most nearly a source among those left, after
 * Eades, Lin and Smyth (1993). If the net gains have no cycle, all of them run forward. */
bool dgc_order_from_sources(dgc_context *ctx, const double *gains, size_t k, dgc_label *at);

#endif
