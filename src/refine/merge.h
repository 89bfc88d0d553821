/* Plans merges greedily, of the clusters whose union loses the least likelihood. Among a few
 * clusters they are chosen one at a time, and among many in rounds, as in Peixoto (2014). */
#ifndef DGC_REFINE_MERGE_H
#define DGC_REFINE_MERGE_H

#include "model/block_model.h"

typedef struct dgc_merge {
    dgc_label kept; /* the lower of the two */
    dgc_label absorbed;
    double loss;         /* in nats */
    double label_saving; /* in writing down hard labels, after the merges before it in its plan */
} dgc_merge;

typedef struct dgc_merge_request {
    size_t least; /* merges */
    size_t most;
    double most_cost; /* of one beyond the least */
    /* The model is of hard labels. Those overstate how two halves of one cluster differ, by up to
     * what it takes to write them down, so a merge costs that much less than it loses. */
    bool of_labels;
} dgc_merge_request;

/* Each round takes a few passes over the nonzeros of F. */
bool dgc_plan_cheap_merges(dgc_context *ctx, const dgc_block_model *model,
                           dgc_merge_request request, dgc_merge *merges, size_t *count);

/* Lists the first `count` merges. */
bool dgc_plan_merges(dgc_context *ctx, const dgc_block_model *model, size_t count,
                     dgc_merge *merges);

/* The merge of the last cluster that loses least. */
bool dgc_plan_absorption(dgc_context *ctx, const dgc_block_model *model, dgc_merge *merge);

/* Sets the number that each of k clusters has after those merges. */
void dgc_number_after_merges(size_t k, const dgc_merge *merges, size_t count, dgc_label *new_label);

#endif
