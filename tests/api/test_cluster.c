/* What dgc_cluster promises its callers, whatever the method. */
#include "base/memory.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <pthread.h>

static void assert_refused(const dgc_graph *graph, dgc_settings settings, dgc_status status,
                           const char *cause) {
    dgc_result *result = NULL;
    dgc_error error;
    assert_int_equal(dgc_cluster(graph, &settings, &result, &error), status);
    assert_null(result);
    assert_contains(error.message, cause);
}

TEST(wrong_settings_are_refused_by_name) {
    edge_arrays edges = {0};
    add_path(&edges, 4);
    edges.vertices = 6;
    dgc_graph *graph = finish_graph(&edges);
    assert_refused(graph, settings_for(DGC_METHOD_REFINED, 1), DGC_ERROR_ARGUMENT, "k is 1");
    assert_refused(graph, settings_for(DGC_METHOD_PAPER, 5), DGC_ERROR_INPUT, "only 4 vertices");
    assert_refused(graph, settings_for(DGC_METHOD_CLSZ, DGC_K_AUTO), DGC_ERROR_ARGUMENT,
                   "DGC_K_AUTO");
    assert_refused(NULL, settings_for(DGC_METHOD_CLSZ, 2), DGC_ERROR_ARGUMENT, "graph");

    const dgc_settings plain = settings_for(DGC_METHOD_REFINED, 3);
    dgc_settings settings = plain;
    settings.tolerance = NAN;
    assert_refused(graph, settings, DGC_ERROR_ARGUMENT, "`tolerance`");
    settings = plain;
    settings.meta = (dgc_meta){DGC_META_GIVEN, (dgc_meta_edge[]){{0, 1}, {1, 3}}, 2};
    assert_refused(graph, settings, DGC_ERROR_ARGUMENT, "1 -> 3");
    settings.meta = (dgc_meta){DGC_META_GIVEN, (dgc_meta_edge[]){{0, 1}, {1, 0}}, 2};
    assert_refused(graph, settings, DGC_ERROR_ARGUMENT, "reverse");
    settings = plain;
    settings.initial_labels = (int32_t[]){0, 0, 2, 2, 1, -1};
    assert_refused(graph, settings, DGC_ERROR_INPUT, "cluster 1 empty");
    settings.initial_labels = (int32_t[]){0, 1, 2, 3, -1, -1};
    assert_refused(graph, settings, DGC_ERROR_INPUT, "vertex 3 in cluster 3");
    dgc_graph_free(graph);
}

TEST(a_vertex_with_no_edge_gets_no_cluster) {
    edge_arrays edges = {.vertices = 1};
    add_cycle(&edges, 6);
    edges.vertices++;
    dgc_graph *graph = finish_graph(&edges);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 3);
    settings.keep_embedding = true;
    dgc_result *result = run_well(graph, &settings);
    size_t columns = 0;
    const float *embedding = dgc_result_embedding(result, &columns);
    for (size_t v = 0; v < 8; v++) {
        double squares = 0;
        for (size_t d = 0; d < columns; d++) {
            squares += embedding[v * columns + d] * embedding[v * columns + d];
        }
        assert_int_equal(dgc_result_labels(result)[v] == DGC_NO_CLUSTER, v % 7 == 0);
        assert_near(squares, v % 7 != 0, 1e-5);
    }
    dgc_result_free(result);
    dgc_graph_free(graph);
}

typedef struct watcher {
    const dgc_graph *graph;
    int32_t next_iteration;
} watcher;

static bool watch_three_iterations(const dgc_progress *progress, void *data) {
    watcher *w = data;
    dgc_result *scored = NULL;
    assert_int_equal(progress->iteration, w->next_iteration++);
    assert_int_equal(dgc_score(w->graph, progress->labels, 0, &scored, NULL), DGC_OK);
    assert_near(progress->record->scores.delta, dgc_result_scores(scored)->delta, 0);
    assert_memory_equal(progress->sizes, dgc_result_sizes(scored), progress->k * sizeof(uint64_t));
    dgc_result_free(scored);
    return progress->iteration < 3;
}

