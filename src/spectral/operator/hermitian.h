/* The graph's normalised Hermitian matrices, (D + τ)^-½ M (D + τ)^-½, as operators. M is that of
 * Cucuringu, Li, Sun and Zanetti (CLSZ, 2020), or M^S of Martin, Rogers and Zanetti. */
#ifndef DGC_SPECTRAL_OPERATOR_HERMITIAN_H
#define DGC_SPECTRAL_OPERATOR_HERMITIAN_H

#include "graph/flow.h"
#include "spectral/spmv/product.h"

typedef struct dgc_hermitian {
    const dgc_product *product;
    dgc_scaling scaling; /* both sides are (D + τ)^-½ */
    double tau;
} dgc_hermitian;

/* e^(iπ/3): the factor at which an edge costs the Laplacian's form exactly its weight. */
static inline double complex dgc_penalty_phase(void) {
    return dgc_complex(0.5, 0.8660254037844386);
}

/* The matrix lives in `pool`. Choose M with one of the next two, which set the product's phases. */
bool dgc_hermitian_open(dgc_pool *pool, const dgc_product *product, double tau,
                        dgc_hermitian *matrix);

/* M = zW + conj(z) W^T: CLSZ's for z = i, and the undirected graph's for z = 1. */
void dgc_hermitian_set_uniform(const dgc_context *ctx, dgc_hermitian *matrix, double complex z);

/* M = U* M^S U, for U = diag(ω^c(u)). It has the eigenvalues of M^S, and U times its eigenvectors
 * are those of M^S. An edge has the factor 1 if it follows the meta-graph fitted from `family`, and
 * e^(iπ/3) if not. Inside a cluster it has 1, or e^(iπ/3) if `charge_inside` (M_P^S). */
bool dgc_hermitian_set_clustering(dgc_context *ctx, dgc_hermitian *matrix,
                                  const dgc_clustering *clustering, const dgc_meta *family,
                                  bool charge_inside);

dgc_operator dgc_hermitian_operator(const dgc_hermitian *matrix);

#endif
