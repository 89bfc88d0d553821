/* The problem is posed as a generalised one ("G") with B = I. For a standard one, PARPACK would go
 * on after a breakdown with a vector from its hidden generator. That would differ in a resumed run,
 * and would not be zero on the rows that pad a small rank. Under "G" it asks, as ARPACK does. */
#include "mpi/solver.h"

#include "digraphclust/mpi.h"
#include "spectral/eigen/arnoldi.h"
#include "spectral/eigen/long_call.h"

#include <parpack.h>
#include <string.h>

enum {
    MODE = 6, /* in iparam */
    GENERALISED = 2,
    WANTS_B = 2 /* as ido */
};

static void step(void *arguments) {
    dgc_arnoldi *run = arguments;
    run->iparam[MODE] = GENERALISED;
    for (;;) {
        pznaupd_c(run->channel, &run->ido, "G", run->n, run->which, run->nev, run->tol, run->resid,
                  run->ncv, run->v, run->n, run->iparam, run->ipntr, run->workd, run->workl,
                  run->lworkl, run->rwork, &run->info);
        if (run->ido != WANTS_B) {
            return;
        }
        memcpy(run->workd + run->ipntr[1] - 1, run->workd + run->ipntr[0] - 1,
               (size_t)run->n * sizeof *run->workd);
    }
}

static void finish(void *arguments) {
    dgc_arnoldi *run = arguments;
    pzneupd_c(run->channel, 1, "P", run->select, run->d, run->v, run->n, 0, run->workev, "G",
              run->n, run->which, run->nev, run->tol, run->resid, run->ncv, run->v, run->n,
              run->iparam, run->ipntr, run->workd, run->workl, run->lworkl, run->rwork, &run->info);
}

bool dgc_parpack_join(dgc_context *ctx) {
    dgc_ranks *ranks = dgc_ranks_of(ctx);
    int level = MPI_THREAD_SINGLE;
    bool ok =
        dgc_mpi_ok(ctx, MPI_Comm_dup(ranks->comm, &ranks->solver_comm)) &&
        dgc_mpi_ok(ctx, MPI_Query_thread(&level)) &&
        dgc_mpi_ok(ctx, MPI_Allreduce(MPI_IN_PLACE, &level, 1, MPI_INT, MPI_MIN, ranks->comm));
    ranks->team.arnoldi_step = step;
    ranks->team.arnoldi_finish = finish;
    ranks->team.solver_channel = MPI_Comm_c2f(ranks->solver_comm);
    ranks->team.any_thread_communicates = level == MPI_THREAD_MULTIPLE;
    return ok;
}

static int free_when_idle(MPI_Comm self, int key, void *kept, void *unused) {
    (void)self, (void)key, (void)unused;
    dgc_outlast_left_call();
    MPI_Comm comm = MPI_Comm_f2c((MPI_Fint)(intptr_t)kept);
    return MPI_Comm_free(&comm);
}

/* A call that was left behind still needs its communicator. MPI_Finalize begins by deleting the
 * attributes of MPI_COMM_SELF, so one of those waits for the call. */
void dgc_parpack_leave(dgc_ranks *ranks) {
    int key = MPI_KEYVAL_INVALID;
    if (ranks->solver_comm == MPI_COMM_NULL) {
        return;
    }
    if (!dgc_has_left_a_call()) {
        MPI_Comm_free(&ranks->solver_comm);
    } else if (MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, free_when_idle, &key, NULL) ==
               MPI_SUCCESS) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): an attribute is a pointer */
        MPI_Comm_set_attr(MPI_COMM_SELF, key, (void *)(intptr_t)ranks->team.solver_channel);
        MPI_Comm_free_keyval(&key);
    }
}

bool dgc_mpi_is_busy(void) {
    return dgc_has_left_a_call();
}
