/* The earlier methods: their operators against dense matrices, and their clusters against a truth.
 */
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    K = 4
};

typedef struct dense_graph {
    size_t n;
    double *weights;
    double *out; /* (D_out + τ)^-½ */
    double *in;
} dense_graph;

static dense_graph open_dense(const dgc_graph *graph, double tau) {
    size_t n = dgc_graph_vertices(graph);
    dense_graph g = {n, dense_weights(graph), zeros(n, sizeof(double)), zeros(n, sizeof(double))};
    for (size_t cell = 0; cell < n * n; cell++) {
        g.weights[cell] *= graph->csr.unit;
        g.out[cell / n] += g.weights[cell];
        g.in[cell % n] += g.weights[cell];
    }
    for (size_t u = 0; u < n; u++) {
        g.out[u] = g.out[u] + tau > 0 ? 1 / sqrt(g.out[u] + tau) : 0;
        g.in[u] = g.in[u] + tau > 0 ? 1 / sqrt(g.in[u] + tau) : 0;
    }
    return g;
}

static double complex operator_entry(const dense_graph *g, dgc_method method, size_t u, size_t v) {
    size_t n = g->n;
    const double *w = g->weights;
    if (method == DGC_METHOD_CLSZ || method == DGC_METHOD_SIMPLEHERM) {
        double complex z = method == DGC_METHOD_CLSZ ? I : cexp(2 * M_PI * I / 26); /* ⌈2πk⌉ */
        return (z * w[u * n + v] + conj(z) * w[v * n + u]) /
               sqrt(dense_degree(w, n, u) * dense_degree(w, n, v));
    }
    double sum = 0;
    for (size_t x = 0; x < n; x++) {
        double cocited = g->in[u] * w[x * n + u] * g->out[x] * w[x * n + v] * g->in[v];
        double coupled = g->out[u] * w[u * n + x] * g->in[x] * w[v * n + x] * g->out[v];
        sum += method == DGC_METHOD_DISIM ? cocited * g->out[x] : cocited + coupled;
    }
    return sum;
}

static void assert_eigenvalues(const dgc_graph *graph, dgc_method method, size_t count) {
    size_t n = dgc_graph_vertices(graph);
    bool disim = method == DGC_METHOD_DISIM;
    dense_graph g = open_dense(graph, disim ? dgc_graph_weight(graph) / (double)n : 0);
    double complex *matrix = zeros(n * n, sizeof *matrix);
    for (size_t cell = 0; cell < n * n; cell++) {
        matrix[cell] = operator_entry(&g, method, cell / n, cell % n);
    }
    double *expected = dense_eigenvalues(matrix, n, true);
    dgc_settings settings = settings_for(method, K);
    dgc_result *result = run_well(graph, &settings);
    const dgc_iteration *record = dgc_result_iteration(result, 1);
    assert_int_equal(dgc_result_iteration_count(result), 1);
    assert_int_equal(record->eigenvalue_count, count);
    for (size_t j = 0; j < count; j++) {
        assert_near(record->eigenvalues[j], disim ? sqrt(expected[j]) : expected[j], 1e-6);
    }
    dgc_result_free(result);
    free(expected);
    free(matrix);
    free(g.weights);
    free(g.out);
    free(g.in);
}

TEST(each_operator_has_the_eigenvalues_of_its_definition) {
    for (uint64_t seed = 1; seed < 7; seed++) {
        dgc_graph *graph = assorted_graph(seed);
        assert_eigenvalues(graph, DGC_METHOD_CLSZ, K / 2);
        assert_eigenvalues(graph, DGC_METHOD_SIMPLEHERM, 1);
        assert_eigenvalues(graph, DGC_METHOD_DISIM, K);
        assert_eigenvalues(graph, DGC_METHOD_BIBLIOMETRIC, K);
        dgc_graph_free(graph);
    }
}

TEST(each_method_finds_a_clear_path) {
    dgc_model model = model_of(K, 200, 120, 1);
    model.meta.shape = DGC_META_PATH;
    model.eta = 1;
    for (dgc_method method = DGC_METHOD_CLSZ; dgc_method_name(method); method++) {
        dgc_settings settings = settings_for(method, K);
        assert_between(planted_error(&model, &settings), 0, 0.01);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operator_has_the_eigenvalues_of_its_definition),
        cmocka_unit_test(each_method_finds_a_clear_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
