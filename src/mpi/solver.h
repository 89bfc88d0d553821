/* The team's Arnoldi steps, by PARPACK's pznaupd and pzneupd. */
#ifndef DGC_MPI_SOLVER_H
#define DGC_MPI_SOLVER_H

#include "base/team.h"

bool dgc_parpack_step(dgc_context *ctx, dgc_arnoldi *run);
bool dgc_parpack_finish(dgc_context *ctx, dgc_arnoldi *run);

#endif
