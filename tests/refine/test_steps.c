/* Split, merge and moves, each against brute force or a known answer. */
#include "refine/moves.h"
#include "refine/posterior.h"
#include "refine/profile.h"
#include "refine/quota.h"
#include "refine/split.h"
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

typedef struct fixture {
    dgc_context ctx;
    dgc_pool pool;
    const dgc_csr *csr;
    dgc_clustering clustering;
} fixture;

static void open_fixture(fixture *f, const dgc_graph *graph, size_t k, uint64_t seed) {
    *f = (fixture){.ctx = dgc_context_open(2, NULL), .csr = &graph->csr};
    f->pool = dgc_pool_open(&f->ctx);
    f->clustering = dgc_take_clustering(&f->pool, f->csr, 2 * k);
    dgc_flow_set_k(&f->clustering.flow, k);
    assert_true(dgc_cluster_at_random(&f->ctx, f->csr, dgc_random_seeded(seed), &f->clustering));
}

/* The posterior that is sure of the fixture's labels, under tied degrees. */
static void believe(fixture *f, dgc_observed *observed, dgc_posterior *posterior) {
    assert_true(dgc_observe(&f->pool, f->csr, 1, observed));
    assert_true(dgc_posterior_open(&f->ctx, observed, (dgc_model_form){.tied = true},
                                   f->clustering.labels, f->clustering.flow.k, posterior));
}

static void merge_down(fixture *f, size_t k) {
    dgc_observed observed;
    dgc_posterior posterior;
    size_t count = f->clustering.flow.k - k;
    dgc_merge *merges = dgc_take(&f->pool, count, sizeof *merges);
    believe(f, &observed, &posterior);
    assert_true(dgc_plan_merges(&f->ctx, &posterior.model, count, merges));
    assert_true(dgc_merge_posterior(&posterior, merges, count));
    dgc_likeliest_labels(&posterior, f->clustering.labels);
    dgc_posterior_close(&posterior);
}

static double plain_fit(const dgc_flow *flow) {
    double fit = 0;
    for (size_t cell = 0; cell < flow->k * flow->k; cell++) {
        double weight = flow->between[cell];
        double exposure = flow->volumes[cell / flow->k] * flow->volumes[cell % flow->k];
        fit += weight > 0 ? weight * log(weight / exposure) : 0;
    }
    return fit;
}

static double fit_after_merge(fixture *f, const dgc_factors *factors, dgc_clustering *merged,
                              size_t kept, size_t absorbed) {
    for (size_t u = 0; u < f->csr->rows; u++) {
        dgc_label label = f->clustering.labels[u];
        merged->labels[u] = label == absorbed ? (dgc_label)kept : label;
    }
    assert_true(dgc_measure_factor_flow(&f->ctx, factors, merged->labels, &merged->flow));
    return plain_fit(&merged->flow);
}

TEST(each_merge_is_the_cheapest_left) {
    enum {
        K = 8
    };
    for (uint64_t seed = 0; seed < 6; seed++) {
        dgc_graph *graph = assorted_graph(seed);
        fixture f;
        dgc_observed observed;
        dgc_posterior posterior;
        open_fixture(&f, graph, K, seed);
        believe(&f, &observed, &posterior);
        dgc_flow_copy(&f.clustering.flow, &posterior.model.flow);
        dgc_clustering merged = dgc_take_clustering(&f.pool, f.csr, K);
        dgc_merge merges[K - 1];
        assert_true(dgc_plan_merges(&f.ctx, &posterior.model, K - 1, merges));
        for (size_t i = 0; i < K - 1; i++) {
            const dgc_flow *flow = &f.clustering.flow;
            double least = INFINITY;
            for (size_t pair = 0; pair < (size_t)K * K; pair++) {
                if (pair / K < pair % K && flow->sizes[pair / K] * flow->sizes[pair % K] > 0) {
                    least =
                        fmin(least, plain_fit(flow) - fit_after_merge(&f, &observed.factors,
                                                                      &merged, pair / K, pair % K));
                }
            }
            double after =
                fit_after_merge(&f, &observed.factors, &merged, merges[i].kept, merges[i].absorbed);
            assert_near(plain_fit(flow) - after, least, 1e-8);
            assert_near(merges[i].loss, least, 1e-8);
            dgc_clustering_copy(f.csr, &f.clustering, &merged);
        }
        dgc_posterior_close(&posterior);
        dgc_pool_close(&f.pool);
        dgc_graph_free(graph);
    }
}

