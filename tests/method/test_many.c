/* The default settings among many clusters, where each vertex has a shortlist of them. */
#include "support/dense.h"
#include "support/runs.h"
#include "support/test.h"

static dgc_model flowing(int32_t k, uint64_t size, uint64_t degree) {
    dgc_model model = model_of(k, size, degree, 1);
    model.meta.shape = DGC_META_ANY;
    model.successors = 2;
    model.eta = 0.9;
    return model;
}

static dgc_model communities(int32_t k, uint64_t size, uint64_t degree) {
    dgc_model model = model_of(k, size, degree, 2);
    model.meta.shape = DGC_META_ANY;
    model.gamma = 0;
    model.background = true;
    model.inside = 2.0 / 3;
    model.size_ratio = 4;
    model.degree_tail = 3;
    return model;
}

static void assert_found(const dgc_model *model, int32_t k, double most_error) {
    dgc_planted *planted = plant(model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, k);
    dgc_result *result = run_well(graph, &settings);
    assert_string_equal(messages_told(), "");
    assert_int_equal(dgc_result_k(result), model->k);
    assert_int_equal(dgc_result_supported_k(result), model->k);
    double error = error_against(graph, result, dgc_planted_labels(planted));
    assert_between(error, 0, most_error);
    assert_near(dgc_result_expected_error(result), error, 0.005);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(three_hundred_flowing_clusters_are_found_with_k_or_without) {
    dgc_model model = flowing(300, 40, 30);
    assert_found(&model, 300, 0.002);
    assert_found(&model, DGC_K_AUTO, 0.002);
}

TEST(eighty_uneven_communities_are_found_with_k_or_without) {
    dgc_model model = communities(80, 160, 40);
    assert_found(&model, 80, 0.005);
    assert_found(&model, DGC_K_AUTO, 0.005);
}

/* In this draw two sparse clusters share their partners, and only beliefs can pay for both. */
TEST(sparse_clusters_of_a_large_clear_graph_are_not_left_joined) {
    dgc_model model = flowing(80, 800, 10);
    model.eta = 0.95;
    model.size_ratio = 8;
    model.seed = 26;
    assert_found(&model, 80, 0.006);
    assert_found(&model, DGC_K_AUTO, 0.006);
}

/* Tied degrees would find a strong flow from senders to receivers in each. */
TEST(many_lopsided_communities_stay_whole) {
    dgc_model model = communities(24, 200, 16);
    model.gamma = 0.2;
    model.eta = 0.8;
    model.inside = 0.5;
    model.degree_tail = 0;
    model.lopsided = 1.2;
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 24);
    settings.restarts = 1;
    assert_between(planted_error(&model, &settings), 0, 0.16);
}

/* Each has fewer edges than F has cells in its row and column. */
TEST(small_communities_are_not_charged_for_rates_that_they_share) {
    dgc_model model = communities(150, 40, 16);
    model.size_ratio = 2;
    assert_found(&model, DGC_K_AUTO, 0.003);
}

TEST(far_too_many_clusters_leave_the_true_ones_whole_and_get_a_warning) {
    dgc_model model = model_of(4, 2000, 30, 1);
    model.meta.shape = DGC_META_PATH;
    dgc_planted *planted = plant(&model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 300);
    dgc_result *result = run_well(graph, &settings);
    assert_int_equal(dgc_result_supported_k(result), 4);
    assert_contains(messages_told(), "asks for more than the edges show");
    assert_between(error_against(graph, result, dgc_planted_labels(planted)), 0, 0.12);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

/* Greedy sweeps cut a dense cluster into many that each seem to pay for themselves. */
TEST(dense_clusters_are_not_cut_along_noise) {
    dgc_model model = model_of(3, 5555, 12, 55);
    model.edges = 100000;
    model.meta.shape = DGC_META_ANY;
    model.gamma = 0.3;
    model.eta = 0.95;
    assert_found(&model, DGC_K_AUTO, 0.01);
}

TEST(a_long_path_is_found_under_its_family) {
    dgc_model model = model_of(40, 100, 40, 1);
    model.meta.shape = DGC_META_PATH;
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 40);
    settings.meta.shape = DGC_META_PATH;
    assert_between(planted_error(&model, &settings), 0, 0.005);
}

/* Most edges go between groups, so each cluster has seven others that look much like it. */
TEST(clusters_that_share_most_of_their_partners_are_told_apart) {
    dgc_model model = model_of(32, 150, 125, 1);
    model.meta.shape = DGC_META_PATH;
    model.groups = 4;
    model.eta = 0.9;
    assert_found(&model, 32, 0.002);
    assert_found(&model, DGC_K_AUTO, 0.002);
}

static dgc_model sparse_communities(int32_t k, uint64_t size, uint64_t edges, double inside,
                                    uint64_t seed) {
    dgc_model model = communities(k, size, 1);
    model.edges = edges;
    model.inside = inside;
    model.size_ratio = 1;
    model.degree_tail = 0;
    model.seed = seed;
    return model;
}

/* The labels alone pay for two clusters here, one with nearly all vertices. One start is all that a
 * large graph gets. */
TEST(faint_communities_are_not_taken_for_one_clear_lump) {
    dgc_model model = sparse_communities(12, 1000, 60000, 0.45, 3);
    model.degree_tail = 2.5;
    dgc_planted *planted = plant(&model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, DGC_K_AUTO);
    settings.restarts = 1;
    dgc_result *result = run_well(graph, &settings);
    assert_int_equal(dgc_result_k(result), 12);
    assert_between(error_against(graph, result, dgc_planted_labels(planted)), 0, 0.23);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(a_large_graph_gets_no_extra_cluster_of_outliers) {
    dgc_model model = sparse_communities(40, 800, 310000, 0.4, 1);
    assert_found(&model, DGC_K_AUTO, 0.015);
}

/* Too many of its vertices are in doubt for the labels alone to decide. */
TEST(a_large_graph_of_many_unclear_communities_gives_their_number) {
    dgc_model model = sparse_communities(24, 1600, 310000, 0.38, 1);
    assert_found(&model, DGC_K_AUTO, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_hundred_flowing_clusters_are_found_with_k_or_without),
        cmocka_unit_test(eighty_uneven_communities_are_found_with_k_or_without),
        cmocka_unit_test(sparse_clusters_of_a_large_clear_graph_are_not_left_joined),
        cmocka_unit_test(many_lopsided_communities_stay_whole),
        cmocka_unit_test(small_communities_are_not_charged_for_rates_that_they_share),
        cmocka_unit_test(far_too_many_clusters_leave_the_true_ones_whole_and_get_a_warning),
        cmocka_unit_test(dense_clusters_are_not_cut_along_noise),
        cmocka_unit_test(faint_communities_are_not_taken_for_one_clear_lump),
        cmocka_unit_test(a_large_graph_gets_no_extra_cluster_of_outliers),
        cmocka_unit_test(a_large_graph_of_many_unclear_communities_gives_their_number),
        cmocka_unit_test(a_long_path_is_found_under_its_family),
        cmocka_unit_test(clusters_that_share_most_of_their_partners_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
