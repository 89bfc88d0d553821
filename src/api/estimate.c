#include "api/estimate.h"

#include "api/options.h"
#include "base/budget.h"
#include "base/resources.h"
#include "method/footprint.h"
#include "spectral/eigen/blas.h"

enum {
    /* A round allowance for the code, the threads' stacks and the touched part of OpenBLAS's
     * buffers. */
    PROGRAM_BYTES = 16 << 20,
    /* A round allowance for the small allocations that the footprint does not list. */
    SMALL_BLOCKS_BYTES = 4 << 20,
    /* DGC_K_AUTO begins with so many clusters, and takes more only if the graph has them. */
    FIRST_AUTO_K = 6
};

dgc_status dgc_estimate_memory(const dgc_graph *graph, const dgc_settings *settings,
                               uint64_t *bytes, dgc_error *error) {
    dgc_status status = dgc_settings_check(settings, error);
    if (status != DGC_OK) {
        return status;
    }
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_plan plan;
    if (dgc_require(&ctx, graph, "graph") && dgc_require(&ctx, bytes, "bytes") &&
        dgc_make_plan(&ctx, graph, settings, &plan)) {
        dgc_footprint parts = dgc_find_footprint(graph, &plan, plan.k, settings);
        *bytes = (uint64_t)(parts.graph + parts.run + parts.work) + PROGRAM_BYTES;
    }
    return dgc_context_close(&ctx, error);
}

bool dgc_check_run_fits(const dgc_run *run, const dgc_graph *graph, const dgc_settings *settings) {
    dgc_context *ctx = run->ctx;
    const dgc_plan *plan = &run->plan;
    size_t k = plan->choose_k && plan->k > FIRST_AUTO_K ? FIRST_AUTO_K : plan->k;
    bool uses_blas = plan->method != DGC_METHOD_TROPHIC;
    dgc_footprint parts = dgc_find_footprint(graph, plan, k, settings);
    dgc_need need = {
        .purpose = "this run",
        .remedy = dgc_address_space_is_limited()
                      ? "raise the limit, or lower k or OMP_NUM_THREADS"
                      : "ask for more, lower k, or use more nodes with digraphclust-mpi",
        .bytes = parts.work + SMALL_BLOCKS_BYTES,
        .reserved = parts.untouched + (uses_blas ? dgc_blas_reserve(ctx, run->csr->rows) : 0),
    };
    return dgc_check_budget(ctx, &need) && (!uses_blas || !dgc_address_space_is_limited() ||
                                            dgc_blas_claim_reserve(ctx, run->csr->rows));
}