static double error_now(const fixture *f, const int32_t *truth) {
    int32_t *labels = zeros(f->csr->rows, sizeof *labels);
    for (size_t u = 0; u < f->csr->rows; u++) {
        labels[u] = f->clustering.labels[u];
    }
    dgc_agreement agreement;
    assert_int_equal(dgc_compare_labels(f->csr->rows, labels, truth, &agreement, NULL), DGC_OK);
    free(labels);
    return agreement.error;
}

/* Clusters 0 and 1 both feed cluster 2, so only the edges inside them tell them apart. */
TEST(a_split_parts_twins) {
    dgc_model model = model_of(3, 500, 50, 1);
    model.meta = (dgc_meta){DGC_META_GIVEN, (dgc_meta_edge[]){{0, 2}, {1, 2}}, 2};
    dgc_planted *planted = plant(&model);
    const int32_t *truth = dgc_planted_labels(planted);
    fixture f;
    open_fixture(&f, dgc_planted_graph(planted), 2, 0);
    for (size_t u = 0; u < f.csr->rows; u++) {
        f.clustering.labels[u] = truth[u] == 2;
    }
    assert_true(dgc_measure_flow(&f.ctx, f.csr, &f.clustering));
    assert_true(dgc_split_clusters(&f.ctx, f.csr, true, 12, dgc_random_seeded(0), &f.clustering));
    dgc_flow_set_k(&f.clustering.flow, 4);
    merge_down(&f, 3);
    assert_between(error_now(&f, truth), 0, 0.01);
    dgc_pool_close(&f.pool);
    dgc_planted_free(planted);
}

static void open_at_truth(fixture *f, const dgc_graph *graph, size_t k, const int32_t *truth) {
    open_fixture(f, graph, k, 0);
    for (size_t u = 0; u < f->csr->rows; u++) {
        f->clustering.labels[u] = (dgc_label)truth[u];
    }
    assert_true(dgc_measure_flow(&f->ctx, f->csr, &f->clustering));
}

/* So many clusters are merged in rounds, among a few candidates each. */
TEST(uneven_pieces_of_many_clusters_are_put_together_again) {
    enum {
        K = 80
    };
    for (int32_t successors = 0; successors <= 2; successors += 2) {
        dgc_model model = model_of(K, 100, 40, 3);
        model.meta = (dgc_meta){successors > 0 ? DGC_META_ANY : DGC_META_PATH, NULL, 0};
        model.successors = successors;
        dgc_planted *planted = plant(&model);
        const int32_t *truth = dgc_planted_labels(planted);
        fixture f;
        open_fixture(&f, dgc_planted_graph(planted), 6 * K, 0);
        for (size_t u = 0; u < f.csr->rows; u++) {
            f.clustering.labels[u] =
                (dgc_label)(truth[u] + K * (int32_t)(u % (1 + (size_t)truth[u] % 6)));
        }
        merge_down(&f, K);
        assert_near(error_now(&f, truth), 0, 0);
        dgc_pool_close(&f.pool);
        dgc_planted_free(planted);
    }
}

TEST(moves_among_many_clusters_bring_strays_home) {
    enum {
        K = 60
    };
    dgc_model model = model_of(K, 50, 40, 1);
    model.meta = (dgc_meta){DGC_META_CYCLE, NULL, 0};
    model.eta = 1;
    dgc_planted *planted = plant(&model);
    const int32_t *truth = dgc_planted_labels(planted);
    fixture f;
    open_at_truth(&f, dgc_planted_graph(planted), K, truth);
    dgc_goal goal = {DGC_OBJECTIVE_DELTA, .min_share = 0.25, .unit = 1,
                     .volume = 2 * f.csr->total_weight};
    for (size_t u = 0; u < f.csr->rows; u += 20) {
        f.clustering.labels[u] = (dgc_label)((truth[u] + 1) % K);
    }
    dgc_cost cost;
    assert_true(dgc_measure_flow(&f.ctx, f.csr, &f.clustering));
    assert_true(dgc_enforce_min_volume(&f.ctx, f.csr, &goal, &f.clustering, &cost));
    double before = cost.value;
    assert_true(dgc_improve_by_moves(&f.ctx, f.csr, &goal, &f.clustering, &cost));
    assert_between(before, 0.1, INFINITY);
    assert_between(cost.value, 0, 0.05 * before);
    assert_between(error_now(&f, truth), 0, 0.01);
    dgc_pool_close(&f.pool);
    dgc_planted_free(planted);
}

