/* Sets the phases of a product's entries. */
#ifndef DGC_SPECTRAL_SPMV_PHASE_H
#define DGC_SPECTRAL_SPMV_PHASE_H

#include "spectral/spmv/product.h"

/* Gives every edge the phase of its direction: DGC_ENTRY_OUT in its source's row, and DGC_ENTRY_IN
 * in its target's. */
void dgc_set_all_phases(const dgc_context *ctx, const dgc_product *product);

/* The same, except that an edge from cluster i to cluster j gets DGC_ENTRY_PLAIN if plain[i * k +
 * j]. */
bool dgc_set_phases_by_cluster(dgc_context *ctx, const dgc_product *product,
                               const dgc_label *labels, const bool *plain, size_t k);

#endif