TEST(the_progress_callback_sees_each_iteration_and_can_cancel) {
    dgc_graph *graph = assorted_graph(1);
    dgc_settings settings = settings_for(DGC_METHOD_PAPER, 4);
    settings.iterations = 3;
    dgc_result *short_run = run_well(graph, &settings);
    settings.iterations = 50;
    settings.progress = watch_three_iterations;
    settings.monitor.data = &(watcher){graph, 0};
    dgc_result *cancelled = NULL;
    assert_int_equal(dgc_cluster(graph, &settings, &cancelled, NULL), DGC_STOPPED);
    assert_int_equal(dgc_result_iteration_count(cancelled), 3);
    assert_same_labels(graph, cancelled, short_run);
    dgc_result_free(short_run);
    dgc_result_free(cancelled);
    dgc_graph_free(graph);
}

static bool count_down(void *data) {
    return (*(long *)data)-- <= 0;
}

/* Settings that between them reach every part of the engine. */
static bool assorted_settings(int index, dgc_settings *settings) {
    *settings = settings_for(dgc_method_name(index) ? index : DGC_METHOD_REFINED, 3);
    settings->iterations = settings->restarts = settings->kmeans_starts = 1;
    settings->tolerance = 0.1;
    settings->threads = 1;
    settings->keep_embedding = index == 0;
    if (index == DGC_METHOD_TROPHIC + 1) {
        settings->objective = DGC_OBJECTIVE_IMBALANCE;
        settings->meta.shape = DGC_META_PATH;
        settings->min_share = 0.9;
    } else if (index == DGC_METHOD_TROPHIC + 2) {
        settings->k = DGC_K_AUTO;
        settings->max_k = 3;
    }
    return index <= DGC_METHOD_TROPHIC + 2;
}

static dgc_graph *small_graph(void) {
    edge_arrays edges = {0};
    add_random(&edges, 55, 1, true);
    add_path(&edges, 3);
    edges.weights[0] = 1e4; /* a heavy tail */
    return finish_graph(&edges);
}

TEST(a_run_stopped_at_any_point_gives_k_clusters) {
    dgc_graph *graph = small_graph();
    long live = dgc_live_allocations();
    dgc_settings settings;
    for (int index = 0; assorted_settings(index, &settings); index++) {
        dgc_status status = DGC_STOPPED;
        for (long polls = 0; status == DGC_STOPPED; polls += 1 + polls / 8) {
            settings.monitor = (dgc_monitor){.should_stop = count_down, .data = &(long){polls}};
            dgc_result *result = NULL;
            status = dgc_cluster(graph, &settings, &result, NULL);
            assert_true(status == DGC_STOPPED || (status == DGC_OK && polls > 0));
            for (int32_t c = 0; c < dgc_result_k(result); c++) {
                assert_true(dgc_result_sizes(result)[c] > 0);
            }
            dgc_result_free(result);
        }
    }
    assert_int_equal(dgc_live_allocations(), live);
    dgc_graph_free(graph);
}

TEST(each_allocation_may_fail) {
    dgc_graph *graph = small_graph();
    long live = dgc_live_allocations();
    dgc_settings settings;
    for (int index = 0; assorted_settings(index, &settings); index++) {
        for (long allowed = 0, spared = 0; !spared; allowed++) {
            dgc_result *result = NULL;
            dgc_fail_allocation_after(allowed);
            dgc_status status = dgc_cluster(graph, &settings, &result, NULL);
            spared = dgc_fail_allocation_after(-1);
            assert_int_equal(status, spared ? DGC_OK : DGC_ERROR_MEMORY);
            assert_int_equal(result != NULL, spared);
            dgc_result_free(result);
            assert_int_equal(dgc_live_allocations(), live);
        }
    }
    dgc_graph_free(graph);
}

typedef struct job {
    const dgc_graph *graph;
    dgc_settings settings;
    dgc_result *result;
} job;

