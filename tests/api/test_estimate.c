#include "base/budget.h"
#include "base/memory.h"
#include "base/resources.h"
#include "method/footprint.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#define MIB 0x1p20

static dgc_graph *sparse_graph(size_t size, bool weighted) {
    edge_arrays edges = {0};
    add_random(&edges, size, 1, weighted);
    return finish_graph(&edges);
}

static double estimate(const dgc_graph *graph, const dgc_settings *settings) {
    uint64_t bytes = 0;
    assert_int_equal(dgc_estimate_memory(graph, settings, &bytes, NULL), DGC_OK);
    return (double)bytes;
}

static double untouched(const dgc_graph *graph, const dgc_settings *settings) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_plan plan;
    assert_true(dgc_make_plan(&ctx, graph, settings, &plan));
    return dgc_find_footprint(graph, &plan, plan.k, settings).untouched;
}

static double peak_of(const dgc_graph *graph, const dgc_settings *settings) {
    dgc_result *result = NULL;
    dgc_take_peak_bytes();
    assert_int_equal(dgc_cluster(graph, settings, &result, NULL), DGC_OK);
    dgc_result_free(result);
    return (double)dgc_take_peak_bytes();
}

/* The counted peak has the blocks that are never touched, but neither the program itself nor the
 * rounding of blocks to huge pages. */
TEST(the_estimate_is_a_little_above_the_peak) {
    dgc_graph *tiny = sparse_graph(10, false);
    dgc_settings least = settings_for(DGC_METHOD_CLSZ, 2);
    double program = estimate(tiny, &least);
    dgc_graph_free(tiny);
    for (dgc_method method = 0; method < DGC_METHOD_TROPHIC; method++) {
        dgc_graph *graph = sparse_graph(16000, method % 2 == 0);
        dgc_settings settings = settings_for(method, method == DGC_METHOD_REFINED ? 12 : 4);
        settings.iterations = settings.restarts = settings.kmeans_starts = 1;
        settings.tolerance = 0.5;
        settings.keep_embedding = method == DGC_METHOD_DISIM;
        double peak = peak_of(graph, &settings);
        double blocks = estimate(graph, &settings) - program + untouched(graph, &settings);
        assert_between(blocks, 0.97 * peak, 1.1 * peak + 12 * MIB);
        dgc_graph_free(graph);
    }
}

TEST(a_need_beyond_the_machine_is_refused_with_the_limit_named) {
    dgc_memory_limit limit = dgc_find_memory_limits().resident;
    dgc_context ctx = dgc_context_open(1, NULL);
    assert_true(dgc_check_budget(&ctx, &(dgc_need){"this", "do less", MIB, 0}));
    assert_false(dgc_check_budget(&ctx, &(dgc_need){"this", "do less", (double)limit.bytes, 0}));
    assert_int_equal(ctx.error.status, DGC_ERROR_MEMORY);
    assert_contains(ctx.error.message, limit.source);
}

TEST(a_block_beyond_the_limit_is_refused_before_the_system_is_asked) {
    dgc_memory_limit limit = dgc_find_memory_limits().resident;
    dgc_context ctx = dgc_context_open(1, NULL);
    assert_null(dgc_alloc(&ctx, limit.bytes, 1));
    assert_contains(ctx.error.message, limit.source);
}

TEST(an_estimate_checks_its_arguments) {
    dgc_graph *graph = sparse_graph(10, false);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, 11);
    uint64_t bytes = 0;
    assert_int_equal(dgc_estimate_memory(graph, &settings, &bytes, NULL), DGC_ERROR_INPUT);
    assert_int_equal(dgc_estimate_memory(NULL, &settings, &bytes, NULL), DGC_ERROR_ARGUMENT);
    assert_int_equal(dgc_estimate_memory(graph, NULL, &bytes, NULL), DGC_ERROR_ARGUMENT);
    assert_int_equal(dgc_estimate_memory(graph, &settings, NULL, NULL), DGC_ERROR_ARGUMENT);
    dgc_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_estimate_is_a_little_above_the_peak),
        cmocka_unit_test(a_need_beyond_the_machine_is_refused_with_the_limit_named),
        cmocka_unit_test(a_block_beyond_the_limit_is_refused_before_the_system_is_asked),
        cmocka_unit_test(an_estimate_checks_its_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
