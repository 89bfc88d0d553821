/* The error, ARI and NMI of one labelling against another. */
#ifndef DGC_SCORE_AGREEMENT_H
#define DGC_SCORE_AGREEMENT_H

#include "base/context.h"
#include "digraphclust/result.h"

/* Labels are any numbers from 0; a vertex that is negative in either array is skipped. */
bool dgc_measure_agreement(dgc_context *ctx, size_t count, const int32_t *labels,
                           const int32_t *truth, dgc_agreement *agreement);

#endif
