/* The default method on planted graphs, with one start, as a large graph gets. */
#include "base/random.h"
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

static dgc_settings one_start(int32_t k, uint64_t seed) {
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, k);
    settings.restarts = 1;
    settings.iterations = 2;
    settings.seed = seed;
    return settings;
}

TEST(any_meta_graph_is_found) {
    for (uint64_t seed = 0; seed < 11; seed++) {
        dgc_model model = model_of(6, 200, 80, seed);
        model.gamma = (double)seed / 10;
        dgc_settings settings = one_start(6, seed);
        assert_between(planted_error(&model, &settings), 0, 0.02);
    }
}

TEST(clusters_that_differ_only_in_direction_are_found) {
    dgc_model model = model_of(6, 300, 80, 1);
    model.meta.shape = DGC_META_CYCLE;
    model.background = true;
    dgc_settings settings = one_start(6, 1);
    assert_between(planted_error(&model, &settings), 0, 0.01);
}

TEST(unequal_sizes_and_heavy_tailed_degrees_do_not_mislead) {
    for (uint64_t seed = 0; seed < 3; seed++) {
        dgc_model model = model_of(10, 300, 60, seed);
        model.size_ratio = 5;
        model.degree_tail = 2;
        dgc_settings settings = one_start(10, seed);
        double error = planted_error(&model, &settings);
        dgc_planted *planted = plant(&model);
        settings.initial_labels = dgc_planted_labels(planted);
        double from_the_truth = planted_error(&model, &settings);
        assert_between(from_the_truth, 0, 0.02);
        assert_between(error, 0, from_the_truth + 0.002);
        dgc_planted_free(planted);
    }
}

TEST(heavy_tailed_weights_do_not_mislead) {
    dgc_model model = model_of(5, 300, 60, 2);
    dgc_planted *planted = plant(&model);
    dgc_graph *graph = with_pareto_weights(dgc_planted_graph(planted), 0.8, 0);
    dgc_settings settings = one_start(5, 0);
    dgc_result *result = run_well(graph, &settings);
    assert_between(error_against(graph, result, dgc_planted_labels(planted)), 0, 0.01);
    assert_contains(messages_told(), "heavy-tailed");
    dgc_result_free(result);
    dgc_graph_free(graph);
    dgc_planted_free(planted);
}

TEST(scaling_the_weights_by_a_power_of_two_changes_no_label) {
    dgc_model model = model_of(4, 30, 8, 3);
    dgc_planted *planted = plant(&model);
    const int exponents[] = {0, 1, -1074, 990};
    for (dgc_objective objective = DGC_OBJECTIVE_FIT; objective < DGC_OBJECTIVE_CUSTOM;
         objective++) {
        dgc_settings settings = one_start(4, 0);
        settings.objective = objective;
        dgc_result *results[COUNT_OF(exponents)];
        for (size_t i = 0; i < COUNT_OF(exponents); i++) {
            dgc_graph *graph = with_pareto_weights(dgc_planted_graph(planted), 1.5, exponents[i]);
            results[i] = run_well(graph, &settings);
            assert_same_labels(graph, results[0], results[i]);
            dgc_graph_free(graph);
        }
        for (size_t i = 0; i < COUNT_OF(exponents); i++) {
            dgc_result_free(results[i]);
        }
    }
    dgc_planted_free(planted);
}

TEST(the_number_of_clusters_is_found) {
    const int32_t ks[] = {2, 3, 5, 9, 20};
    for (size_t i = 0; i < COUNT_OF(ks); i++) {
        dgc_model model = model_of(ks[i], 120, 50, i);
        dgc_settings settings = one_start(DGC_K_AUTO, i);
        dgc_planted *planted = plant(&model);
        dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
        assert_int_equal(dgc_result_k(result), ks[i]);
        assert_string_equal(messages_told(), "");
        const dgc_k_trial *trial = dgc_result_k_trial(result, 0);
        dgc_k_trial shortest = {.description_length = INFINITY};
        int neighbours = 0;
        for (size_t t = 0; trial; trial = dgc_result_k_trial(result, ++t)) {
            shortest = trial->description_length < shortest.description_length ? *trial : shortest;
            neighbours += abs(trial->k - ks[i]) == 1;
        }
        assert_int_equal(shortest.k, ks[i]);
        assert_int_equal(neighbours, 2);
        dgc_result_free(result);
        dgc_planted_free(planted);
    }
}

