/* Trophic levels (MacKay, Johnson and Sansom): the h with (D - W - W^T) h = in-degree - out-degree
 * whose lowest value in each component is 0. In a single process only. */
#ifndef DGC_SPECTRAL_TROPHIC_LEVELS_H
#define DGC_SPECTRAL_TROPHIC_LEVELS_H

#include "graph/components.h"

/* By CHOLMOD where its factor stays sparse, else by conjugate gradients. */
bool dgc_trophic_levels(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                        double *levels, uint64_t *products);

/* The two routes, which leave each component at some height. `levels` holds the right-hand side at
 * first. The direct one leaves it so, and `solved` false, if it declines. */
bool dgc_levels_by_cholesky(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                            double *levels, bool *solved);
bool dgc_levels_by_gradients(dgc_context *ctx, const dgc_csr *csr, double *levels,
                             uint64_t *products);

#endif
