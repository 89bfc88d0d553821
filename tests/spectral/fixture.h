/* A graph with a clustering and its M^S, both as the library's operator and as a dense matrix. */
#ifndef DGC_TESTS_SPECTRAL_FIXTURE_H
#define DGC_TESTS_SPECTRAL_FIXTURE_H

#include "spectral/operator/hermitian.h"
#include "support/dense.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

typedef struct fixture {
    dgc_context ctx;
    dgc_pool pool;
    dgc_graph *graph;
    size_t n;
    dgc_components components;
    dgc_clustering clustering;
    dgc_product product;
    dgc_hermitian matrix;
    double *weights;
    double complex *dense; /* D^-½ M^S D^-½ */
} fixture;

/* Takes the graph over, and labels it at random. */
static inline void open_fixture(fixture *f, dgc_graph *graph, size_t k, uint64_t seed) {
    *f = (fixture){.ctx = dgc_context_open(2, NULL), .graph = graph, .n = graph->csr.rows};
    f->pool = dgc_pool_open(&f->ctx);
    f->clustering = dgc_take_clustering(&f->pool, &graph->csr, k);
    f->weights = dense_weights(graph);
    assert_true(dgc_find_components(&f->pool, &graph->csr, &f->components));
    assert_true(dgc_product_open(&f->pool, &graph->csr, false, &f->product));
    assert_true(dgc_hermitian_open(&f->pool, &f->product, 0, &f->matrix));
    assert_true(
        dgc_cluster_at_random(&f->ctx, &graph->csr, dgc_random_seeded(seed), &f->clustering));
}

/* Builds both matrices from the labels as they now are. */
static inline void build_matrices(fixture *f, bool charge_inside) {
    assert_true(dgc_measure_flow(&f->ctx, &f->graph->csr, &f->clustering));
    assert_true(dgc_hermitian_set_clustering(&f->ctx, &f->matrix, &f->clustering, &(dgc_meta){0},
                                             charge_inside));
    free(f->dense);
    f->dense = dense_paper_matrix(f->weights, f->n, f->clustering.labels, f->clustering.flow.k,
                                  charge_inside);
    dense_normalise(f->dense, f->weights, f->n);
}

/* U's entry for a row. */
static inline double complex root_of(const fixture *f, size_t u) {
    return cexp(2 * M_PI * I * f->clustering.labels[u] / (double)f->clustering.flow.k);
}

static inline void close_fixture(fixture *f) {
    dgc_pool_close(&f->pool);
    dgc_graph_free(f->graph);
    free(f->weights);
    free(f->dense);
    assert_int_equal(dgc_live_allocations(), 0);
}

#endif
