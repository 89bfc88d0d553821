/* The team of base/team.h on an MPI communicator, for the length of one public call.
 *
 * Each of its calls begins with a roll call, which asks whether any rank has failed. A rank that
 * fails just returns, and answers the next roll call from dgc_ranks_leave. All ranks then have its
 * error, and none makes another collective call. So whatever can fail comes before the roll call.
 */
#ifndef DGC_MPI_RANKS_H
#define DGC_MPI_RANKS_H

#include "base/team.h"

#include <mpi.h>

typedef struct dgc_ranks {
    dgc_team team;
    MPI_Comm comm;     /* a duplicate, so that no message meets one of the caller's */
    bool disbanded;    /* a roll call has found a failure */
    size_t most_bytes; /* in one message, since MPI counts in ints */
    uint64_t *lengths; /* these are for gathers, with an entry a rank */
    int *counts;
    int *places;
    MPI_Request *requests; /* two a rank */
    char *outbox;          /* for exchanges */
    size_t outbox_bytes;
} dgc_ranks;

/* The context holds its team as a constant table, but the ranks around it change. */
static inline dgc_ranks *dgc_ranks_of(const dgc_context *ctx) {
    return (dgc_ranks *)ctx->team;
}

bool dgc_roll_call(dgc_context *ctx);

/* Takes the code of an MPI call, which matters only if the error handler lets it return. */
bool dgc_mpi_ok(dgc_context *ctx, int code);

/* Each has its own roll call. The second moves bytes from rank 0 to rank `to` alone. */
bool dgc_broadcast(dgc_context *ctx, void *bytes, size_t size);
bool dgc_hand_over(dgc_context *ctx, int to, const void *from, void *into, size_t size);

/* The team's `reduce` and `gather`. */
bool dgc_ranks_reduce(dgc_context *ctx, double *values, size_t count, dgc_reduction reduction);
bool dgc_ranks_gather(dgc_context *ctx, const void *mine, size_t bytes, void *all);

#endif
