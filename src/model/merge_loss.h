/* What the block model's likelihood loses if two clusters become one, judged from the expected F
 * and degrees alone. It ranks merges; the evidence then says whether one was right. */
#ifndef DGC_MODEL_MERGE_LOSS_H
#define DGC_MODEL_MERGE_LOSS_H

#include "model/block_model.h"
#include "model/pairings.h"

/* In nats. The pair is numbered as in `sums`, whose `sent` and `received` are F's own margins. */
double dgc_merge_loss(const dgc_block_model *model, const dgc_degree_sums *sums,
                      const dgc_pairing *pair);

#endif
