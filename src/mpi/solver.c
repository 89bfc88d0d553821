/* The problem is posed as a generalised one ("G") with B = I. For a standard one, PARPACK would go
 * on after a breakdown with a vector from its hidden generator. That would differ in a resumed run,
 * and would not be zero on the rows that pad a small rank. Under "G" it asks, as ARPACK does. */
#include "mpi/solver.h"

#include "mpi/ranks.h"
#include "spectral/eigen/arnoldi.h"

#include <parpack.h>
#include <string.h>

enum {
    MODE = 6, /* in iparam */
    GENERALISED = 2,
    WANTS_B = 2 /* as ido */
};

bool dgc_parpack_step(dgc_context *ctx, dgc_arnoldi *run) {
    if (!dgc_agree_on_failure(ctx)) {
        return false;
    }
    MPI_Fint comm = MPI_Comm_c2f(dgc_ranks_of(ctx)->comm);
    run->iparam[MODE] = GENERALISED;
    for (;;) {
        pznaupd_c(comm, &run->ido, "G", run->n, run->which, run->nev, run->tol, run->resid,
                  run->ncv, run->v, run->n, run->iparam, run->ipntr, run->workd, run->workl,
                  run->lworkl, run->rwork, &run->info);
        if (run->ido != WANTS_B) {
            return true;
        }
        memcpy(run->workd + run->ipntr[1] - 1, run->workd + run->ipntr[0] - 1,
               (size_t)run->n * sizeof *run->workd);
    }
}

bool dgc_parpack_finish(dgc_context *ctx, dgc_arnoldi *run) {
    if (!dgc_agree_on_failure(ctx)) {
        return false;
    }
    pzneupd_c(MPI_Comm_c2f(dgc_ranks_of(ctx)->comm), 1, "P", run->select, run->d, run->v, run->n, 0,
              run->workev, "G", run->n, run->which, run->nev, run->tol, run->resid, run->ncv,
              run->v, run->n, run->iparam, run->ipntr, run->workd, run->workl, run->lworkl,
              run->rwork, &run->info);
    return true;
}
