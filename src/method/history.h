/* The record of a run: the start, then each iteration. */
#ifndef DGC_METHOD_HISTORY_H
#define DGC_METHOD_HISTORY_H

#include "base/context.h"
#include "digraphclust/result.h"

/* It owns the records' eigenvalues. */
typedef struct dgc_history {
    dgc_iteration *records;
    int32_t count; /* 0 for labels that were only scored */
    int32_t best;
} dgc_history;

/* Adds a copy of the record. */
bool dgc_history_add(dgc_context *ctx, dgc_history *history, const dgc_iteration *record);

void dgc_history_release(dgc_history *history);

#endif
