/* The public generator, held against the model's expectations to five standard deviations. */
#include "base/memory.h"
#include "digraphclust/generate.h"
#include "graph/graph.h"
#include "support/test.h"

enum {
    MOST_K = 9
};

typedef struct census {
    double sizes[MOST_K];
    double flow[MOST_K][MOST_K];
    bool meta[MOST_K][MOST_K];
    double edges;
    double p;
    uint64_t digest;
} census;

static dgc_model model_of(int32_t k, uint64_t size, double p) {
    dgc_model model;
    dgc_model_init(&model);
    model.k = k;
    model.size = size;
    model.p = p;
    return model;
}

static census take_census(const dgc_model *model) {
    dgc_planted *planted = NULL;
    assert_int_equal(dgc_generate(model, &planted, NULL), DGC_OK);
    const dgc_graph *graph = dgc_planted_graph(planted);
    const int32_t *labels = dgc_planted_labels(planted);
    census found = {.edges = (double)dgc_graph_edges(graph), .p = dgc_planted_p(planted)};
    for (size_t u = 0; u < dgc_graph_vertices(graph); u++) {
        found.sizes[labels[u]]++;
    }
    for (size_t row = 0; row < graph->csr.rows; row++) {
        for (uint64_t e = dgc_out_begin(&graph->csr, row); e < dgc_in_begin(&graph->csr, row);
             e++) {
            uint32_t v = dgc_vertex_of_row(graph, graph->csr.neighbours[e]);
            found.flow[labels[dgc_vertex_of_row(graph, row)]][labels[v]]++;
            found.digest = found.digest * 1000003 + v + row;
        }
    }
    size_t count = 0;
    const dgc_meta_edge *meta = dgc_planted_meta_graph(planted, &count);
    for (size_t e = 0; e < count; e++) {
        found.meta[meta[e].from][meta[e].to] = true;
    }
    dgc_planted_free(planted);
    return found;
}

static double edges_inside(const census *found) {
    double edges = 0;
    for (size_t i = 0; i < MOST_K; i++) {
        edges += found->flow[i][i];
    }
    return edges;
}

static void check_flows(const dgc_model *model) {
    census found = take_census(model);
    for (int i = 0; i < model->k; i++) {
        for (int j = 0; j < model->k; j++) {
            double share = model->background || i == j ? 0.5 : 0;
            share = found.meta[i][j] ? model->eta : found.meta[j][i] ? 1 - model->eta : share;
            double mean = found.p * share * found.sizes[i] * (found.sizes[j] - (i == j));
            assert_near(found.flow[i][j], mean, 5 * sqrt(mean));
        }
    }
}

TEST(flows_between_clusters_are_the_models) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        dgc_model model = model_of(6, seed % 2 ? 100 : 2000, seed % 2 ? 0.5 : 0.002);
        model.seed = seed;
        model.eta = 0.6 + 0.2 * (double)(seed % 3);
        model.background = seed % 4 == 0;
        model.size_ratio = seed < 6 ? 1 : 4;
        model.lopsided = seed % 4 == 2 ? 0.7 : 0;
        check_flows(&model);
    }
}

TEST(gamma_is_the_share_of_pairs_joined_and_a_coin_directs_them) {
    dgc_model model = model_of(200, 2, 1);
    model.gamma = 0.3;
    for (int acyclic = 0; acyclic < 2; acyclic++) {
        model.meta.shape = acyclic ? DGC_META_ACYCLIC : DGC_META_ANY;
        dgc_planted *planted = NULL;
        assert_int_equal(dgc_generate(&model, &planted, NULL), DGC_OK);
        size_t count = 0;
        const dgc_meta_edge *meta = dgc_planted_meta_graph(planted, &count);
        double rising = 0;
        for (size_t e = 0; e < count; e++) {
            rising += meta[e].from < meta[e].to;
        }
        assert_near((double)count, 0.3 * 19900, 5 * sqrt(19900 * 0.21));
        assert_near(rising / (double)count, acyclic ? 1 : 0.5, acyclic ? 0 : 0.033);
        assert_int_equal(dgc_graph_edges(dgc_planted_graph(planted)), 200 + 4 * count);
        dgc_planted_free(planted);
    }
}

TEST(a_set_meta_graph_is_the_one_planted) {
    const dgc_meta_edge star[] = {{2, 0}, {2, 1}, {2, 3}};
    const dgc_meta metas[] = {
        {DGC_META_PATH, NULL, 0}, {DGC_META_CYCLE, NULL, 0}, {DGC_META_GIVEN, star, 3}};
    for (size_t m = 0; m < COUNT_OF(metas); m++) {
        dgc_model model = model_of(4, 10, 1);
        model.meta = metas[m];
        model.eta = 1;
        census found = take_census(&model);
        for (int i = 0; i < 4; i++) {
            for (int j = 0; j < 4; j++) {
                const bool joined[] = {j == i + 1, j == (i + 1) % 4, i == 2 && j != 2};
                assert_int_equal(found.meta[i][j], joined[m]);
                assert_near(found.flow[i][j], i == j ? 45 : 100 * joined[m], 0);
            }
        }
    }
}

