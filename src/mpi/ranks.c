#include "mpi/ranks.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

bool dgc_mpi_ok(dgc_context *ctx, int code) {
    if (code == MPI_SUCCESS) {
        return true;
    }
    char reason[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(code, reason, &length);
    dgc_ranks_of(ctx)->failed = true;
    dgc_recover(ctx);
    return dgc_fail(ctx, DGC_ERROR_IO, "MPI failed: %s", reason);
}

static void adopt_error(dgc_context *ctx, int from) {
    dgc_error error = ctx->error;
    if (dgc_mpi_ok(ctx, MPI_Bcast(&error, sizeof error, MPI_BYTE, from, dgc_ranks_of(ctx)->comm))) {
        size_t length = strlen(error.message);
        if (from > 0) {
            (void)snprintf(error.message + length, sizeof error.message - length, " (on rank %d)",
                           from);
        }
        ctx->error = error;
    }
}

/* A stop is no failure: the ranks agreed on it, and go on together to gather the labels. */
bool dgc_agree_on_failure(dgc_context *ctx) {
    dgc_ranks *ranks = dgc_ranks_of(ctx);
    bool failed = ctx->error.status != DGC_OK && ctx->error.status != DGC_STOPPED;
    int first = failed ? ranks->team.rank : INT_MAX;
    if (ranks->failed ||
        !dgc_mpi_ok(ctx, MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, ranks->comm))) {
        return false;
    }
    if (first != INT_MAX) {
        ranks->failed = true;
        adopt_error(ctx, first);
    }
    return first == INT_MAX;
}

static int next_piece(const dgc_ranks *ranks, size_t left) {
    return (int)(left < ranks->max_bytes ? left : ranks->max_bytes);
}

bool dgc_ranks_reduce(dgc_context *ctx, double *values, size_t count, dgc_reduction reduction) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    MPI_Op operation = reduction == DGC_REDUCE_SUM ? MPI_SUM : MPI_MAX;
    bool ok = dgc_agree_on_failure(ctx);
    for (size_t done = 0; ok && done < count; done += ranks->max_bytes) {
        ok = dgc_mpi_ok(ctx,
                        MPI_Allreduce(MPI_IN_PLACE, values + done, next_piece(ranks, count - done),
                                      MPI_DOUBLE, operation, ranks->comm));
    }
    return ok;
}

static bool broadcast_from(dgc_context *ctx, int root, char *bytes, size_t size) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    bool ok = true;
    for (size_t done = 0; ok && done < size; done += ranks->max_bytes) {
        ok = dgc_mpi_ok(ctx, MPI_Bcast(bytes + done, next_piece(ranks, size - done), MPI_BYTE, root,
                                       ranks->comm));
    }
    return ok;
}

bool dgc_broadcast(dgc_context *ctx, void *bytes, size_t size) {
    return dgc_agree_on_failure(ctx) && broadcast_from(ctx, 0, bytes, size);
}

bool dgc_send_from_root(dgc_context *ctx, int to, const void *from, void *into, size_t size) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    int rank = ranks->team.rank;
    bool ok = dgc_agree_on_failure(ctx);
    if (ok && rank == 0 && to == 0) {
        memcpy(into, from, size);
        return true;
    }
    for (size_t done = 0; ok && done < size; done += ranks->max_bytes) {
        int piece = next_piece(ranks, size - done);
        if (rank == 0) {
            ok = dgc_mpi_ok(
                ctx, MPI_Send((const char *)from + done, piece, MPI_BYTE, to, 0, ranks->comm));
        } else if (rank == to) {
            ok = dgc_mpi_ok(ctx, MPI_Recv((char *)into + done, piece, MPI_BYTE, 0, 0, ranks->comm,
                                          MPI_STATUS_IGNORE));
        }
    }
    return ok;
}

static bool gather_by_broadcasts(dgc_context *ctx, const void *mine, char *all) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    bool ok = true;
    for (int rank = 0; ok && rank < ranks->team.size; all += ranks->lengths[rank++]) {
        if (rank == ranks->team.rank && ranks->lengths[rank] > 0) {
            memcpy(all, mine, ranks->lengths[rank]);
        }
        ok = broadcast_from(ctx, rank, all, ranks->lengths[rank]);
    }
    return ok;
}

bool dgc_ranks_gather(dgc_context *ctx, const void *mine, size_t bytes, void *all) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    uint64_t length = bytes;
    if (!dgc_agree_on_failure(ctx) ||
        !dgc_mpi_ok(ctx, MPI_Allgather(&length, 1, MPI_UINT64_T, ranks->lengths, 1, MPI_UINT64_T,
                                       ranks->comm))) {
        return false;
    }
    uint64_t total = 0;
    for (int rank = 0; rank < ranks->team.size; total += ranks->lengths[rank++]) {
        if (total + ranks->lengths[rank] > ranks->max_bytes) {
            return gather_by_broadcasts(ctx, mine, all);
        }
        ranks->counts[rank] = (int)ranks->lengths[rank];
        ranks->displacements[rank] = (int)total;
    }
    return dgc_mpi_ok(ctx, MPI_Allgatherv(mine, (int)bytes, MPI_BYTE, all, ranks->counts,
                                          ranks->displacements, MPI_BYTE, ranks->comm));
}