static void *work(void *data) {
    job *j = data;
    dgc_cluster(j->graph, &j->settings, &j->result, NULL);
    return NULL;
}

TEST(concurrent_calls_give_what_lone_calls_do) {
    enum {
        CALLERS = 4
    };
    dgc_graph *graph = assorted_graph(3);
    job jobs[CALLERS];
    pthread_t threads[CALLERS];
    for (int i = 0; i < CALLERS; i++) {
        jobs[i] =
            (job){graph, settings_for(i % 2 ? DGC_METHOD_PAPER : DGC_METHOD_REFINED, 3 + i), NULL};
        jobs[i].settings.iterations = jobs[i].settings.restarts = 10;
        assert_int_equal(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
    }
    for (int i = 0; i < CALLERS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        dgc_result *alone = run_well(graph, &jobs[i].settings);
        assert_same_labels(graph, jobs[i].result, alone);
        dgc_result_free(alone);
        dgc_result_free(jobs[i].result);
    }
    dgc_graph_free(graph);
}

/* Above 10,000 rows OpenBLAS starts its threads, and a last bit shows in the eigenvalues. */
TEST(deterministic_runs_have_the_same_bits_at_any_thread_count) {
    dgc_model model = model_of(3, 4000, 8, 1);
    dgc_planted *planted = plant(&model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    for (dgc_method method = DGC_METHOD_REFINED; method <= DGC_METHOD_PAPER; method++) {
        dgc_settings settings = settings_for(method, 3);
        settings.objective = DGC_OBJECTIVE_DELTA_P;
        settings.deterministic = true;
        settings.iterations = settings.restarts = settings.threads = 1;
        dgc_result *alone = run_well(graph, &settings);
        settings.threads = 3;
        dgc_result *together = run_well(graph, &settings);
        assert_same_labels(graph, alone, together);
        assert_memory_equal(dgc_result_iteration(alone, 1)->eigenvalues,
                            dgc_result_iteration(together, 1)->eigenvalues, 3 * sizeof(double));
        dgc_result_free(alone);
        dgc_result_free(together);
    }
    dgc_planted_free(planted);
}

/* The weight between clusters: a cut, which no built-in objective is. */
static double cut(int32_t k, const double *flow, const double *volumes, void *data) {
    assert_true(pthread_equal(pthread_self(), *(pthread_t *)data));
    double crossing = 0;
    for (int32_t c = 0; c < k; c++) {
        crossing += volumes[c] / 2 - flow[c * k + c];
    }
    return crossing;
}

TEST(a_callers_own_objective_is_minimised_on_the_calling_thread) {
    dgc_model model = model_of(2, 400, 60, 1);
    model.gamma = 1;
    dgc_planted *planted = plant(&model);
    const dgc_graph *graph = dgc_planted_graph(planted);
    pthread_t self = pthread_self();
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 2);
    settings.restarts = settings.iterations = 1;
    settings.min_share = 0.9;
    dgc_result *by_fit = run_well(graph, &settings);
    settings.objective = DGC_OBJECTIVE_CUSTOM;
    settings.custom_objective = cut;
    settings.custom_objective_data = &self;
    dgc_result *by_cut = run_well(graph, &settings);
    assert_between(cut(2, dgc_result_flow(by_cut), dgc_result_volumes(by_cut), &self), 1,
                   0.9 * cut(2, dgc_result_flow(by_fit), dgc_result_volumes(by_fit), &self));
    dgc_result_free(by_fit);
    dgc_result_free(by_cut);
    dgc_planted_free(planted);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_settings_are_refused_by_name),
        cmocka_unit_test(a_vertex_with_no_edge_gets_no_cluster),
        cmocka_unit_test(the_progress_callback_sees_each_iteration_and_can_cancel),
        cmocka_unit_test(a_run_stopped_at_any_point_gives_k_clusters),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(concurrent_calls_give_what_lone_calls_do),
        cmocka_unit_test(deterministic_runs_have_the_same_bits_at_any_thread_count),
        cmocka_unit_test(a_callers_own_objective_is_minimised_on_the_calling_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
