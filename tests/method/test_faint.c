/* The default settings on graphs that leave doubt: sparse, faint, lopsided, or pure noise. */
#include "base/random.h"
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

/* The error of the same model, settled from the true labels. */
static double error_from_the_truth(const dgc_model *model, const dgc_planted *planted) {
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, model->k);
    settings.earlier_labels = dgc_planted_labels(planted);
    dgc_result *result = NULL;
    assert_int_equal(dgc_cluster(dgc_planted_graph(planted), &settings, &result, NULL), DGC_OK);
    double error = error_against(dgc_planted_graph(planted), result, dgc_planted_labels(planted));
    dgc_result_free(result);
    return error;
}

static void assert_found(const dgc_model *model, int32_t k, double most_error) {
    dgc_planted *planted = plant(model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, k);
    dgc_result *result = run_well(graph, &settings);
    assert_string_equal(messages_told(), "");
    assert_int_equal(dgc_result_k(result), model->k);
    assert_int_equal(dgc_result_supported_k(result), model->k);
    assert_int_equal(dgc_result_degrees(result), DGC_DEGREES_FITTED);
    double error = error_against(graph, result, dgc_planted_labels(planted));
    assert_between(error, 0, fmin(most_error, error_from_the_truth(model, planted) + 0.01));
    assert_near(dgc_result_expected_error(result), error, 0.03);

    dgc_result *scored = NULL;
    assert_int_equal(dgc_score(graph, dgc_result_labels(result), 0, &scored, NULL), DGC_OK);
    assert_near(dgc_result_evidence(scored), dgc_result_evidence(result), 0);
    dgc_result_free(scored);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(a_sparse_cycle_in_even_density_is_found) {
    dgc_model model = model_of(3, 1000, 9, 1);
    model.meta.shape = DGC_META_CYCLE;
    model.eta = 0.9;
    assert_found(&model, 3, 0.17);
}

/* The ends of a path have fewer edges than its middle. */
TEST(even_degrees_help_to_tell_sparse_clusters_apart) {
    dgc_model model = model_of(4, 3000, 5, 1);
    model.meta.shape = DGC_META_PATH;
    model.eta = 0.9;
    assert_found(&model, 4, 0.095);
}

/* In this tournament three clusters beat each other in a ring, and treat the other two alike. */
TEST(a_cycle_inside_what_looks_like_one_cluster_is_found) {
    dgc_model model = model_of(5, 1500, 20, 0);
    model.meta.shape = DGC_META_ANY;
    model.gamma = 1;
    model.eta = 0.9;
    assert_found(&model, DGC_K_AUTO, 0.035);
}

/* In these draws of the paper's example, two clusters differ only by a faint flow between them. */
TEST(a_faint_pair_does_not_lose_to_its_union_and_a_sliver) {
    for (uint64_t seed = 2; seed < 4; seed++) {
        dgc_model model;
        dgc_model_init(&model);
        model.k = 5;
        model.size = 100;
        model.p = 0.5;
        model.gamma = 0.4;
        model.eta = 0.6;
        model.seed = seed;
        dgc_settings settings = settings_for(DGC_METHOD_REFINED, 5);
        assert_between(planted_error(&model, &settings), 0, 0.1);
    }
}

TEST(lopsided_degrees_do_not_pass_for_clusters) {
    dgc_model model = model_of(4, 300, 24, 2);
    model.meta.shape = DGC_META_PATH;
    model.lopsided = 1;
    assert_found(&model, 4, 0.06);
    assert_found(&model, DGC_K_AUTO, 0.06);
}

TEST(senders_and_receivers_do_not_hide_a_cycle) {
    dgc_model model = model_of(3, 13333, 20, 70);
    model.edges = 400000;
    model.meta.shape = DGC_META_CYCLE;
    model.eta = 0.9;
    model.lopsided = 1;
    assert_found(&model, 3, 0.06);
}

TEST(lopsided_noise_has_no_structure_and_no_sure_label_or_arrow) {
    dgc_model model = model_of(2, 500, 16, 3);
    model.eta = 0.5;
    model.background = true;
    model.lopsided = 1;
    dgc_planted *planted = plant(&model);
    const int32_t ks[] = {DGC_K_AUTO, 3};
    for (size_t i = 0; i < COUNT_OF(ks); i++) {
        dgc_settings settings = settings_for(DGC_METHOD_REFINED, ks[i]);
        settings.restarts = settings.iterations = 1;
        dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
        assert_contains(messages_told(), "no structure");
        assert_int_equal(dgc_result_supported_k(result), 1);
        assert_between(dgc_result_expected_error(result), 0.499, 1);
        size_t count = 0;
        const dgc_meta_edge_share *edges = dgc_result_meta_edges(result, &count);
        for (size_t e = 0; e < count; e++) {
            assert_between(0.5, edges[e].low, edges[e].high);
        }
        dgc_result_free(result);
    }
    dgc_planted_free(planted);
}

TEST(too_many_clusters_leave_the_true_ones_whole) {
    dgc_model model = model_of(3, 400, 30, 4);
    model.meta.shape = DGC_META_PATH;
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 5);
    settings.restarts = 1;
    assert_between(planted_error(&model, &settings), 0, 0.05);
    assert_contains(messages_told(), "only 3 of the clusters");
}

/* Four loose communities with no flow between them, whose vertices differ widely in what they send.
 */
