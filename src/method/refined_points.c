#include "method/refined_points.h"

#include "spectral/operator/hermitian.h"

#include <string.h>

/* This share of the mean degree, added to each, keeps the vectors off small components and dangling
 * trees (Qin and Rohe 2013). More would lose sparse clusters among the hubs. */
#define REGULARISATION 0.5
/* A tight solve looks for eigenvalues next to the noise, whose edge is sharpest with this much. */
#define TIGHT_REGULARISATION 1.0

/* A vector inside the noise still counts for this share of its |λ|, unless the solve was tight. */
#define LEAST_WEIGHT 0.15

/* The eigenvalues at the edge of the noise lie within this share of each other. */
#define EDGE_MARGIN 0.005

enum {
    MOST_VECTORS = 16
};

size_t dgc_refined_vectors(size_t k) {
    return k < MOST_VECTORS ? k : MOST_VECTORS;
}

/* A tight solve takes one vector more than the clusters can have, to see where the noise ends. */
size_t dgc_density_vectors(size_t k, bool tight) {
    return dgc_refined_vectors(k) + tight;
}

/* In a lopsided graph, the first only tells the senders from the receivers. */
size_t dgc_direction_vectors(size_t k, bool tight, bool lopsided) {
    return dgc_refined_vectors(k) / 2 + tight + lopsided;
}

static bool open_matrix(dgc_run *run, dgc_pool *pool, bool tight, dgc_hermitian *matrix) {
    const dgc_csr *model = &run->tempered.csr;
    double mean_degree = 2 * model->total_weight / model->total_rows;
    double tau = (tight ? TIGHT_REGULARISATION : REGULARISATION) * mean_degree;
    return dgc_run_product(run) && dgc_hermitian_open(pool, &run->product, tau, matrix);
}

/* Where the eigenvalues of a random graph as dense as this one end. */
static double edge_of_noise(const dgc_run *run, bool tight) {
    double neighbours = 2 * (double)run->csr->total_edges / run->csr->total_rows;
    return 2 * sqrt(run->tempered.dispersion / neighbours) /
           (1 + (tight ? TIGHT_REGULARISATION : REGULARISATION));
}

static double least_magnitude(const dgc_spectrum *spectrum) {
    return fabs(spectrum->pairs[spectrum->count - 1].value);
}

/* The formula's edge is too rough for a vector that stands out by a hundredth, so a tight solve
 * takes its own last eigenvalue as the edge. */
static void weigh_vectors(const dgc_run *run, const dgc_spectrum *spectrum, bool tight,
                          double *weights) {
    double edge = tight ? (1 + EDGE_MARGIN) * least_magnitude(spectrum) : edge_of_noise(run, false);
    for (size_t j = 0; j < spectrum->count; j++) {
        double value = fabs(spectrum->pairs[j].value);
        weights[j] = fmax(sqrt(fmax(value * value - edge * edge, 0)),
                          (tight ? EDGE_MARGIN : LEAST_WEIGHT) * value);
    }
}

typedef struct solve {
    dgc_eigen_request request;
    bool tight;
    size_t first_dimension;
    double least;   /* the smallest |λ| that was found */
    double tops[2]; /* and the two largest */
} solve;

