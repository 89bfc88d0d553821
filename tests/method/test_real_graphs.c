/* The figures on the small public graphs. bench/quality.py has the large ones. */
#include "score/scores.h"
#include "support/runs.h"
#include "support/test.h"

/* The scores, once it is certain that they come from no tiny cluster and, for δ, from no tie. */
static dgc_scores honest_scores(const char *name, int32_t k, dgc_objective objective,
                                int32_t pairs) {
    dgc_graph *graph = real_graph(name, DGC_RECIPROCAL_KEEP);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, k);
    settings.objective = objective;
    settings.pairs = pairs;
    dgc_result *result = run_well(graph, &settings);
    dgc_scores scores = *dgc_result_scores(result);
    const double *flow = dgc_result_flow(result);
    const double *volumes = dgc_result_volumes(result);
    for (int32_t i = 0; i < k; i++) {
        assert_true(volumes[i] >= 0.25 * 2 * dgc_graph_weight(graph) / k);
        for (int32_t j = 0; j < i; j++) {
            if (flow[i * k + j] == flow[j * k + i]) {
                scores.delta += flow[i * k + j] / fmin(volumes[i], volumes[j]);
            }
        }
    }
    dgc_result_free(result);
    dgc_graph_free(graph);
    return scores;
}

TEST(florida_bay) {
    const char *name = "florida-bay-125.txt";
    assert_between(honest_scores(name, 5, DGC_OBJECTIVE_DELTA, DGC_DEFAULT).delta, 0, 0.01);
    assert_between(honest_scores(name, 5, DGC_OBJECTIVE_DELTA_P, DGC_DEFAULT).delta_p, 0, 0.17);
}

TEST(c_elegans) {
    const char *name = "celegans-130.txt";
    assert_between(honest_scores(name, 5, DGC_OBJECTIVE_DELTA, DGC_DEFAULT).delta, 0, 0.03);
    assert_between(honest_scores(name, 5, DGC_OBJECTIVE_DELTA_P, DGC_DEFAULT).delta_p, 0, 0.30);
}

TEST(imbalance) {
    assert_between(honest_scores("telegram.txt", 4, DGC_OBJECTIVE_IMBALANCE, 5).imbalance, 0.33, 1);
    assert_between(honest_scores("blog.txt", 2, DGC_OBJECTIVE_IMBALANCE, 1).imbalance, 0.50, 1);
}

static double median_delta_p(const char *name) {
    enum {
        SEEDS = 5
    };
    dgc_graph *graph = real_graph(name, DGC_RECIPROCAL_KEEP);
    double values[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        dgc_settings settings = settings_for(DGC_METHOD_PAPER, 5);
        settings.objective = DGC_OBJECTIVE_DELTA_P;
        settings.iterations = 100;
        settings.seed = seed;
        dgc_result *result = run_well(graph, &settings);
        values[seed] = dgc_result_scores(result)->delta_p;
        dgc_result_free(result);
    }
    dgc_graph_free(graph);
    dgc_sort_falling(values, SEEDS);
    return values[SEEDS / 2];
}

TEST(the_papers_figures_on_real_graphs) {
    assert_between(median_delta_p("florida-bay-125.txt"), 0, 0.43);
    assert_between(median_delta_p("celegans-130.txt"), 0, 0.70);
}

TEST(the_papers_method_warns_where_it_collapses) {
    dgc_graph *graph = real_graph("wiki-vote.txt", DGC_RECIPROCAL_KEEP);
    dgc_settings settings = settings_for(DGC_METHOD_PAPER, 5);
    settings.iterations = 5;
    dgc_result_free(run_well(graph, &settings));
    assert_contains(messages_told(), "of the volume");

    settings.method = DGC_METHOD_REFINED;
    settings.restarts = 1;
    dgc_result *result = run_well(graph, &settings);
    for (int c = 0; c < 5; c++) {
        assert_between(dgc_result_volumes(result)[c] / (2 * dgc_graph_weight(graph)), 0.01, 0.6);
    }
    dgc_result_free(result);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(florida_bay),
        cmocka_unit_test(c_elegans),
        cmocka_unit_test(imbalance),
        cmocka_unit_test(the_papers_figures_on_real_graphs),
        cmocka_unit_test(the_papers_method_warns_where_it_collapses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