TEST(sizes_rise_evenly_to_the_ratio_and_keep_their_mean) {
    dgc_model model = model_of(5, 300, 0.01);
    model.size_ratio = 5;
    census found = take_census(&model);
    for (int i = 0; i < 5; i++) {
        assert_near(found.sizes[i], 100 * (i + 1), 0);
    }
}

TEST(the_number_of_edges_asked_for_is_expected_even_with_hubs) {
    const double tails[] = {0, 1, 1.5, 3};
    for (size_t t = 0; t < COUNT_OF(tails); t++) {
        dgc_model model = model_of(5, 1000, 0);
        model.edges = 200000;
        model.size_ratio = 3;
        model.degree_tail = tails[t];
        assert_near(take_census(&model).edges, 200000, 5 * sqrt(200000));
    }
}

TEST(the_edges_and_their_share_inside_are_as_asked_however_lopsided) {
    const double sigmas[] = {0, 1, 3, 10};
    const double shares[] = {0, 0.05, 0.8, 1};
    for (size_t i = 0; i < COUNT_OF(sigmas) * COUNT_OF(shares); i++) {
        dgc_model model = model_of(6, 300, 0);
        model.edges = 40000;
        model.size_ratio = 8;
        model.background = true;
        model.degree_tail = i % 3 ? 0 : 2;
        model.lopsided = sigmas[i / COUNT_OF(shares)];
        model.inside = shares[i % COUNT_OF(shares)];
        census found = take_census(&model);
        assert_near(found.edges, 40000, 5 * sqrt(40000));
        if (model.inside > 0) {
            assert_near(edges_inside(&found) / found.edges, model.inside, 2.5 / sqrt(40000));
        }
    }
}

TEST(under_a_share_inside_p_holds_inside_clusters) {
    dgc_model model = model_of(4, 100, 1);
    model.meta.shape = DGC_META_PATH;
    model.inside = 0.9;
    census found = take_census(&model);
    assert_near(edges_inside(&found), 4 * 4950, 0);
    assert_near(found.edges - 4 * 4950, 2200, 5 * sqrt(2200));
    assert_near(found.flow[0][2] + found.flow[2][0], 0, 0);
}

/* At about 150 edges each way, a vertex's degrees are nearly its propensities. */
TEST(lopsided_degrees_are_independent_and_log_normal) {
    enum {
        N = 6000
    };
    dgc_model model = model_of(2, N / 2, 0.05);
    model.gamma = 0;
    model.background = true;
    model.lopsided = 0.6;
    dgc_planted *planted = NULL;
    assert_int_equal(dgc_generate(&model, &planted, NULL), DGC_OK);
    const dgc_csr *csr = &dgc_planted_graph(planted)->csr;
    assert_int_equal(csr->rows, N);
    double mean = log(0.05 * N / 2) - 0.18;
    double moments[3] = {0};
    for (size_t u = 0; u < N; u++) {
        double out = log((double)(dgc_in_begin(csr, u) - dgc_out_begin(csr, u))) - mean;
        double in = log((double)(dgc_row_end(csr, u) - dgc_in_begin(csr, u))) - mean;
        moments[0] += out * out / N;
        moments[1] += in * in / N;
        moments[2] += out * in / N;
    }
    assert_near(moments[0], 0.37, 0.035);
    assert_near(moments[1], 0.37, 0.035);
    assert_near(moments[2], 0, 0.025);
    dgc_planted_free(planted);
}

TEST(a_seed_gives_one_graph_at_any_thread_count) {
    dgc_model model = model_of(4, 5000, 0.001);
    model.degree_tail = 2;
    model.lopsided = 1;
    model.threads = 1;
    uint64_t digest = take_census(&model).digest;
    model.threads = 5;
    assert_true(take_census(&model).digest == digest);
    model.seed = 1;
    assert_true(take_census(&model).digest != digest);
}

TEST(ids_say_nothing_of_the_clusters) {
    dgc_model model = model_of(4, 5000, 0.0001);
    dgc_planted *planted = NULL;
    assert_int_equal(dgc_generate(&model, &planted, NULL), DGC_OK);
    const int32_t *labels = dgc_planted_labels(planted);
    double like_the_next = 0;
    double early_zeros = 0;
    for (size_t u = 0; u < 10000; u++) {
        like_the_next += labels[u] == labels[u + 1];
        early_zeros += labels[u] == 0;
    }
    assert_near(like_the_next, 2500, 220);
    assert_near(early_zeros, 2500, 220);
    dgc_planted_free(planted);
}

static void check_refused(dgc_model model, dgc_status status, const char *cause) {
    dgc_planted *planted = NULL;
    dgc_error error;
    assert_int_equal(dgc_generate(&model, &planted, &error), status);
    assert_null(planted);
    assert_contains(error.message, cause);
}