TEST(many_empty_clusters_are_filled_to_their_share_and_little_more) {
    enum {
        K = 100
    };
    dgc_model model = model_of(3, 3000, 20, 1);
    dgc_planted *planted = plant(&model);
    fixture f;
    open_at_truth(&f, dgc_planted_graph(planted), K, dgc_planted_labels(planted));
    dgc_goal goal = {DGC_OBJECTIVE_FIT, .min_share = 0.1, .unit = 1,
                     .volume = 2 * f.csr->total_weight, .weight_scale = 1};
    dgc_cost cost;
    assert_true(dgc_enforce_min_volume(&f.ctx, f.csr, &goal, &f.clustering, &cost));
    double least = dgc_least_volume(&goal, &f.clustering.flow);
    for (size_t c = 3; c < K; c++) {
        assert_between(f.clustering.flow.volumes[c], least, 1.5 * least);
    }
    dgc_pool_close(&f.pool);
    dgc_planted_free(planted);
}

TEST(no_feature_of_a_true_cluster_varies_beyond_chance) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        dgc_model model = model_of(4, 400, 60, seed);
        model.size_ratio = 2;
        model.degree_tail = seed % 2 ? 3 : 0;
        dgc_planted *planted = plant(&model);
        dgc_graph *weighted = with_pareto_weights(dgc_planted_graph(planted), 3, 0);
        fixture f;
        open_at_truth(&f, seed < 4 ? dgc_planted_graph(planted) : weighted, 4,
                      dgc_planted_labels(planted));
        assert_int_equal(f.csr->rows, 4 * 400);
        int8_t *sides = dgc_take(&f.pool, f.csr->rows, sizeof *sides);
        assert_true(dgc_split_by_profile(&f.ctx, f.csr, &f.clustering, seed % 4 < 2, sides));
        for (size_t u = 0; u < f.csr->rows; u++) {
            assert_int_equal(sides[u], 0);
        }
        dgc_pool_close(&f.pool);
        dgc_graph_free(weighted);
        dgc_planted_free(planted);
    }
}

/* Clusters 1 and 2 start as one, and are as densely joined to each other as inside. */
TEST(a_split_parts_clusters_that_link_differently) {
    const dgc_meta_edge by_direction[] = {{1, 2}};
    const dgc_meta_edge by_a_third[] = {{1, 2}, {0, 1}, {2, 0}};
    const dgc_meta metas[] = {{DGC_META_GIVEN, by_direction, COUNT_OF(by_direction)},
                              {DGC_META_GIVEN, by_a_third, COUNT_OF(by_a_third)}};
    for (size_t i = 0; i < 2 * COUNT_OF(metas); i++) {
        dgc_model model = model_of(3, 500, 120, i);
        model.meta = metas[i / 2];
        dgc_planted *planted = plant(&model);
        dgc_graph *weighted = with_pareto_weights(dgc_planted_graph(planted), 3, 0);
        const int32_t *truth = dgc_planted_labels(planted);
        fixture f;
        open_at_truth(&f, i % 2 ? weighted : dgc_planted_graph(planted), 3, truth);
        assert_true(dgc_relabel(&f.ctx, f.csr, (dgc_label[]){0, 1, 1}, 2, &f.clustering));
        assert_true(
            dgc_split_clusters(&f.ctx, f.csr, true, 8, dgc_random_seeded(0), &f.clustering));
        dgc_flow_set_k(&f.clustering.flow, 4);
        merge_down(&f, 3);
        assert_between(error_now(&f, truth), 0, 0.02);
        dgc_pool_close(&f.pool);
        dgc_graph_free(weighted);
        dgc_planted_free(planted);
    }
}

TEST(fitted_degrees_see_no_feature_in_lopsidedness_alone) {
    dgc_model model = model_of(3, 500, 60, 1);
    model.lopsided = 1;
    dgc_planted *planted = plant(&model);
    fixture f;
    open_at_truth(&f, dgc_planted_graph(planted), 3, dgc_planted_labels(planted));
    assert_int_equal(f.csr->rows, 3 * 500);
    int8_t *sides = dgc_take(&f.pool, f.csr->rows, sizeof *sides);
    for (int tied = 0; tied < 2; tied++) {
        assert_true(dgc_split_by_profile(&f.ctx, f.csr, &f.clustering, tied, sides));
        for (size_t u = 0; u < f.csr->rows; u++) {
            assert_int_equal(sides[u] != 0, tied);
        }
    }
    dgc_pool_close(&f.pool);
    dgc_planted_free(planted);
}

static dgc_cost cost_now(fixture *f, const dgc_goal *goal) {
    dgc_cost cost;
    assert_true(dgc_measure_flow(&f->ctx, f->csr, &f->clustering));
    assert_true(dgc_measure_cost(&f->ctx, goal, &f->clustering.flow, &cost));
    return cost;
}

