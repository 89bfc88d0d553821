/* Operators that compare vertices by the neighbours they share. None is ever formed. */
#ifndef DGC_SPECTRAL_OPERATOR_COCITATION_H
#define DGC_SPECTRAL_OPERATOR_COCITATION_H

#include "spectral/spmv/product.h"

typedef struct dgc_cocitation {
    const dgc_product *product;
    bool needs_double;
    double *out_scale; /* (D_out + τ)^-½, or 0 where that is undefined */
    double *in_scale;
    double *ones;
    double complex *between; /* an intermediate product */
} dgc_cocitation;

/* The operators live in `pool`. */
bool dgc_cocitation_open(dgc_pool *pool, const dgc_product *product, double tau,
                         dgc_cocitation *shared);

/* y = L x, for the matrix of DI-SIM (Rohe, Qin and Yu 2016), L = (D_out + τ)^-½ W (D_in + τ)^-½. */
bool dgc_apply_disim_matrix(dgc_context *ctx, const dgc_cocitation *shared, const dgc_apply *call);

/* L^T L, whose eigenvectors are L's right singular vectors. */
dgc_operator dgc_disim_operator(const dgc_cocitation *shared);

/* Satuluri and Parthasarathy's (2011) degree-discounted W W^T + W^T W, for τ = 0:
 * D_out^-½ W D_in^-½ W^T D_out^-½ + D_in^-½ W^T D_out^-½ W D_in^-½. */
dgc_operator dgc_bibliometric_operator(const dgc_cocitation *shared);

#endif
