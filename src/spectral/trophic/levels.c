#include "spectral/trophic/levels.h"

#include <math.h>

static double net_inflow(const dgc_csr *csr, uint32_t u) {
    double out = 0;
    double in = 0;
    for (uint64_t e = dgc_out_begin(csr, u); e < dgc_in_begin(csr, u); e++) {
        out += dgc_weight_at(csr, e);
    }
    for (uint64_t e = dgc_in_begin(csr, u); e < dgc_row_end(csr, u); e++) {
        in += dgc_weight_at(csr, e);
    }
    return in - out;
}

static void ground(const dgc_component *component, double *levels) {
    double lowest = INFINITY;
    for (size_t i = 0; i < component->row_count; i++) {
        lowest = fmin(lowest, levels[dgc_component_row(component, i)]);
    }
    for (size_t i = 0; i < component->row_count; i++) {
        levels[dgc_component_row(component, i)] -= lowest;
    }
}

bool dgc_trophic_levels(dgc_context *ctx, const dgc_csr *csr, const dgc_components *components,
                        double *levels, uint64_t *products) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, dgc_entry_count(csr)))
    for (uint32_t u = 0; u < csr->rows; u++) {
        levels[u] = net_inflow(csr, u);
    }
    double began = dgc_phase_begin(ctx);
    bool solved = false;
    bool ok = dgc_levels_by_cholesky(ctx, csr, components, levels, &solved) &&
              (solved || dgc_levels_by_gradients(ctx, csr, levels, products));
    for (size_t c = 0; ok && c < components->count; c++) {
        ground(&components->list[c], levels);
    }
    dgc_phase_end(ctx, DGC_PHASE_EIGENSOLVE, began);
    return ok;
}
