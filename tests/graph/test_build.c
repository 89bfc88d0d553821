#include "base/memory.h"
#include "graph/graph.h"
#include "support/edges.h"
#include "support/test.h"

#include <float.h>
#include <stdlib.h>

enum {
    MOST = 200
};

static double summed[MOST][MOST];

static void sum_densely(edge_arrays edges, dgc_weights mode) {
    memset(summed, 0, sizeof summed);
    for (size_t e = 0; e < edges.count; e++) {
        if (edges.sources[e] != edges.targets[e]) {
            summed[edges.sources[e]][edges.targets[e]] += edges.weights ? edges.weights[e] : 1;
        }
    }
    for (size_t u = 0; u < MOST; u++) {
        for (size_t v = 0; v < MOST; v++) {
            double w = summed[u][v];
            summed[u][v] = mode == DGC_WEIGHTS_LOG ? log(1 + w) : mode ? w > 0 : w;
        }
    }
}

static double expected_weight(size_t u, size_t v, dgc_reciprocal mode) {
    double a = summed[u][v];
    double b = summed[v][u];
    switch (mode) {
    case DGC_RECIPROCAL_NET:
        return fmax(a - b, 0);
    case DGC_RECIPROCAL_DROP:
        return b > 0 ? 0 : a;
    case DGC_RECIPROCAL_MARGIN:
        return a > b ? (a - b) / (a + b) : 0;
    default:
        return a;
    }
}

static void check_list(const dgc_graph *graph, size_t list, dgc_reciprocal mode) {
    const dgc_csr *csr = &graph->csr;
    size_t u = dgc_vertex_of_row(graph, list / 2);
    uint64_t e = csr->offsets[list];
    for (size_t v = 0; v < graph->vertices; v++) {
        double weight = list % 2 ? expected_weight(v, u, mode) : expected_weight(u, v, mode);
        if (weight > 0) {
            assert_int_equal(dgc_vertex_of_row(graph, csr->neighbours[e]), v);
            assert_near(csr->unit * dgc_weight_at(csr, e), weight, 1e-9);
            assert_true(dgc_weight_at(csr, e++) < 2);
        }
    }
    assert_int_equal(e, csr->offsets[list + 1]);
}

static void check_totals(const dgc_graph *graph, dgc_reciprocal mode) {
    size_t edges = 0;
    size_t pairs = 0;
    double weight = 0;
    double matched = 0;
    for (size_t u = 0; u < graph->vertices; u++) {
        for (size_t v = 0; v < graph->vertices; v++) {
            edges += expected_weight(u, v, mode) > 0;
            pairs += u < v && summed[u][v] > 0 && summed[v][u] > 0;
            weight += expected_weight(u, v, mode);
            matched += fmin(expected_weight(u, v, mode), expected_weight(v, u, mode));
        }
    }
    assert_int_equal(graph->info.edges, edges);
    assert_int_equal(graph->info.reciprocal_pairs, pairs);
    assert_near(graph->info.weight, weight, 1e-6);
    assert_near(graph->info.reciprocated, edges ? matched / weight : 0, 1e-9);
}

TEST(every_option_agrees_with_a_dense_matrix) {
    for (uint64_t seed = 0; seed < 120; seed++) {
        size_t vertices = 2 + seed * 37 % (MOST - 2);
        edge_arrays edges = draw_edges(seed, vertices, seed % 5 ? 4 * seed : 30000, seed / 12 % 2);
        dgc_graph_options options = {.reciprocal = seed % 4, .weights = seed % 3, .threads = 3};
        dgc_graph *graph = graph_of_edges(edges, &options);
        sum_densely(edges, options.weights);
        for (size_t row = 0; row < graph->csr.rows; row++) {
            assert_true(graph->csr.degrees[row] > 0);
            check_list(graph, 2 * row, options.reciprocal);
            check_list(graph, 2 * row + 1, options.reciprocal);
        }
        check_totals(graph, options.reciprocal);
        dgc_graph_free(graph);
        free_edges(edges);
    }
}

TEST(neither_order_nor_threads_change_a_bit) {
    edge_arrays edges = draw_edges(1, 5000000, 150000, true);
    for (size_t e = 1000; e < edges.count; e += 7) {
        edges.sources[e] = edges.sources[e % 1000];
        edges.targets[e] = edges.targets[e % 1000];
    }
    edge_arrays shuffled = draw_edges(2, edges.vertices, edges.count, true);
    for (size_t e = 0; e < edges.count; e++) {
        size_t from = e * 7919 % edges.count;
        shuffled.sources[e] = edges.sources[from];
        shuffled.targets[e] = edges.targets[from];
        shuffled.weights[e] = edges.weights[from];
    }
    dgc_graph *a = graph_of_edges(edges, &(dgc_graph_options){.threads = 1});
    dgc_graph *b = graph_of_edges(shuffled, &(dgc_graph_options){.threads = 5});
    assert_true(a->info.repeats > 10000);
    assert_int_equal(a->info.listed,
                     a->info.edges + a->info.repeats + a->info.loops + a->info.zero_weights);
    assert_same_graph(a, b);
    dgc_graph_free(a);
    dgc_graph_free(b);
    free_edges(edges);
    free_edges(shuffled);
}

