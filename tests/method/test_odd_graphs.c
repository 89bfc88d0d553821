/* Graphs that break eigensolvers. Every method gives k clusters on each, and the same twice. */
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

static void try_every_method(edge_arrays *edges, int32_t k) {
    dgc_graph *graph = finish_graph(edges);
    for (dgc_method method = 0; dgc_method_name(method); method++) {
        dgc_settings settings = settings_for(method, k);
        bool costly = method == DGC_METHOD_REFINED && dgc_graph_edges(graph) > 5000;
        settings.iterations = settings.restarts = costly ? 1 : 2;
        assert_repeatable(graph, &settings);
        if (method == DGC_METHOD_REFINED || method == DGC_METHOD_PAPER) {
            settings.objective = DGC_OBJECTIVE_DELTA_P;
            assert_repeatable(graph, &settings);
        }
    }
    dgc_graph_free(graph);
}

TEST(one_edge) {
    edge_arrays edges = {0};
    add_path(&edges, 2);
    try_every_method(&edges, 2);
}

TEST(as_many_clusters_as_vertices) {
    edge_arrays edges = {0};
    add_random(&edges, 5, 1, false);
    try_every_method(&edges, 5);
    add_random(&edges, 60, 1, true);
    try_every_method(&edges, 60);
}

TEST(a_star) {
    edge_arrays edges = {0};
    add_star(&edges, 2000);
    try_every_method(&edges, 4);
}

TEST(a_long_path) {
    edge_arrays edges = {0};
    add_path(&edges, 6000);
    try_every_method(&edges, 3);
}

TEST(a_cycle) {
    edge_arrays edges = {0};
    add_cycle(&edges, 120);
    try_every_method(&edges, 4);
}

TEST(an_all_reciprocal_graph) {
    edge_arrays edges = {0};
    add_random(&edges, 600, 1, true);
    reciprocate(&edges);
    try_every_method(&edges, 3);
}

TEST(tens_of_thousands_of_components) {
    edge_arrays edges = {0};
    for (size_t c = 0; c < 20000; c++) {
        (c % 2 ? add_cycle : add_path)(&edges, 2 + c % 4);
    }
    try_every_method(&edges, 5);
}

TEST(weights_across_the_whole_range_of_a_double) {
    edge_arrays edges = {0};
    add_random(&edges, 100, 1, false);
    for (size_t e = 0; e < edges.count; e++) {
        edges.weights[e] = pow(10, 3 * (double)(edges.sources[e] + edges.targets[e]) - 300);
    }
    try_every_method(&edges, 3);
}

static void assert_says_so(edge_arrays *edges, dgc_method method) {
    dgc_graph *graph = finish_graph(edges);
    dgc_settings settings = settings_for(method, 3);
    dgc_result_free(run_well(graph, &settings));
    assert_contains(messages_told(), "nothing to go on");
    dgc_graph_free(graph);
}

TEST(a_method_with_nothing_to_go_on_says_so) {
    edge_arrays edges = {0};
    for (size_t size = 10; size <= 10000; size *= 10) {
        add_random(&edges, size, 1, size != 100);
        reciprocate(&edges);
        assert_says_so(&edges, DGC_METHOD_CLSZ);
    }
    add_cycle(&edges, 50);
    assert_says_so(&edges, DGC_METHOD_TROPHIC);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_edge),
        cmocka_unit_test(as_many_clusters_as_vertices),
        cmocka_unit_test(a_star),
        cmocka_unit_test(a_long_path),
        cmocka_unit_test(a_cycle),
        cmocka_unit_test(an_all_reciprocal_graph),
        cmocka_unit_test(tens_of_thousands_of_components),
        cmocka_unit_test(weights_across_the_whole_range_of_a_double),
        cmocka_unit_test(a_method_with_nothing_to_go_on_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