TEST(a_flow_that_lies_in_the_degrees_is_kept_unless_they_are_fitted) {
    dgc_model model = model_of(4, 200, 40, 0);
    model.gamma = 1;
    model.eta = 0.5;
    model.inside = 0.5;
    model.lopsided = 1.5;
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 4);
    settings.restarts = 1;
    dgc_planted *planted = plant(&model);
    dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
    assert_int_equal(dgc_result_degrees(result), DGC_DEGREES_TIED);
    assert_contains(messages_told(), "DGC_DEGREES_FITTED");
    dgc_result_free(result);

    settings.degrees = DGC_DEGREES_FITTED;
    result = run_well(dgc_planted_graph(planted), &settings);
    assert_int_equal(dgc_result_degrees(result), DGC_DEGREES_FITTED);
    assert_between(error_against(dgc_planted_graph(planted), result, dgc_planted_labels(planted)),
                   0, 0.15);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(communities_have_no_meta_edge) {
    dgc_model model = model_of(6, 150, 20, 6);
    model.gamma = 1;
    model.eta = 0.5;
    model.inside = 0.6;
    dgc_planted *planted = plant(&model);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, DGC_K_AUTO);
    settings.meta.shape = DGC_META_NONE;
    settings.restarts = 1;
    dgc_result *result = run_well(dgc_planted_graph(planted), &settings);
    size_t count = 1;
    dgc_result_meta_graph(result, &count);
    assert_int_equal(count, 0);
    assert_between(error_against(dgc_planted_graph(planted), result, dgc_planted_labels(planted)),
                   0, 0.02);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

/* The start has a cluster far below the default least volume. */
TEST(given_labels_never_end_worse) {
    dgc_graph *graph = assorted_graph(2);
    for (dgc_objective objective = DGC_OBJECTIVE_FIT; objective <= DGC_OBJECTIVE_DELTA;
         objective++) {
        dgc_settings settings = settings_for(DGC_METHOD_REFINED, 4);
        settings.objective = objective;
        settings.min_share = 0;
        settings.restarts = 8;
        dgc_result *first = run_well(graph, &settings);
        settings = settings_for(DGC_METHOD_REFINED, 4);
        settings.objective = objective;
        settings.initial_labels = dgc_result_labels(first);
        settings.iterations = 0;
        dgc_result *second = run_well(graph, &settings);
        if (objective == DGC_OBJECTIVE_FIT) {
            assert_true(dgc_result_evidence(second) >= dgc_result_evidence(first) - 1e-3);
        } else {
            assert_true(dgc_result_scores(second)->delta <= dgc_result_scores(first)->delta);
        }
        dgc_result_free(first);
        dgc_result_free(second);
    }
    dgc_graph_free(graph);
}

TEST(a_small_true_cluster_is_not_padded_in_silence) {
    dgc_model model = model_of(5, 600, 24, 1);
    model.meta.shape = DGC_META_PATH;
    model.eta = 1;
    model.size_ratio = 15;
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, DGC_K_AUTO);
    assert_between(planted_error(&model, &settings), 0, 0.005);
    settings.k = 5;
    assert_between(planted_error(&model, &settings), 0.005, 0.05);
    assert_contains(messages_told(), "only to reach `min_share`");
}

/* Three communities, in which a dozen hubs either only send or only receive. */
TEST(a_few_lopsided_hubs_do_not_make_random_halves_pass_for_clusters) {
    enum {
        VERTICES = 3000
    };
    edge_arrays edges = {.vertices = VERTICES};
    int32_t labels[VERTICES];
    uint64_t draws = 0;
    for (size_t u = 0; u < VERTICES; u++) {
        bool is_hub = u < 12;
        for (int edge = 0; edge < (is_hub ? 38 : 5); edge++) {
            uint64_t bits = dgc_random_bits(dgc_random_seeded(1), draws++);
            size_t v = bits % (VERTICES / 3) * 3 + (u + ((bits >> 32) % 20 == 0)) % 3;
            bool sends = is_hub ? u % 2 : bits >> 63;
            add_edge(&edges, sends ? u : v, sends ? v : u, 1);
        }
        labels[u] = u % 3 == 0 && u > VERTICES / 2 ? 3 : (int32_t)(u % 3);
    }
    dgc_graph *graph = finish_graph(&edges);
    dgc_result *scored = NULL;
    assert_int_equal(dgc_score(graph, labels, 0, &scored, NULL), DGC_OK);
    assert_int_equal(dgc_result_supported_k(scored), 3);
    dgc_result_free(scored);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sparse_cycle_in_even_density_is_found),
        cmocka_unit_test(even_degrees_help_to_tell_sparse_clusters_apart),
        cmocka_unit_test(a_cycle_inside_what_looks_like_one_cluster_is_found),
        cmocka_unit_test(a_faint_pair_does_not_lose_to_its_union_and_a_sliver),
        cmocka_unit_test(lopsided_degrees_do_not_pass_for_clusters),
        cmocka_unit_test(senders_and_receivers_do_not_hide_a_cycle),
        cmocka_unit_test(lopsided_noise_has_no_structure_and_no_sure_label_or_arrow),
        cmocka_unit_test(too_many_clusters_leave_the_true_ones_whole),
        cmocka_unit_test(a_flow_that_lies_in_the_degrees_is_kept_unless_they_are_fitted),
        cmocka_unit_test(a_few_lopsided_hubs_do_not_make_random_halves_pass_for_clusters),
        cmocka_unit_test(a_small_true_cluster_is_not_padded_in_silence),
        cmocka_unit_test(communities_have_no_meta_edge),
        cmocka_unit_test(given_labels_never_end_worse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
