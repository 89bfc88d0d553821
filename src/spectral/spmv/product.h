/* The matrix-free product with diag(left) P diag(right), where P has the graph's weights, each
 * times the factor of its entry's phase. Every operator is made of such products. */
#ifndef DGC_SPECTRAL_SPMV_PRODUCT_H
#define DGC_SPECTRAL_SPMV_PRODUCT_H

#include "spectral/operator.h"
#include "spectral/spmv/kernels.h"

typedef struct dgc_product {
    const dgc_csr *csr;
    dgc_kernels kernels;
    uint8_t *phases;   /* for each entry */
    bool needs_double; /* the degrees span too much for single precision */

    /* right * x, for each column. */
    float complex *single_input;
    double complex *double_input;

    /* For single precision on the main component. `sell.csr` is NULL if the layout was not built.
     */
    dgc_sell sell;
    uint16_t *step_phases;
    float complex *sums; /* for each row */
} dgc_product;

typedef struct dgc_scaling {
    const double *left;
    double complex factors[DGC_PHASES]; /* 0 for DGC_ENTRY_NONE */
    const double *right;
} dgc_scaling;

/* The product lives in `pool`. Set its phases (see phase.h) before using it. Unless it is
 * `precise`, it may build the SELL layout, which costs a few products and speeds up the later ones.
 */
bool dgc_product_open(dgc_pool *pool, const dgc_csr *csr, bool precise, dgc_product *product);

/* x and y may be the same vector. */
bool dgc_multiply(dgc_context *ctx, const dgc_product *product, const dgc_scaling *scaling,
                  const dgc_apply *call);

#endif
