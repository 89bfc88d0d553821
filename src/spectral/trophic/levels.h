/* Trophic levels (MacKay, Johnson and Sansom 2020): the h with (D - W - W^T) h = in-degree -
 * out-degree whose lowest value in each component is 0. In a single process only. */
#ifndef DGC_SPECTRAL_TROPHIC_LEVELS_H
#define DGC_SPECTRAL_TROPHIC_LEVELS_H

#include "graph/components.h"

/* By CHOLMOD where its factor stays sparse, else by conjugate gradients. */
bool dgc_trophic_levels(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                        double *levels, uint64_t *products);

/* The two solvers. Each replaces the right-hand side in `levels` by a solution, up to a constant on
 * each component. If the factor would cost too much, the first sets `solved` false and leaves
 * `levels` alone. */
bool dgc_levels_by_cholesky(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                            double *levels, bool *solved);
bool dgc_levels_by_gradients(dgc_context *ctx, const dgc_csr *csr, double *levels,
                             uint64_t *products);

#endif