static void assert_no_move_helps(fixture *f, const dgc_goal *goal, dgc_cost cost) {
    for (size_t u = 0; u < f->csr->rows; u++) {
        dgc_label home = f->clustering.labels[u];
        for (size_t c = 0; c < f->clustering.flow.k; c++) {
            f->clustering.labels[u] = (dgc_label)c;
            dgc_cost moved = cost_now(f, goal);
            assert_true(moved.shortfall > 0 || moved.value > cost.value - 1e-9);
        }
        f->clustering.labels[u] = home;
    }
}

static double squares_inside(int32_t k, const double *flow, const double *volumes, void *data) {
    (void)data;
    double sum = 0;
    for (int32_t c = 0; c < k; c++) {
        sum +=
            flow[c * k + c] * flow[c * k + c] / (volumes[c] + 1) - sqrt(flow[c * k + (c + 1) % k]);
    }
    return sum;
}

TEST(moves_end_with_every_share_met_and_no_single_move_left) {
    const dgc_objective objectives[] = {DGC_OBJECTIVE_DELTA, DGC_OBJECTIVE_DELTA_P,
                                        DGC_OBJECTIVE_IMBALANCE, DGC_OBJECTIVE_CUSTOM};
    for (uint64_t seed = 0; seed < 16; seed++) {
        dgc_graph *graph = assorted_graph(seed / 4 + 1);
        fixture f;
        open_fixture(&f, graph, 4, seed);
        memset(f.clustering.labels, 0, f.csr->rows * sizeof(dgc_label));
        dgc_goal goal = {objectives[seed % 4], .pairs = 6,
                         .min_share = 0.5,     .custom = squares_inside,
                         .unit = f.csr->unit,  .volume = 2 * f.csr->total_weight};
        dgc_cost cost = cost_now(&f, &goal);
        assert_true(dgc_enforce_min_volume(&f.ctx, f.csr, &goal, &f.clustering, &cost));
        assert_true(dgc_improve_by_moves(&f.ctx, f.csr, &goal, &f.clustering, &cost));
        for (size_t c = 0; c < 4; c++) {
            assert_true(f.clustering.flow.volumes[c] >= goal.volume / 8);
        }
        assert_near(cost_now(&f, &goal).value, cost.value, 0);
        assert_no_move_helps(&f, &goal, cost);
        dgc_pool_close(&f.pool);
        dgc_graph_free(graph);
    }
}

TEST(a_cutoff_admits_nearly_all_of_a_quota_also_among_ties) {
    edge_arrays edges = {0};
    add_cycle(&edges, 5000);
    dgc_graph *graph = finish_graph(&edges);
    fixture f;
    open_fixture(&f, graph, 4, 0);
    uint64_t *keys = zeros(f.csr->rows, sizeof *keys);
    for (size_t u = 0; u < f.csr->rows; u++) {
        keys[u] = u % 10 == 0 ? 0 : dgc_merit_key((float)(u % 3) - 1, u);
    }
    const double quotas[] = {0, 100, 1500, 1e6};
    uint64_t cutoffs[4];
    double taken[4] = {0};
    double offered[4] = {0};
    assert_true(dgc_find_cutoffs(&f.ctx, f.csr, &(dgc_quotas){keys, f.clustering.labels, 4, quotas},
                                 cutoffs));
    for (size_t u = 0; u < f.csr->rows; u++) {
        dgc_label group = f.clustering.labels[u];
        offered[group] += keys[u] ? 2 : 0;
        taken[group] += keys[u] && keys[u] >= cutoffs[group] ? 2 : 0;
        assert_true(group != 1 || keys[u] < cutoffs[group] || u % 3 == 2);
    }
    for (size_t group = 0; group < 4; group++) {
        assert_between(taken[group], fmin(0.93 * quotas[group], offered[group]), quotas[group]);
    }
    free(keys);
    dgc_pool_close(&f.pool);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_merge_is_the_cheapest_left),
        cmocka_unit_test(a_split_parts_twins),
        cmocka_unit_test(uneven_pieces_of_many_clusters_are_put_together_again),
        cmocka_unit_test(moves_among_many_clusters_bring_strays_home),
        cmocka_unit_test(many_empty_clusters_are_filled_to_their_share_and_little_more),
        cmocka_unit_test(no_feature_of_a_true_cluster_varies_beyond_chance),
        cmocka_unit_test(a_split_parts_clusters_that_link_differently),
        cmocka_unit_test(fitted_degrees_see_no_feature_in_lopsidedness_alone),
        cmocka_unit_test(moves_end_with_every_share_met_and_no_single_move_left),
        cmocka_unit_test(a_cutoff_admits_nearly_all_of_a_quota_also_among_ties),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
