#include "digraphclust/result.h"
#include "support/dense.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

/* Clusters {0,1}, {2} and {3}, of volumes 14, 11 and 7. The last two are tied. Vertex 4 is alone.
 */
static dgc_graph *worked_example(void) {
    edge_arrays edges = {0};
    add_edge(&edges, 0, 1, 2);
    add_edge(&edges, 0, 2, 6);
    add_edge(&edges, 2, 1, 1);
    add_edge(&edges, 3, 0, 3);
    add_edge(&edges, 2, 3, 2);
    add_edge(&edges, 3, 2, 2);
    edges.vertices = 5;
    return finish_graph(&edges);
}

TEST(a_worked_example) {
    dgc_graph *graph = worked_example();
    dgc_result *result = NULL;
    assert_int_equal(dgc_score(graph, (int32_t[]){0, 0, 1, 2, -1}, 2, &result, NULL), DGC_OK);
    assert_memory_equal(dgc_result_flow(result), ((double[]){2, 6, 0, 1, 0, 2, 3, 2, 0}),
                        9 * sizeof(double));
    assert_memory_equal(dgc_result_volumes(result), ((double[]){14, 11, 7}), 3 * sizeof(double));
    assert_memory_equal(dgc_result_sizes(result), ((uint64_t[]){2, 1, 1}), 3 * sizeof(uint64_t));
    const dgc_scores *scores = dgc_result_scores(result);
    assert_near(scores->delta, 1.0 / 11, 1e-15);
    assert_near(scores->delta_p, 1.0 / 11 + 2.0 / 14 + 4.0 / 7, 1e-15);
    assert_near(scores->imbalance, (10.0 / 25 + 6.0 / 21) / 2, 1e-15);
    size_t count = 0;
    const dgc_meta_edge *edges = dgc_result_meta_graph(result, &count);
    assert_int_equal(count, 2);
    assert_memory_equal(edges, ((dgc_meta_edge[]){{0, 1}, {2, 0}}), 2 * sizeof *edges);
    dgc_result_free(result);
    dgc_graph_free(graph);
}

/* The paper's definitions, edge by edge. */
static dgc_scores scores_by_edges(const dgc_graph *graph, const dgc_label *labels, size_t k) {
    size_t n = dgc_graph_vertices(graph);
    double *weights = dense_weights(graph);
    double *flow = dense_flow(weights, n, labels, k);
    double *volumes = zeros(k, sizeof *volumes);
    for (size_t u = 0; u < n; u++) {
        volumes[labels[u]] += dense_degree(weights, n, u);
    }
    double mean = dgc_graph_weight(graph) / graph->csr.unit / (double)dgc_graph_edges(graph);
    dgc_scores scores = {0};
    for (size_t cell = 0; cell < n * n; cell++) {
        size_t i = labels[cell / n];
        size_t j = labels[cell % n];
        double charge = weights[cell] / fmin(volumes[i], volumes[j]);
        scores.delta += flow[j * k + i] > flow[i * k + j] * (1 + 1e-12) ? charge : 0;
        scores.delta_p += flow[i * k + j] > flow[j * k + i] * (1 + 1e-12) ? 0 : charge;
        double rate = (flow[i * k + j] / mean + 0.1) / (volumes[i] / mean * volumes[j] / mean);
        scores.fit += weights[cell] / mean * log(rate);
    }
    free(weights);
    free(flow);
    free(volumes);
    return scores;
}

TEST(the_scores_follow_their_definitions) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        dgc_graph *graph = assorted_graph(seed);
        size_t n = dgc_graph_vertices(graph);
        size_t k = 2 + seed % 9;
        int32_t *labels = zeros(n, sizeof *labels);
        dgc_label *narrow = zeros(n, sizeof *narrow);
        for (size_t u = 0; u < n; u++) {
            narrow[u] = (dgc_label)(u < k ? u : dgc_random_below(dgc_random_seeded(seed), u, k));
            labels[u] = narrow[u];
        }
        dgc_result *result = NULL;
        assert_int_equal(dgc_score(graph, labels, 0, &result, NULL), DGC_OK);
        dgc_scores expected = scores_by_edges(graph, narrow, k);
        assert_near(dgc_result_scores(result)->delta, expected.delta, 1e-12);
        assert_near(dgc_result_scores(result)->delta_p, expected.delta_p, 1e-12);
        assert_near(dgc_result_scores(result)->fit, expected.fit, 1e-8);
        dgc_result_free(result);
        dgc_graph_free(graph);
        free(labels);
        free(narrow);
    }
}

TEST(an_unused_number_is_an_empty_cluster) {
    dgc_graph *graph = worked_example();
    dgc_result *result = NULL;
    assert_int_equal(dgc_score(graph, (int32_t[]){1, 1, 2, 4, 0}, 0, &result, NULL), DGC_OK);
    assert_int_equal(dgc_result_k(result), 5);
    assert_int_equal(dgc_result_labels(result)[4], DGC_NO_CLUSTER);
    assert_near(dgc_result_scores(result)->delta, 1.0 / 11, 1e-15);
    assert_true(isfinite(dgc_result_scores(result)->fit + dgc_result_scores(result)->imbalance));
    dgc_result_free(result);
    dgc_graph_free(graph);
}

TEST(a_missing_or_huge_label_is_refused) {
    dgc_graph *graph = worked_example();
    dgc_result *result = NULL;
    dgc_error error;
    assert_int_equal(dgc_score(graph, (int32_t[]){0, 1, -1, 1, 0}, 0, &result, &error),
                     DGC_ERROR_INPUT);
    assert_contains(error.message, "leave out vertex 2");
    assert_int_equal(dgc_score(graph, (int32_t[]){0, 1, INT32_MAX, 1, 0}, 0, &result, &error),
                     DGC_ERROR_INPUT);
    assert_null(result);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_worked_example),
        cmocka_unit_test(the_scores_follow_their_definitions),
        cmocka_unit_test(an_unused_number_is_an_empty_cluster),
        cmocka_unit_test(a_missing_or_huge_label_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
