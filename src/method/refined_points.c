#include "method/refined_points.h"

#include "spectral/operator/hermitian.h"

/* This share of the mean degree, added to each, keeps the vectors off small components and dangling
 * trees. More would lose sparse clusters among the hubs. */
#define REGULARISATION 0.5

/* A vector inside the noise still counts for this share of its |λ|. */
#define LEAST_WEIGHT 0.15

enum {
    MOST_VECTORS = 16
};

size_t dgc_refined_vectors(size_t k) {
    return k < MOST_VECTORS ? k : MOST_VECTORS;
}

static bool open_matrix(dgc_run *run, dgc_pool *pool, dgc_hermitian *matrix) {
    const dgc_csr *model = &run->tempered.csr;
    double mean_degree = 2 * model->total_weight / model->total_rows;
    return dgc_run_product(run) &&
           dgc_hermitian_open(pool, &run->product, REGULARISATION * mean_degree, matrix);
}

/* Where the eigenvalues of a random graph as dense as this one end. */
static double edge_of_noise(const dgc_run *run) {
    double neighbours = 2 * (double)run->csr->total_edges / run->csr->total_rows;
    return 2 * sqrt(run->tempered.dispersion / neighbours) / (1 + REGULARISATION);
}

static bool solve_into(dgc_run *run, const dgc_hermitian *matrix, dgc_eigen_request request,
                       size_t first_dimension, const dgc_points *points) {
    request.find_copies = false; /* a missing one only makes a weaker candidate */
    dgc_pool pool = dgc_pool_open(run->ctx);
    dgc_spectrum spectrum;
    double *weights = dgc_take(&pool, request.count, sizeof *weights);
    bool ok =
        weights && dgc_run_solve(run, &pool, dgc_hermitian_operator(matrix), &request, &spectrum);
    if (ok) {
        double edge = edge_of_noise(run);
        for (size_t j = 0; j < spectrum.count; j++) {
            double value = fabs(spectrum.pairs[j].value);
            weights[j] = fmax(sqrt(fmax(value * value - edge * edge, 0)), LEAST_WEIGHT * value);
        }
        dgc_embed(run->ctx, &(dgc_embedding){&spectrum, first_dimension, .vector_scale = weights},
                  points);
    }
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_embed_for_start(dgc_run *run, dgc_pool *pool, size_t k, dgc_points *points) {
    dgc_eigen_request density = dgc_run_request(run, dgc_refined_vectors(k));
    dgc_eigen_request direction = dgc_run_request(run, density.count / 2);
    direction.by_value = true; /* the negative eigenvalues mirror the positive ones */
    /* A faint flow shows just outside the noise, and only a longer solve tells the two apart. */
    direction.tolerance *= 0.4;
    *points = dgc_run_take_points(run, pool, density.count + direction.count);
    dgc_pool work = dgc_pool_open(run->ctx);
    dgc_hermitian matrix;
    bool ok = pool->ok && open_matrix(run, &work, &matrix);
    if (ok) {
        dgc_hermitian_set_uniform(run->ctx, &matrix, 1);
        ok = solve_into(run, &matrix, density, 0, points);
    }
    if (ok) {
        dgc_hermitian_set_uniform(run->ctx, &matrix, I);
        ok = solve_into(run, &matrix, direction, 2 * density.count, points);
        dgc_normalise_points(run->ctx, points, 0, points->dimensions);
    }
    dgc_pool_close(&work);
    return ok;
}

bool dgc_embed_by_clustering(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                             dgc_points *points) {
    const dgc_goal *goal = &run->plan.goal;
    dgc_eigen_request request = dgc_run_request(run, dgc_refined_vectors(clustering->flow.k));
    *points = dgc_run_take_points(run, pool, request.count);
    dgc_pool work = dgc_pool_open(run->ctx);
    dgc_hermitian matrix;
    bool ok = pool->ok && open_matrix(run, &work, &matrix) &&
              dgc_hermitian_set_clustering(run->ctx, &matrix, clustering, &goal->meta,
                                           goal->objective == DGC_OBJECTIVE_DELTA_P) &&
              solve_into(run, &matrix, request, 0, points);
    if (ok) {
        dgc_normalise_points(run->ctx, points, 0, points->dimensions);
    }
    dgc_pool_close(&work);
    return ok;
}