TEST(a_power_of_two_changes_the_unit_alone) {
    uint32_t sources[] = {0, 1, 1, 2, 2, 3};
    uint32_t targets[] = {1, 0, 2, 3, 3, 2};
    const double weights[] = {7, 6, 1, 2, 3, 4};
    const int exponents[] = {-1074, -1030, 40, 1019};
    for (size_t i = 0; i < 4 * COUNT_OF(exponents); i++) {
        dgc_graph_options options = {.reciprocal = i % 4};
        double scaled[COUNT_OF(weights)];
        edge_arrays edges = {4, COUNT_OF(weights), sources, targets, scaled};
        memcpy(scaled, weights, sizeof scaled);
        dgc_graph *plain = graph_of_edges(edges, &options);
        for (size_t e = 0; e < edges.count; e++) {
            scaled[e] = ldexp(weights[e], exponents[i / 4]);
        }
        dgc_graph *graph = graph_of_edges(edges, &options);
        if (options.reciprocal != DGC_RECIPROCAL_MARGIN) {
            plain->csr.unit = ldexp(plain->csr.unit, exponents[i / 4]);
        }
        assert_same_graph(plain, graph);
        dgc_graph_free(plain);
        dgc_graph_free(graph);
    }
}

TEST(negative_weights_are_refused_dropped_or_flipped) {
    edge_arrays edges = {4, 3, (uint32_t[]){0, 1, 2}, (uint32_t[]){1, 0, 3}, (double[]){2, -3, -1}};
    dgc_graph *graph = graph_of_edges(edges, &(dgc_graph_options){.negative = DGC_NEGATIVE_DROP});
    assert_string_equal(spell_graph(graph), "0>1:2 2 3");
    assert_int_equal(graph->info.negative_weights, 2);
    dgc_graph_free(graph);
    graph = graph_of_edges(edges, &(dgc_graph_options){.negative = DGC_NEGATIVE_FLIP});
    assert_string_equal(spell_graph(graph), "0>1:5 3>2");
    dgc_graph_free(graph);

    dgc_error error;
    dgc_graph_from_edges(4, 3, edges.sources, edges.targets, edges.weights, NULL, &graph, &error);
    assert_contains(error.message, "edge 1 has the weight -3");
    assert_null(graph);
}

static const char *refusal(size_t vertices, const char *const *names, const double *weights) {
    static dgc_error error;
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_from_named_edges(vertices, names, 2, (uint32_t[]){0, 0},
                                                (uint32_t[]){1, 1}, weights, NULL, &graph, &error),
                     DGC_ERROR_INPUT);
    return error.message;
}

TEST(a_total_that_overflows_is_scaled_down) {
    uint32_t ends[] = {0, 1, 2};
    dgc_graph *graph =
        graph_of_edges((edge_arrays){3, 2, ends, ends + 1, (double[]){DBL_MAX, DBL_MAX / 2}}, NULL);
    assert_true(isfinite(2 * graph->info.weight));
    assert_true(graph->csr.unit * dgc_weight_at(&graph->csr, 0) == DBL_MAX / 8);
    dgc_graph_free(graph);
}

TEST(bad_arrays_are_refused) {
    assert_contains(refusal(1, NULL, NULL), "edge 0 goes from 0 to 1");
    assert_contains(refusal(SIZE_MAX, NULL, NULL), "limit");
    assert_contains(refusal(2, NULL, (double[]){1, NAN}), "not a finite number");
    assert_contains(refusal(2, NULL, (double[]){DBL_MAX, DBL_MAX}), "add up to more than");
    assert_contains(refusal(2, (const char *[]){"a", "a"}, NULL), "earlier vertex");
    assert_contains(refusal(2, (const char *[]){"a", ""}, NULL), "is empty");
    assert_contains(refusal(2, (const char *[]){"a", "\xff"}, NULL), "not UTF-8");
    assert_int_equal(dgc_live_allocations(), 0);
}

static void assert_ordered(size_t count, const char *const *sorted) {
    const char *reversed[16] = {0};
    uint32_t order[16];
    for (size_t i = 0; i < count; i++) {
        reversed[i] = sorted[count - 1 - i];
    }
    assert_int_equal(dgc_order_names(count, reversed, order, NULL), DGC_OK);
    for (size_t i = 0; i < count; i++) {
        assert_string_equal(reversed[order[i]], sorted[i]);
    }
}

TEST(names_go_in_numeric_order_only_if_all_are_integers) {
    assert_ordered(12, (const char *[]){"-200000000000000000000", "-100000000000000000000", "-2",
                                        "-0", "0", "+1", "01", "1", "9", "10",
                                        "99999999999999999999", "100000000000000000000"});
    assert_ordered(7, (const char *[]){"10", "9", "B", "a long name", "a long name 2", "b", "é"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_agrees_with_a_dense_matrix),
        cmocka_unit_test(neither_order_nor_threads_change_a_bit),
        cmocka_unit_test(a_power_of_two_changes_the_unit_alone),
        cmocka_unit_test(negative_weights_are_refused_dropped_or_flipped),
        cmocka_unit_test(a_total_that_overflows_is_scaled_down),
        cmocka_unit_test(bad_arrays_are_refused),
        cmocka_unit_test(names_go_in_numeric_order_only_if_all_are_integers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
