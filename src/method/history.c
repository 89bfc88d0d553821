#include "method/history.h"

#include "base/memory.h"

#include <string.h>

/* The array is full whenever the count is a power of two. */
static bool make_room(dgc_context *ctx, dgc_history *history) {
    size_t count = (size_t)history->count;
    if ((count & (count - 1)) != 0) {
        return true;
    }
    dgc_iteration *records = dgc_resize(ctx, history->records, 2 * count + 1, sizeof *records);
    history->records = records ? records : history->records;
    return records != NULL;
}

bool dgc_history_add(dgc_context *ctx, dgc_history *history, const dgc_iteration *record) {
    double *eigenvalues = NULL;
    if (!make_room(ctx, history) ||
        !(eigenvalues = dgc_alloc(ctx, record->eigenvalue_count, sizeof *eigenvalues))) {
        return false;
    }
    if (record->eigenvalue_count > 0) {
        memcpy(eigenvalues, record->eigenvalues, record->eigenvalue_count * sizeof *eigenvalues);
    }
    history->records[history->count] = *record;
    history->records[history->count++].eigenvalues = eigenvalues;
    return true;
}

void dgc_history_release(dgc_history *history) {
    for (int32_t t = 0; t < history->count; t++) {
        dgc_free((void *)history->records[t].eigenvalues);
    }
    dgc_free(history->records);
    *history = (dgc_history){0};
}
