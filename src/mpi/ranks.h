/* Collective operations that survive the failure of one rank.
 *
 * Each begins with dgc_agree_on_failure. A rank that fails just returns, up to dgc_ranks_leave,
 * whose own agreement matches the one that the other ranks are waiting in. All ranks then have its
 * error, and none makes another collective call. So anything that can fail must come before the
 * agreement, and never between it and the communication.
 */
#ifndef DGC_MPI_RANKS_H
#define DGC_MPI_RANKS_H

#include "base/team.h"

#include <mpi.h>

typedef struct dgc_ranks {
    dgc_team team;
    MPI_Comm comm;        /* a duplicate, so that no message meets one of the caller's */
    MPI_Comm solver_comm; /* another, for PARPACK */
    bool failed;          /* the ranks have agreed that one of them failed */
    size_t max_bytes;     /* in one message, since MPI counts in ints */
    uint64_t *lengths;    /* these three are for gathers, with one entry for each rank */
    int *counts;
    int *displacements;
    MPI_Request *requests; /* two for each rank */
    char *outbox;          /* for exchanges */
    size_t outbox_bytes;
} dgc_ranks;

/* The team is the first member of dgc_ranks, so the context's pointer leads to both. */
static inline dgc_ranks *dgc_ranks_of(const dgc_context *ctx) {
    return (dgc_ranks *)ctx->team;
}

/* Returns false on every rank, with the lowest failed rank's error, if any has failed. */
bool dgc_agree_on_failure(dgc_context *ctx);

/* Takes the code of an MPI call, which matters only if the error handler lets it return. */
bool dgc_mpi_ok(dgc_context *ctx, int code);

/* Both send from rank 0: the first to every rank, and the second to rank `to` alone. */
bool dgc_broadcast(dgc_context *ctx, void *bytes, size_t size);
bool dgc_send_from_root(dgc_context *ctx, int to, const void *from, void *into, size_t size);

/* The team's `reduce` and `gather`. */
bool dgc_ranks_reduce(dgc_context *ctx, double *values, size_t count, dgc_reduction reduction);
bool dgc_ranks_gather(dgc_context *ctx, const void *mine, size_t bytes, void *all);

#endif
