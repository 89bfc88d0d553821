/* The team's Arnoldi steps, by PARPACK's pznaupd and pzneupd. They have a communicator of their
 * own, since a stop may leave one running: see spectral/eigen/long_call.h. */
#ifndef DGC_MPI_SOLVER_H
#define DGC_MPI_SOLVER_H

#include "mpi/ranks.h"

bool dgc_parpack_join(dgc_context *ctx);
void dgc_parpack_leave(dgc_ranks *ranks);

#endif
