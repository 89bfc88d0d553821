/* Eigenpairs of a large component, by the implicitly restarted Arnoldi method (Sorensen 1992) in
 * ARPACK's znaupd and zneupd. In double precision ARPACK holds the Krylov vectors themselves. In
 * single precision it holds only their coordinates: see krylov_coordinates.h. */
#ifndef DGC_SPECTRAL_EIGEN_ARNOLDI_H
#define DGC_SPECTRAL_EIGEN_ARNOLDI_H

#include "spectral/eigen/problem.h"

/* ARPACK's arguments under its own names. A team of ranks passes them to PARPACK instead. The
 * problem is a standard one ("I"), and the Schur vectors ("P") overwrite the basis. */
typedef struct dgc_arnoldi {
    int channel; /* for PARPACK: a communicator, as Fortran names it */
    int ido, n, nev, ncv, lworkl, info;
    const char *which;
    double tol;
    int iparam[11];
    int ipntr[14];
    int *select;
    double complex *resid, *v, *workd, *workl, *d, *workev;
    void *rwork; /* complex in PARPACK 3.8's header, and real in 3.9's */
} dgc_arnoldi;

/* The number of Krylov vectors that ARPACK keeps (its ncv). The component must have more rows than
 * this. */
size_t dgc_basis_size(const dgc_eigen_request *request);

/* Gives request.count eigenpairs, in `pool`, which must be empty. `start` may be NULL. If the
 * restarts run out, they are the best approximations so far, and `converged` is false. */
bool dgc_solve_by_arnoldi(dgc_pool *pool, const dgc_problem *problem, const double complex *start,
                          dgc_solution *solution);

#endif
