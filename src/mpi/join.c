#include "mpi/join.h"

#include "base/memory.h"
#include "mpi/halo.h"
#include "mpi/node.h"
#include "mpi/solver.h"

static bool is_usable(MPI_Comm comm) {
    int started = 0;
    int ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started && !ended && comm != MPI_COMM_NULL;
}

bool dgc_ranks_join(dgc_context *ctx, MPI_Comm comm, int threads, dgc_ranks *ranks) {
    *ranks = (dgc_ranks){
        .team = {.reduce = dgc_ranks_reduce,
                 .exchange = dgc_halo_exchange,
                 .exchange_part = dgc_halo_exchange_part,
                 .gather = dgc_ranks_gather},
        .comm = MPI_COMM_NULL,
        .solver_comm = MPI_COMM_NULL,
        .max_bytes = 1 << 30,
    };
    ctx->team = &ranks->team;
    if (!is_usable(comm)) {
        ranks->failed = true;
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT, "MPI is not running, or the communicator is null");
    }
    if (!dgc_mpi_ok(ctx, MPI_Comm_dup(comm, &ranks->comm)) ||
        !dgc_mpi_ok(ctx, MPI_Comm_rank(ranks->comm, &ranks->team.rank)) ||
        !dgc_mpi_ok(ctx, MPI_Comm_size(ranks->comm, &ranks->team.size)) || !dgc_parpack_join(ctx) ||
        !dgc_share_node(ctx, threads)) {
        return false;
    }
    size_t size = (size_t)ranks->team.size;
    ranks->lengths = dgc_alloc(ctx, size, sizeof *ranks->lengths);
    ranks->counts = dgc_alloc(ctx, size, sizeof *ranks->counts);
    ranks->displacements = dgc_alloc(ctx, size, sizeof *ranks->displacements);
    ranks->requests = dgc_alloc(ctx, 2 * size, sizeof(MPI_Request));
    return ctx->error.status == DGC_OK;
}

bool dgc_ranks_leave(dgc_context *ctx, dgc_ranks *ranks) {
    bool ok = dgc_agree_on_failure(ctx);
    dgc_parpack_leave(ranks);
    if (ranks->comm != MPI_COMM_NULL) {
        MPI_Comm_free(&ranks->comm);
    }
    dgc_free(ranks->lengths);
    dgc_free(ranks->counts);
    dgc_free(ranks->displacements);
    dgc_free((void *)ranks->requests);
    dgc_free(ranks->outbox);
    ctx->team = NULL;
    return ok;
}
