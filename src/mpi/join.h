/* Builds the team of base/team.h on an MPI communicator, for the length of one public call. */
#ifndef DGC_MPI_JOIN_H
#define DGC_MPI_JOIN_H

#include "mpi/ranks.h"

/* Sets the context's team. `threads` is the count that the caller asked for. Call dgc_ranks_leave
 * afterwards, even if this fails. */
bool dgc_ranks_join(dgc_context *ctx, MPI_Comm comm, int threads, dgc_ranks *ranks);

/* Frees the team. Returns false, on every rank, if any rank has failed. */
bool dgc_ranks_leave(dgc_context *ctx, dgc_ranks *ranks);

#endif
