/* Plans merges greedily, each time of the two clusters whose union loses the least likelihood. */
#ifndef DGC_REFINE_MERGE_H
#define DGC_REFINE_MERGE_H

#include "model/block_model.h"

enum {
    DGC_MOST_CLUSTERS_TO_MERGE =
        256 /* that a search aims for; beyond it, planning takes too long */
};

typedef struct dgc_merge {
    dgc_label kept; /* the lower of the two */
    dgc_label absorbed;
    double loss; /* in nats */
} dgc_merge;

/* Lists the first `count` merges, in O(k^3). */
bool dgc_plan_merges(dgc_context *ctx, const dgc_block_model *model, size_t count,
                     dgc_merge *merges);

/* The merge of the last cluster, `last`, that loses least. */
bool dgc_plan_absorption(dgc_context *ctx, const dgc_block_model *model, size_t last,
                         dgc_merge *merge);

/* Sets the number that each of k clusters has after those merges. */
void dgc_number_after_merges(size_t k, const dgc_merge *merges, size_t count, dgc_label *new_label);

#endif
