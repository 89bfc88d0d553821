/* Single-vertex moves on the objective, made in rounds so that threads and ranks can share them:
 * propose against a frozen F, move a batch of the best, measure again, and retry with a smaller
 * batch if the cost went up. */
#ifndef DGC_REFINE_MOVES_H
#define DGC_REFINE_MOVES_H

#include "score/goal.h"

/* Fills the empty clusters, and brings each up to the least share as far as the degrees allow, with
 * the vertices that cost least. Sets `cost`. */
bool dgc_enforce_min_volume(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                            dgc_clustering *clustering, dgc_cost *cost);

/* Lowers `cost`, which is the clustering's, until no move does or the gains have died down. */
bool dgc_improve_by_moves(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                          dgc_clustering *clustering, dgc_cost *cost);

#endif
