/* The team: the MPI ranks that share one graph, each owning a range of its rows.
 *
 * Every sum over vertices and every read of a neighbour's value goes through these calls, which
 * all ranks make in the same order. In a single process they do nothing. A call fails on every
 * rank once any rank has failed, so a rank that fails just returns. */
#ifndef DGC_BASE_TEAM_H
#define DGC_BASE_TEAM_H

#include "base/context.h"

/* Which rows a rank sends to which others, and which copies ("ghosts") it gets back. */
typedef struct dgc_halo dgc_halo;

typedef enum dgc_reduction {
    DGC_REDUCE_SUM,
    DGC_REDUCE_MAX
} dgc_reduction;

enum {
    DGC_ROW_PARTS = 8
};

/* The rows of all ranks are cut into runs of 2^run_bits, which belong to the parts in turn. */
typedef struct dgc_row_part {
    unsigned run_bits;
    unsigned index;
} dgc_row_part;

struct dgc_team {
    int rank;
    int size;
    int node; /* the lowest rank that shares this one's memory */
    bool (*reduce)(dgc_context *ctx, double *values, size_t count, dgc_reduction reduction);
    bool (*exchange)(dgc_context *ctx, const dgc_halo *halo, void *values, size_t row_bytes);
    bool (*exchange_part)(dgc_context *ctx, const dgc_halo *halo, dgc_row_part part, void *values,
                          size_t row_bytes);
    bool (*gather)(dgc_context *ctx, const void *mine, size_t bytes, void *all);
    /* These two take a dgc_arnoldi, and communicate only on its `channel`, which is this one. */
    void (*arnoldi_step)(void *run);
    void (*arnoldi_finish)(void *run);
    int solver_channel;
    bool any_thread_communicates;
};

int dgc_team_rank(const dgc_context *ctx);
int dgc_team_size(const dgc_context *ctx);

/* Whether no rank has failed. */
bool dgc_team_is_sound(dgc_context *ctx);

/* In place, entry by entry; every rank gets the same bits. */
bool dgc_team_sum(dgc_context *ctx, double *values, size_t count);
bool dgc_team_max(dgc_context *ctx, double *values, size_t count);

/* `values` has `row_bytes` for each owned row and then for each ghost; this fills the ghosts'. */
bool dgc_team_exchange(dgc_context *ctx, const dgc_halo *halo, void *values, size_t row_bytes);

/* The same for the ghosts in one part. */
bool dgc_team_exchange_part(dgc_context *ctx, const dgc_halo *halo, dgc_row_part part, void *values,
                            size_t row_bytes);

/* Gives every rank all ranks' bytes, in rank order. The ranks' lengths may differ. */
bool dgc_team_gather(dgc_context *ctx, const void *mine, size_t bytes, void *all);

/* Fails with DGC_STOPPED, on every rank alike, once any rank's monitor asks to stop or the deadline
 * has passed. Call it only outside parallel regions. */
bool dgc_keep_going(dgc_context *ctx);

#endif
