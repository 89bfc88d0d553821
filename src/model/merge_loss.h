/* What the block model's likelihood loses if two clusters become one, judged from the expected F
 * and degrees alone. It ranks merges; the evidence then says whether one was right. */
#ifndef DGC_MODEL_MERGE_LOSS_H
#define DGC_MODEL_MERGE_LOSS_H

#include "model/block_model.h"

/* In nats, and in O(k). */
double dgc_merge_loss(const dgc_block_model *model, size_t a, size_t b);

/* The loss is lower by this much for the links of a and b with a third cluster. */
double dgc_merge_saving(const dgc_block_model *model, size_t a, size_t b, size_t third);

#endif
