/* The spectral steps that the methods share, at the plan's settings. */
#ifndef DGC_METHOD_SOLVE_H
#define DGC_METHOD_SOLVE_H

#include "method/run.h"
#include "spectral/embedding.h"

/* An iteration's random numbers are forked by these. */
typedef enum dgc_purpose {
    DGC_FOR_LABELS,
    DGC_FOR_SOLVE,
    DGC_FOR_KMEANS,
    DGC_FOR_SEARCH
} dgc_purpose;

/* Opens run->product, unless it is open. All of the run's operators share it, one at a time. */
bool dgc_run_product(dgc_run *run);

dgc_eigen_request dgc_run_request(const dgc_run *run, size_t count);

/* Solves, in `pool`, and notes the eigenvalues and products in the iteration's record. */
bool dgc_run_solve(dgc_run *run, dgc_pool *pool, dgc_operator op, const dgc_eigen_request *request,
                   dgc_spectrum *spectrum);

/* Room for the real and imaginary parts of so many vectors. */
dgc_points dgc_run_take_points(const dgc_run *run, dgc_pool *pool, size_t vectors);

/* Sets state.current by k-means on what `steps` embeds it to. */
bool dgc_run_spectral_step(dgc_run *run, const dgc_method_steps *steps);

#endif