TEST(a_graph_with_no_structure_is_called_so) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        edge_arrays edges = {0};
        dgc_random random = dgc_random_seeded(seed);
        for (size_t e = 0; e < 3000U << seed; e++) {
            add_edge(&edges, dgc_random_below(random, 2 * e, 1000),
                     dgc_random_below(random, 2 * e + 1, 1000), 1);
        }
        if (seed % 2) {
            reciprocate(&edges);
        }
        dgc_graph *graph = finish_graph(&edges);
        dgc_settings settings = one_start(DGC_K_AUTO, seed);
        dgc_result_free(run_well(graph, &settings));
        assert_contains(messages_told(), "no structure");
        dgc_graph_free(graph);
    }
}

static void assert_family_is_fitted(dgc_meta family, dgc_objective objective) {
    dgc_model model = model_of(5, 150, 80, 4);
    model.meta = family;
    model.gamma = 1;
    model.eta = 0.98;
    model.background = true;
    dgc_planted *planted = plant(&model);
    dgc_settings settings = one_start(5, 0);
    settings.meta = family;
    settings.objective = objective;
    dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
    size_t counts[2] = {0};
    const dgc_meta_edge *found = dgc_result_meta_graph(result, &counts[0]);
    const dgc_meta_edge *real = dgc_planted_meta_graph(planted, &counts[1]);
    assert_int_equal(counts[0], counts[1]);
    for (size_t e = 0; e < counts[0]; e++) {
        size_t match = 0;
        while (match < counts[1] && memcmp(&found[e], &real[match], sizeof *found) != 0) {
            match++;
        }
        assert_true(match < counts[1]);
    }
    if (objective == DGC_OBJECTIVE_FIT) {
        assert_between(
            error_against(dgc_planted_graph(planted), result, dgc_planted_labels(planted)), 0,
            0.01);
    }
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(a_family_gives_its_member_numbered_along_it) {
    const dgc_meta_edge fork[] = {{4, 0}, {0, 1}, {0, 2}, {2, 3}, {3, 1}};
    for (dgc_objective objective = DGC_OBJECTIVE_FIT; objective < DGC_OBJECTIVE_CUSTOM;
         objective++) {
        assert_family_is_fitted((dgc_meta){.shape = DGC_META_PATH}, objective);
        assert_family_is_fitted((dgc_meta){.shape = DGC_META_CYCLE}, objective);
        assert_family_is_fitted((dgc_meta){DGC_META_GIVEN, fork, COUNT_OF(fork)}, objective);
    }
    assert_family_is_fitted((dgc_meta){.shape = DGC_META_ACYCLIC}, DGC_OBJECTIVE_FIT);
}

TEST(an_acyclic_fit_to_a_cycle_has_no_backward_edge) {
    dgc_model model = model_of(4, 100, 40, 5);
    model.meta.shape = DGC_META_CYCLE;
    dgc_planted *planted = plant(&model);
    dgc_settings settings = one_start(4, 0);
    settings.meta.shape = DGC_META_ACYCLIC;
    dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
    size_t count = 0;
    const dgc_meta_edge *edges = dgc_result_meta_graph(result, &count);
    assert_true(count >= 3);
    for (size_t e = 0; e < count; e++) {
        assert_true(edges[e].from < edges[e].to);
    }
    dgc_result_free(result);
    dgc_planted_free(planted);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_meta_graph_is_found),
        cmocka_unit_test(clusters_that_differ_only_in_direction_are_found),
        cmocka_unit_test(unequal_sizes_and_heavy_tailed_degrees_do_not_mislead),
        cmocka_unit_test(heavy_tailed_weights_do_not_mislead),
        cmocka_unit_test(scaling_the_weights_by_a_power_of_two_changes_no_label),
        cmocka_unit_test(the_number_of_clusters_is_found),
        cmocka_unit_test(a_graph_with_no_structure_is_called_so),
        cmocka_unit_test(a_family_gives_its_member_numbered_along_it),
        cmocka_unit_test(an_acyclic_fit_to_a_cycle_has_no_backward_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
