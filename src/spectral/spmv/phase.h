/* Sets the phases of a product's entries. */
#ifndef DGC_SPECTRAL_SPMV_PHASE_H
#define DGC_SPECTRAL_SPMV_PHASE_H

#include "spectral/spmv/product.h"

/* Turns every edge. */
void dgc_turn_all(const dgc_context *ctx, const dgc_product *product);

/* Turns the edges from cluster i to cluster j, except where plain[i * k + j]. */
bool dgc_turn_except(dgc_context *ctx, const dgc_product *product, const dgc_label *labels,
                     const bool *plain, size_t k);

#endif
