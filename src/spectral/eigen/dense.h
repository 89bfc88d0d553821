/* Eigenpairs of a small component, by LAPACK. */
#ifndef DGC_SPECTRAL_EIGEN_DENSE_H
#define DGC_SPECTRAL_EIGEN_DENSE_H

#include "spectral/eigen/problem.h"

/* Gives all of them, in `pool`. */
bool dgc_solve_densely(dgc_pool *pool, const dgc_problem *problem, dgc_solution *solution);

#endif
