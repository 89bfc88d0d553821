/* A result for labels that the caller gives. */
#ifndef DGC_API_SCORE_H
#define DGC_API_SCORE_H

#include "method/result.h"

/* NULL on failure. Without trust, the result has only the functions of its flow matrix. */
dgc_result *dgc_score_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                             int32_t pairs, bool with_trust);

#endif
