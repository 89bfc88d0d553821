#include "method/solve.h"

#include "spectral/kmeans/kmeans.h"

dgc_eigen_request dgc_run_request(const dgc_run *run, size_t count) {
    return (dgc_eigen_request){
        .count = count,
        .tolerance = run->plan.tolerance,
        .find_copies = true,
        .random = dgc_random_fork(dgc_run_random(run), DGC_FOR_SOLVE),
    };
}

bool dgc_run_product(dgc_run *run) {
    if (run->product.csr) {
        return true;
    }
    dgc_eigen_request request = dgc_run_request(run, 1);
    double began = dgc_phase_begin(run->ctx);
    bool ok = dgc_product_open(&run->pool, &run->tempered.csr, dgc_needs_precision(&request),
                               &run->product);
    dgc_phase_end(run->ctx, DGC_PHASE_EIGENSOLVE, began);
    return ok;
}

bool dgc_run_solve(dgc_run *run, dgc_pool *pool, dgc_operator op, const dgc_eigen_request *request,
                   dgc_spectrum *spectrum) {
    if (!dgc_solve_eigenpairs(pool, run->csr, &run->components, op, request, spectrum)) {
        return false;
    }
    run->record.eigenvalue_count = spectrum->count < run->plan.k ? spectrum->count : run->plan.k;
    for (size_t j = 0; j < run->record.eigenvalue_count; j++) {
        run->eigenvalues[j] = spectrum->pairs[j].value;
    }
    run->record.products += spectrum->products;
    if (!spectrum->converged && !run->state.unconverged) {
        run->state.unconverged = true;
        dgc_tell(run->ctx, DGC_WARNING,
                 "some eigenvectors did not reach the tolerance %g, so approximations are used; a "
                 "larger `tolerance` is quicker",
                 request->tolerance);
    }
    return true;
}

dgc_points dgc_run_take_points(const dgc_run *run, dgc_pool *pool, size_t vectors) {
    return dgc_take_points(pool, run->csr->rows, run->csr->first_row, 2 * vectors);
}

bool dgc_run_spectral_step(dgc_run *run, const dgc_method_steps *steps) {
    dgc_clustering *current = &run->state.current;
    dgc_kmeans_request request = {
        .k = current->flow.k,
        .starts = run->plan.kmeans_starts,
        .random = dgc_random_fork(dgc_run_random(run), DGC_FOR_KMEANS),
    };
    dgc_pool pool = dgc_pool_open(run->ctx);
    dgc_points points;
    bool ok = steps->embed(run, &pool, current, &points) &&
              dgc_kmeans(run->ctx, &points, &request, current->labels) &&
              dgc_measure_flow(run->ctx, run->csr, current);
    dgc_pool_close(&pool);
    return ok;
}
