#include "mpi/node.h"

#include "mpi/ranks.h"
#include "platform/platform.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* A CPU that several ranks may use counts as a fraction for each. */
static bool count_own_cpus(dgc_context *ctx, MPI_Comm node, double *own) {
    bool allowed[DGC_MAX_CPUS];
    bool known = dgc_find_allowed_cpus(allowed);
    int users[DGC_MAX_CPUS];
    for (int cpu = 0; cpu < DGC_MAX_CPUS; cpu++) {
        users[cpu] = allowed[cpu];
    }
    if (!dgc_mpi_ok(ctx,
                    MPI_Allreduce(MPI_IN_PLACE, users, DGC_MAX_CPUS, MPI_INT, MPI_SUM, node))) {
        return false;
    }
    *own = known ? 0 : INFINITY;
    for (int cpu = 0; known && cpu < DGC_MAX_CPUS; cpu++) {
        *own += allowed[cpu] ? 1.0 / users[cpu] : 0;
    }
    return true;
}

/* Whether nothing else has set the thread count. With OMP_PROC_BIND the count is also left alone,
 * since the first thread is then bound to one place and its affinity hides the rank's other CPUs.
 */
static bool may_choose_threads(int threads) {
    return threads == 0 && !getenv("OMP_NUM_THREADS") && !getenv("SLURM_CPUS_PER_TASK") &&
           omp_get_proc_bind() == omp_proc_bind_false;
}

bool dgc_share_node(dgc_context *ctx, int threads) {
    dgc_ranks *ranks = dgc_ranks_of(ctx);
    MPI_Comm node = MPI_COMM_NULL;
    double cpus = 1;
    bool ok = dgc_mpi_ok(ctx, MPI_Comm_split_type(ranks->comm, MPI_COMM_TYPE_SHARED, 0,
                                                  MPI_INFO_NULL, &node)) &&
              dgc_mpi_ok(ctx, MPI_Allreduce(&ranks->team.rank, &ranks->team.node, 1, MPI_INT,
                                            MPI_MIN, node)) &&
              count_own_cpus(ctx, node, &cpus);
    if (node != MPI_COMM_NULL) {
        MPI_Comm_free(&node);
    }
    if (may_choose_threads(threads)) {
        ctx->threads = (int)fmin(ctx->threads, fmax(cpus + 1e-6, 1));
    }
    return ok;
}
