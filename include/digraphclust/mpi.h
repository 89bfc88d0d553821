/* Clustering on several MPI ranks, each of which holds a share of the edges.
 *
 * Link libdigraphclust-mpi in place of libdigraphclust: it has the whole API. Start MPI with at
 * least MPI_THREAD_FUNNELED, and call from the thread that did. With MPI_THREAD_MULTIPLE, a stop
 * need not wait for a long call of PARPACK or LAPACK: see dgc_mpi_is_busy.
 *
 * These calls are collective. Every rank passes the same arguments, except that threads, time
 * limits and monitors may differ, and every rank gets the same status and message. A request to
 * stop on any rank stops them all. With 0 threads, ranks that share CPUs divide them. A fault of
 * MPI itself goes to the communicator's error handler. */
#ifndef DIGRAPHCLUST_MPI_H
#define DIGRAPHCLUST_MPI_H

#include "digraphclust.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Gives each rank its share of a graph, to be freed with dgc_graph_free. Of a .dgc file each rank
 * reads only its own rows. Anything else, and a pipe, is read whole by rank 0 and scattered.
 *
 * A share answers for the whole graph's counts and names, and serves to read and write tables and
 * to report a result of dgc_mpi_cluster, all on any one rank. dgc_cluster, dgc_score and
 * dgc_graph_write refuse it, and dgc_graph_copy_edges copies nothing. */
DGC_API dgc_status dgc_mpi_graph_read(MPI_Comm ranks, const char *path,
                                      const dgc_graph_options *options, dgc_graph **share,
                                      dgc_error *error);

/* dgc_settings_check, which also refuses the methods other than refined, paper and clsz. This one
 * is not collective. */
DGC_API dgc_status dgc_mpi_settings_check(const dgc_settings *settings, dgc_error *error);

/* dgc_cluster on the ranks that read the graph. Each gets the whole result. Only rank 0 opens the
 * checkpoint, which any number of ranks, or dgc_cluster, can resume. */
DGC_API dgc_status dgc_mpi_cluster(MPI_Comm ranks, const dgc_graph *share,
                                   const dgc_settings *settings, dgc_result **result,
                                   dgc_error *error);

/* Whether a call of PARPACK or LAPACK, which a stop left behind, still runs on this rank. The next
 * solve, MPI_Finalize and exit wait for it. This one is not collective. */
DGC_API bool dgc_mpi_is_busy(void);

/* The bytes that this rank sends for one product with the matrix, in single precision. A tolerance
 * below 5e-5 doubles them. 0 for a graph that is no share. */
DGC_API uint64_t dgc_mpi_product_bytes(const dgc_graph *share);

#ifdef __cplusplus
}
#endif

#endif