static bool solve_into(dgc_run *run, const dgc_hermitian *matrix, solve *job,
                       const dgc_points *points) {
    job->request.find_copies = false; /* a missing one only makes a weaker candidate */
    job->least = INFINITY;
    if (job->request.count == 0) {
        return true;
    }
    dgc_pool pool = dgc_pool_open(run->ctx);
    dgc_spectrum spectrum;
    double *weights = dgc_take(&pool, job->request.count, sizeof *weights);
    bool ok = weights &&
              dgc_run_solve(run, &pool, dgc_hermitian_operator(matrix), &job->request, &spectrum);
    if (ok) {
        job->least = least_magnitude(&spectrum);
        for (size_t j = 0; j < 2 && j < spectrum.count; j++) {
            job->tops[j] = fabs(spectrum.pairs[j].value);
        }
        weigh_vectors(run, &spectrum, job->tight, weights);
        dgc_embed(run->ctx,
                  &(dgc_embedding){&spectrum, job->first_dimension, .vector_scale = weights},
                  points);
    }
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_embed_for_start(dgc_run *run, dgc_pool *pool, size_t k, bool tight,
                         dgc_start_points *start) {
    bool communities = run->plan.goal.meta.shape == DGC_META_NONE;
    bool lopsided = run->observed.null.lopsidedness > DGC_LEAST_LOPSIDEDNESS;
    solve density = {dgc_run_request(run, dgc_density_vectors(k, tight)), .tight = tight};
    solve direction = {
        dgc_run_request(run, communities ? 0 : dgc_direction_vectors(k, tight, lopsided)), tight,
        .first_dimension = 2 * density.request.count};
    density.request.by_value = communities;
    direction.request.by_value = true; /* the negative eigenvalues mirror the positive ones */
    /* A faint flow shows just outside the noise, and only a longer solve tells the two apart. */
    direction.request.tolerance *= run->plan.may_tighten ? 1 : 0.4;
    if (tight) {
        density.request.tolerance = direction.request.tolerance = run->plan.tight_tolerance;
    }
    *start = (dgc_start_points){
        dgc_run_take_points(run, pool, density.request.count + direction.request.count),
        .density_dimensions = direction.first_dimension};
    dgc_pool work = dgc_pool_open(run->ctx);
    dgc_hermitian matrix;
    bool ok = pool->ok && open_matrix(run, &work, tight, &matrix);
    if (ok) {
        dgc_hermitian_set_uniform(run->ctx, &matrix, 1);
        ok = solve_into(run, &matrix, &density, &start->both);
    }
    if (ok) {
        dgc_hermitian_set_uniform(run->ctx, &matrix, I);
        ok = solve_into(run, &matrix, &direction, &start->both);
    }
    /* A loose solve's eigenvalues are a little short, and a sparse graph's noise a little wide. */
    start->leaves_noise =
        fmax(density.tops[1], direction.tops[0]) > 1.05 * edge_of_noise(run, tight);
    double near_noise = 1.2 * edge_of_noise(run, tight);
    start->is_rich = density.least >= near_noise;
    start->reaches_noise = !start->is_rich || direction.least < near_noise;
    dgc_pool_close(&work);
    return ok;
}

dgc_points dgc_view_of(dgc_pool *pool, const dgc_start_points *start, dgc_view view) {
    const dgc_points *both = &start->both;
    bool has_direction = both->dimensions > start->density_dimensions;
    size_t first = view == DGC_VIEW_DIRECTION && has_direction ? start->density_dimensions : 0;
    size_t end = view == DGC_VIEW_DENSITY ? start->density_dimensions : both->dimensions;
    dgc_points points = dgc_take_points(pool, both->count, both->first, end - first);
    if (pool->ok) {
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, both->count))
        for (size_t tile = 0; tile < dgc_tile_count(both); tile++) {
            memcpy(dgc_tile(&points, tile), dgc_tile(both, tile) + first * DGC_TILE,
                   points.dimensions * DGC_TILE * sizeof(float));
        }
        dgc_normalise_points(pool->ctx, &points, 0, points.dimensions);
    }
    return points;
}

/* The leading eigenvectors are close to the square roots of the degrees, times a number for each
 * cluster. */
static float complex *guess_from(dgc_run *run, dgc_pool *pool, const dgc_hermitian *matrix,
                                 const dgc_clustering *clustering) {
    const dgc_csr *csr = &run->tempered.csr;
    dgc_random random = dgc_random_fork(dgc_run_random(run), DGC_FOR_LABELS);
    float complex *numbers = dgc_take(pool, clustering->flow.k, sizeof *numbers);
    float complex *guess = dgc_take(pool, csr->rows, sizeof *guess);
    if (!pool->ok) {
        return NULL;
    }
    for (size_t c = 0; c < clustering->flow.k; c++) {
        numbers[c] = (float complex)(cexp(2 * M_PI * I * dgc_random_unit(random, c)) /
                                     sqrt(2 * csr->total_weight));
    }
#pragma omp parallel for num_threads(dgc_threads_for(run->ctx, csr->rows))
    for (uint32_t u = 0; u < csr->rows; u++) {
        guess[u] =
            (float)(csr->degrees[u] * matrix->scaling.left[u]) * numbers[clustering->labels[u]];
    }
    return guess;
}

bool dgc_embed_by_clustering(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                             dgc_points *points) {
    const dgc_goal *goal = &run->plan.goal;
    solve job = {.request = dgc_run_request(run, dgc_refined_vectors(clustering->flow.k))};
    /* Where the clusters are sound, the guess already holds all that is not noise. */
    job.request.tolerance *= run->state.is_sound && run->plan.may_tighten ? 5 : 1;
    *points = dgc_run_take_points(run, pool, job.request.count);
    dgc_pool work = dgc_pool_open(run->ctx);
    dgc_hermitian matrix;
    bool ok = pool->ok && open_matrix(run, &work, false, &matrix) &&
              dgc_hermitian_set_clustering(run->ctx, &matrix, clustering, &goal->meta,
                                           goal->objective == DGC_OBJECTIVE_DELTA_P);
    job.request.guess = ok ? guess_from(run, &work, &matrix, clustering) : NULL;
    ok = job.request.guess && solve_into(run, &matrix, &job, points);
    if (ok) {
        dgc_normalise_points(run->ctx, points, 0, points->dimensions);
    }
    dgc_pool_close(&work);
    return ok;
}
