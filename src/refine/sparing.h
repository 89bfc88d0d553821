/* Merges are planned against the mean charge for a cluster. Among many, a small one pays far less
 * than that: its cells are few, and communities may share one rate between them. So the plan is
 * checked against the charge as it would be after each merge. */
#ifndef DGC_REFINE_SPARING_H
#define DGC_REFINE_SPARING_H

#include "refine/merge.h"

/* Takes out of the plan those merges, beyond the first `least`, by which even hard labels would
 * lose evidence. The others keep their order. It takes O(k) a merge, after one pass over F. */
bool dgc_spare_paying_clusters(dgc_context *ctx, const dgc_block_model *model, size_t least,
                               dgc_merge *merges, size_t *count);

#endif
