/* Algorithm 1. */
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

TEST(disconnected_clusters_are_recovered_exactly) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        dgc_model model = model_of(seed % 2 ? 7 : 5, 60, 30, seed);
        model.gamma = 0;
        dgc_settings settings = settings_for(DGC_METHOD_PAPER, model.k);
        settings.seed = seed;
        assert_near(planted_error(&model, &settings), 0, 0);
    }
}

TEST(it_runs_exactly_t_iterations_and_returns_the_first_least_delta) {
    dgc_graph *graph = assorted_graph(3);
    for (int charge_inside = 0; charge_inside < 2; charge_inside++) {
        dgc_settings settings = settings_for(DGC_METHOD_PAPER, 4);
        settings.objective = charge_inside ? DGC_OBJECTIVE_DELTA_P : DGC_OBJECTIVE_DEFAULT;
        dgc_result *result = run_well(graph, &settings);
        assert_int_equal(dgc_result_iteration_count(result), 50);
        int32_t best = 0;
        double least = INFINITY;
        for (int32_t t = 0; t <= 50; t++) {
            dgc_scores scores = dgc_result_iteration(result, t)->scores;
            double value = charge_inside ? scores.delta_p : scores.delta;
            best = value < least ? t : best;
            least = fmin(least, value);
        }
        assert_int_equal(dgc_result_best_iteration(result), best);
        dgc_result_free(result);
    }
    dgc_graph_free(graph);
}

/* Column j of H is an eigenvector of D^-1 M^S, U included, for the record's j-th eigenvalue. */
static void assert_is_papers_embedding(const dgc_graph *graph, const dgc_result *result,
                                       const double complex *matrix, const double *values) {
    size_t n = dgc_graph_vertices(graph);
    size_t columns = 0;
    const float *rows = dgc_result_embedding(result, &columns);
    size_t k = columns / 2;
    assert_int_equal(k, dgc_result_k(result));
    for (size_t j = 0; j < k; j++) {
        double length = 0;
        for (size_t u = 0; u < n; u++) {
            double complex image = 0;
            for (size_t v = 0; v < n; v++) {
                image +=
                    matrix[u * n + v] * (rows[v * columns + j] + I * rows[v * columns + k + j]);
            }
            double complex own = rows[u * columns + j] + I * rows[u * columns + k + j];
            assert_near(cabs(image / graph->csr.degrees[u] - values[j] * own), 0, 1e-5);
            length += graph->csr.degrees[u] * creal(own * conj(own));
        }
        assert_near(length, 1, 1e-5);
    }
}

TEST(an_iteration_solves_the_matrix_of_the_labels_before_it) {
    dgc_graph *graph = assorted_graph(9);
    size_t n = dgc_graph_vertices(graph);
    int32_t *start = zeros(n, sizeof *start);
    dgc_label *labels = zeros(n, sizeof *labels);
    for (size_t u = 0; u < n; u++) {
        start[u] = labels[u] = (dgc_label)(u % 3);
    }
    double *weights = dense_weights(graph);
    double complex *matrix = dense_paper_matrix(weights, n, labels, 3, false);
    dgc_settings settings = settings_for(DGC_METHOD_PAPER, 3);
    settings.initial_labels = start;
    settings.iterations = 1;
    dgc_result *solved = run_well(graph, &settings);
    settings.iterations = 0;
    settings.keep_embedding = true;
    dgc_result *embedded = run_well(graph, &settings);
    const double *values = dgc_result_iteration(solved, 1)->eigenvalues;
    assert_is_papers_embedding(graph, embedded, matrix, values);

    dense_normalise(matrix, weights, n);
    double *expected = dense_eigenvalues(matrix, n, false);
    for (size_t j = 0; j < 3; j++) {
        assert_near(values[j], expected[j], 1e-9);
    }
    free(expected);
    free(matrix);
    free(weights);
    free(labels);
    free(start);
    dgc_result_free(solved);
    dgc_result_free(embedded);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(disconnected_clusters_are_recovered_exactly),
        cmocka_unit_test(it_runs_exactly_t_iterations_and_returns_the_first_least_delta),
        cmocka_unit_test(an_iteration_solves_the_matrix_of_the_labels_before_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