TEST(an_impossible_model_is_refused_with_its_cause) {
    check_refused(model_of(1, 10, 0.5), DGC_ERROR_ARGUMENT, "k must");
    check_refused(model_of(2, UINT64_MAX, 0.5), DGC_ERROR_ARGUMENT, "size");
    check_refused(model_of(2, 10, NAN), DGC_ERROR_ARGUMENT, "p must");
    check_refused(model_of(2, 10, 0), DGC_ERROR_ARGUMENT, "either p");
    check_refused(model_of(2, 10, 1e-300), DGC_ERROR_INPUT, "no edge");
    check_refused(model_of(2, 10000000, 1), DGC_ERROR_MEMORY, "MiB");
    dgc_model model = model_of(2, 10, 0);
    model.edges = 191;
    check_refused(model, DGC_ERROR_ARGUMENT, "do not fit");
    model.edges = 100;
    model.inside = 0.95;
    check_refused(model, DGC_ERROR_ARGUMENT, "95 edges do not fit inside clusters");
    model.inside = 0.5;
    model.gamma = 0;
    check_refused(model, DGC_ERROR_ARGUMENT, "50 edges do not fit between clusters");
    model.inside = 1.5;
    check_refused(model, DGC_ERROR_ARGUMENT, "`inside`");
    model.lopsided = NAN;
    check_refused(model, DGC_ERROR_ARGUMENT, "`lopsided`");
    model = model_of(3, 2, 1);
    model.size_ratio = 1000;
    check_refused(model, DGC_ERROR_ARGUMENT, "empty");
    model = model_of(3, 10, 1);
    const dgc_meta_edge edges[] = {{0, 1}, {1, 0}, {1, 3}};
    model.meta = (dgc_meta){DGC_META_GIVEN, edges, 2};
    check_refused(model, DGC_ERROR_ARGUMENT, "both ways");
    model.meta.edge_count = 3;
    check_refused(model, DGC_ERROR_ARGUMENT, "1 -> 3");
}

TEST(each_cluster_sends_to_its_successors_even_where_all_pairs_are_taken) {
    for (int32_t successors = 1; successors <= 4; successors++) {
        dgc_model model = model_of(9, 5, 1);
        model.successors = successors;
        census found = take_census(&model);
        for (size_t i = 0; i < 9; i++) {
            int32_t sent = 0;
            for (size_t j = 0; j < 9; j++) {
                sent += found.meta[i][j];
                bool joined = found.meta[i][j] || found.meta[j][i];
                assert_true(i == j || found.flow[i][j] + found.flow[j][i] == (joined ? 25 : 0));
            }
            assert_int_equal(sent, successors);
        }
    }
    dgc_model model = model_of(8, 5, 1);
    model.successors = 4;
    check_refused(model, DGC_ERROR_ARGUMENT, "at most 3");
}

TEST(groups_have_the_shape_inside_and_lie_on_a_cycle) {
    dgc_model model = model_of(9, 5, 1);
    model.meta.shape = DGC_META_PATH;
    model.groups = 3;
    census found = take_census(&model);
    for (size_t i = 0; i < 9; i++) {
        for (size_t j = 0; j < 9; j++) {
            assert_int_equal(found.meta[i][j],
                             i / 3 == j / 3 ? j == i + 1 : j / 3 == (i / 3 + 1) % 3);
        }
    }
    model.groups = 4;
    check_refused(model, DGC_ERROR_ARGUMENT, "divide k");
}

TEST(any_allocation_may_fail) {
    dgc_model model = model_of(3, 50, 0);
    model.edges = 500;
    model.degree_tail = 2;
    model.lopsided = 1;
    bool finished = false;
    for (long allowed = 0; !finished; allowed++) {
        dgc_planted *planted = NULL;
        dgc_fail_allocation_after(allowed);
        dgc_status status = dgc_generate(&model, &planted, NULL);
        finished = dgc_fail_allocation_after(-1);
        assert_int_equal(status, finished ? DGC_OK : DGC_ERROR_MEMORY);
        dgc_planted_free(planted);
        assert_int_equal(dgc_live_allocations(), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flows_between_clusters_are_the_models),
        cmocka_unit_test(gamma_is_the_share_of_pairs_joined_and_a_coin_directs_them),
        cmocka_unit_test(a_set_meta_graph_is_the_one_planted),
        cmocka_unit_test(sizes_rise_evenly_to_the_ratio_and_keep_their_mean),
        cmocka_unit_test(the_number_of_edges_asked_for_is_expected_even_with_hubs),
        cmocka_unit_test(the_edges_and_their_share_inside_are_as_asked_however_lopsided),
        cmocka_unit_test(under_a_share_inside_p_holds_inside_clusters),
        cmocka_unit_test(lopsided_degrees_are_independent_and_log_normal),
        cmocka_unit_test(a_seed_gives_one_graph_at_any_thread_count),
        cmocka_unit_test(ids_say_nothing_of_the_clusters),
        cmocka_unit_test(an_impossible_model_is_refused_with_its_cause),
        cmocka_unit_test(each_cluster_sends_to_its_successors_even_where_all_pairs_are_taken),
        cmocka_unit_test(groups_have_the_shape_inside_and_lie_on_a_cycle),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
