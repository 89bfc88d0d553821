/* The matrix-free product with diag(left) P diag(right), where P has the graph's weights, each
 * times the factor of its entry's phase. Every operator is made of such products. */
#ifndef DGC_SPECTRAL_PRODUCT_H
#define DGC_SPECTRAL_PRODUCT_H

#include "spectral/kernels.h"
#include "spectral/operator.h"

typedef enum dgc_entry_phase {
    DGC_ENTRY_PLAIN = 0, /* either entry of an edge that is not turned */
    DGC_ENTRY_OUT = 1,   /* a turned edge, in its source's row */
    DGC_ENTRY_IN = 2     /* a turned edge, in its target's row */
} dgc_entry_phase;

typedef struct dgc_product {
    const dgc_csr *csr;
    dgc_kernels kernels;
    uint8_t *phases;   /* for each entry */
    void *gathered;    /* right * x, for each column */
    bool needs_double; /* the degrees span too much for single precision */
} dgc_product;

typedef struct dgc_scaling {
    const double *left;
    double complex factors[DGC_PHASES];
    const double *right;
} dgc_scaling;

/* The product lives in `pool`. Set its phases before using it. */
bool dgc_product_open(dgc_pool *pool, const dgc_csr *csr, dgc_product *product);

/* Turns every edge. */
void dgc_turn_all(const dgc_context *ctx, const dgc_product *product);

/* Turns the edges from cluster i to cluster j, except where plain[i * k + j]. */
void dgc_turn_except(const dgc_context *ctx, const dgc_product *product, const dgc_label *labels,
                     const bool *plain, size_t k);

/* x and y may be the same vector. */
bool dgc_multiply(dgc_context *ctx, const dgc_product *product, const dgc_scaling *scaling,
                  const dgc_apply *call);

#endif
