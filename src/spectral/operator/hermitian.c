#include "spectral/operator/hermitian.h"

#include "score/meta.h"
#include "spectral/spmv/phase.h"

#include <math.h>

bool dgc_hermitian_open(dgc_pool *pool, const dgc_product *product, double tau,
                        dgc_hermitian *matrix) {
    const dgc_csr *csr = product->csr;
    double *scale = dgc_take(pool, csr->rows, sizeof *scale);
    if (!scale) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, csr->rows))
    for (uint32_t u = 0; u < csr->rows; u++) {
        scale[u] = 1 / sqrt(csr->degrees[u] + tau);
    }
    *matrix = (dgc_hermitian){product, .scaling = {.left = scale, .right = scale}, .tau = tau};
    return true;
}

static void set_phase_factor(dgc_hermitian *matrix, double complex z) {
    matrix->scaling.factors[DGC_ENTRY_PLAIN] = 1;
    matrix->scaling.factors[DGC_ENTRY_OUT] = z;
    matrix->scaling.factors[DGC_ENTRY_IN] = conj(z);
}

void dgc_hermitian_set_uniform(const dgc_context *ctx, dgc_hermitian *matrix, double complex z) {
    set_phase_factor(matrix, z);
    dgc_set_all_phases(ctx, matrix->product);
}

bool dgc_hermitian_set_clustering(dgc_context *ctx, dgc_hermitian *matrix,
                                  const dgc_clustering *clustering, const dgc_meta *family,
                                  bool charge_inside) {
    size_t k = clustering->flow.k;
    bool *plain = dgc_alloc(ctx, k * k, sizeof *plain);
    bool ok = plain && dgc_fit_meta_graph(ctx, family, &clustering->flow, plain);
    if (ok) {
        for (size_t c = 0; c < k; c++) {
            plain[c * k + c] = !charge_inside;
        }
        set_phase_factor(matrix, dgc_penalty_phase());
        ok = dgc_set_phases_by_cluster(ctx, matrix->product, clustering->labels, plain, k);
    }
    dgc_free(plain);
    return ok;
}

static bool apply(dgc_context *ctx, const void *self, const dgc_apply *call) {
    const dgc_hermitian *matrix = self;
    return dgc_multiply(ctx, matrix->product, &matrix->scaling, call);
}

/* Gershgorin's bound for the similar matrix (D + τ)^-1 M. */
static double bound(const void *self, const dgc_component *component) {
    const dgc_hermitian *matrix = self;
    return component->largest_degree / (component->largest_degree + matrix->tau);
}

dgc_operator dgc_hermitian_operator(const dgc_hermitian *matrix) {
    return (dgc_operator){apply, bound, matrix};
}
