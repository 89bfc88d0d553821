#include "base/memory.h"
#include "io/dgc/binary.h"
#include "support/files.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define FIXTURES DGC_TESTS_FOLDER "/checkpoint/fixtures/"

typedef struct contents {
    size_t size;
    char bytes[4096];
} contents;

static contents contents_of(const char *path) {
    contents file = {0};
    FILE *stream = fopen(path, "rb");
    assert_non_null(stream);
    file.size = fread(file.bytes, 1, sizeof file.bytes, stream);
    assert_in_range(file.size, 0, sizeof file.bytes - 1);
    assert_int_equal(fclose(stream), 0);
    return file;
}

static const char *fresh_path(void) {
    static const char *path;
    path = path ? path : scratch_path("run.checkpoint");
    unlink(path);
    return path;
}

static void overwrite(const char *path, const contents *file) {
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    assert_int_equal(fwrite(file->bytes, 1, file->size, stream), file->size);
    assert_int_equal(fclose(stream), 0);
}

static void assert_same_run(const dgc_graph *graph, const dgc_result *a, const dgc_result *b) {
    size_t k = (size_t)dgc_result_k(a);
    assert_same_labels(graph, a, b);
    assert_memory_equal(dgc_result_flow(a), dgc_result_flow(b), k * k * sizeof(double));
    assert_memory_equal(dgc_result_scores(a), dgc_result_scores(b), sizeof(dgc_scores));
    assert_int_equal(dgc_result_best_iteration(a), dgc_result_best_iteration(b));
    assert_int_equal(dgc_result_iteration_count(a), dgc_result_iteration_count(b));
    for (int32_t t = 1; t <= dgc_result_iteration_count(a); t++) {
        const dgc_iteration *x = dgc_result_iteration(a, t);
        const dgc_iteration *y = dgc_result_iteration(b, t);
        assert_memory_equal(&x->scores, &y->scores, sizeof x->scores);
        assert_int_equal(x->products, y->products);
        assert_int_equal(x->eigenvalue_count, y->eigenvalue_count);
        assert_memory_equal(x->eigenvalues, y->eigenvalues, x->eigenvalue_count * sizeof(double));
    }
    for (size_t i = 0; dgc_result_k_trial(a, i); i++) {
        assert_non_null(dgc_result_k_trial(b, i));
        assert_int_equal(dgc_result_k_trial(a, i)->k, dgc_result_k_trial(b, i)->k);
        assert_near(dgc_result_k_trial(a, i)->description_length,
                    dgc_result_k_trial(b, i)->description_length, 0);
    }
}

static bool count_and_stop(const dgc_progress *progress, void *calls) {
    (void)progress;
    ++*(int *)calls;
    return false;
}

/* Each call does one iteration, so none can lean on anything but the file. */
static void check_run_in_pieces(const dgc_graph *graph, dgc_settings settings) {
    dgc_result *whole = run_well(graph, &settings);
    int calls = 0;
    settings.checkpoint = fresh_path();
    settings.progress = count_and_stop;
    settings.monitor = (dgc_monitor){.data = &calls};
    dgc_result *result = NULL;
    while (dgc_cluster(graph, &settings, &result, NULL) == DGC_STOPPED && calls < 100) {
        dgc_result_free(result);
    }
    assert_non_null(result);
    assert_same_run(graph, whole, result);
    assert_int_equal(calls,
                     dgc_result_iteration_count(whole) + (settings.method <= DGC_METHOD_PAPER));
    dgc_result_free(result);
    dgc_result_free(whole);
}

static dgc_settings brief(dgc_method method, int32_t k) {
    dgc_settings settings = settings_for(method, k);
    settings.iterations = 4;
    settings.restarts = 2;
    return settings;
}

TEST(a_run_in_pieces_ends_as_the_whole_run_does) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        dgc_graph *graph = assorted_graph(seed);
        check_run_in_pieces(graph, brief(DGC_METHOD_PAPER, 3));
        check_run_in_pieces(graph, brief(DGC_METHOD_CLSZ, 4));
        dgc_settings refined = brief(DGC_METHOD_REFINED, seed % 2 ? DGC_K_AUTO : 3);
        refined.objective = (dgc_objective)seed;
        check_run_in_pieces(graph, refined);
        dgc_graph_free(graph);
    }
}

static bool stop_at_zero(void *countdown) {
    return --*(int *)countdown < 0;
}

TEST(a_stop_inside_an_iteration_loses_only_that_iteration) {
    dgc_graph *graph = assorted_graph(3);
    dgc_settings settings = brief(DGC_METHOD_REFINED, 4);
    dgc_result *whole = run_well(graph, &settings);
    dgc_result *result = NULL;
    int countdown = 0;
    settings.checkpoint = fresh_path();
    settings.monitor = (dgc_monitor){.should_stop = stop_at_zero, .data = &countdown};
    for (int steps = 1; dgc_cluster(graph, &settings, &result, NULL) == DGC_STOPPED; steps += 7) {
        dgc_result_free(result);
        countdown = steps;
    }
    assert_non_null(result);
    assert_same_run(graph, whole, result);
    dgc_result_free(result);
    dgc_result_free(whole);
    dgc_graph_free(graph);
}

TEST(the_choice_of_k_resumes_between_its_descents) {
    dgc_graph *graph = assorted_graph(3);
    dgc_settings settings = brief(DGC_METHOD_REFINED, DGC_K_AUTO);
    dgc_result *whole = run_well(graph, &settings);
    dgc_result *result = NULL;
    int countdown = 0;
    settings.checkpoint = fresh_path();
    dgc_settings stopping = settings;
    stopping.monitor = (dgc_monitor){.should_stop = stop_at_zero, .data = &countdown};
    for (int steps = 50; access(settings.checkpoint, F_OK) != 0; steps += 50) {
        countdown = steps;
        assert_int_equal(dgc_cluster(graph, &stopping, &result, NULL), DGC_STOPPED);
        dgc_result_free(result);
    }
    result = run_well(graph, &settings);
    assert_contains(messages_told(), "in the choice of k");
    assert_same_run(graph, whole, result);
    dgc_result_free(result);
    dgc_result_free(whole);
    dgc_graph_free(graph);
}

static void assert_refused(const dgc_graph *graph, const dgc_settings *settings, const char *why) {
    contents before = contents_of(settings->checkpoint);
    dgc_result *result = NULL;
    dgc_error error;
    assert_int_equal(dgc_cluster(graph, settings, &result, &error), DGC_ERROR_INPUT);
    assert_contains(error.message, settings->checkpoint);
    assert_contains(error.message, why);
    contents after = contents_of(settings->checkpoint);
    assert_memory_equal(&before, &after, sizeof before);
}

static dgc_graph *ring(size_t size, double last_weight) {
    edge_arrays edges = {0};
    add_cycle(&edges, size);
    add_edge(&edges, 0, 2, last_weight);
    return finish_graph(&edges);
}

static dgc_settings saved_run(const dgc_graph *graph) {
    dgc_settings settings = brief(DGC_METHOD_REFINED, 2);
    settings.iterations = 1;
    settings.checkpoint = fresh_path();
    dgc_result_free(run_well(graph, &settings));
    return settings;
}

TEST(another_graph_or_setting_is_refused_by_name) {
    dgc_graph *graph = ring(6, 1);
    const dgc_settings same = saved_run(graph);
    dgc_settings other;
#define REFUSED(change, why) (other = same, other.change, assert_refused(graph, &other, why))
    REFUSED(k = DGC_K_AUTO, "`k` was 2, and is now auto");
    REFUSED(method = DGC_METHOD_PAPER, "`method` was refined, and is now paper");
    REFUSED(objective = DGC_OBJECTIVE_DELTA, "`objective` was not given, and is now delta");
    REFUSED(seed = 7, "`seed` was 0, and is now 7");
    REFUSED(iterations = DGC_DEFAULT, "`iterations` was 1, and is now not given");
    REFUSED(restarts = 3, "`restarts`");
    REFUSED(kmeans_starts = 1, "`kmeans_starts`");
    REFUSED(pairs = 1, "`pairs`");
    REFUSED(root = 5, "`root`");
    REFUSED(max_k = 5, "`max_k`");
    REFUSED(tolerance = 0.25, "`tolerance` was not given, and is now 0.25");
    REFUSED(min_share = 0, "`min_share`");
    REFUSED(meta.shape = DGC_META_PATH, "`meta`");
    REFUSED(initial_labels = ((const int32_t[]){0, 1, 0, 1, 0, 1}), "`initial_labels`");
    REFUSED(deterministic = true, "`deterministic`");
    dgc_graph *others[] = {ring(7, 1), ring(6, 2)};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_refused(others[i], &same, "another graph");
        dgc_graph_free(others[i]);
    }

    other = same;
    other.threads = 3;
    other.time_limit = 1000;
    other.keep_embedding = true;
    dgc_result_free(run_well(graph, &other));
    assert_contains(messages_told(), "resuming");
    assert_contains(messages_told(), "may differ");
    dgc_graph_free(graph);
}

TEST(every_cut_and_every_changed_byte_is_refused) {
    dgc_graph *graph = ring(6, 1);
    dgc_settings settings = saved_run(graph);
    const contents sound = contents_of(settings.checkpoint);
    for (size_t at = 0; at < sound.size; at++) {
        contents broken = sound;
        broken.bytes[at] ^= 0x10;
        overwrite(settings.checkpoint, &broken);
        assert_refused(graph, &settings, "damaged");
        broken.size = at;
        overwrite(settings.checkpoint, &broken);
        assert_refused(graph, &settings, "damaged");
    }
    dgc_graph_free(graph);
}

TEST(nonsense_under_a_right_checksum_does_no_harm) {
    dgc_graph *graph = ring(6, 1);
    dgc_settings settings = saved_run(graph);
    const contents sound = contents_of(settings.checkpoint);
    size_t end = sound.size - sizeof(uint32_t);
    size_t labels = end - 6 * sizeof(dgc_label);
    for (size_t at = 0; at < end; at++) {
        contents broken = sound;
        broken.bytes[at] ^= (char)(at % 2 ? 0xff : 0x01);
        uint32_t sum = dgc_checksum(0, broken.bytes, end);
        memcpy(broken.bytes + end, &sum, sizeof sum);
        overwrite(settings.checkpoint, &broken);
        dgc_result *result = NULL;
        dgc_status status = dgc_cluster(graph, &settings, &result, NULL);
        assert_true(status == DGC_ERROR_INPUT || (status == DGC_OK && at < labels));
        dgc_result_free(result);
    }
    dgc_graph_free(graph);
}

TEST(each_allocation_may_fail_and_the_run_still_ends_the_same) {
    dgc_graph *graph = ring(9, 3);
    dgc_settings settings = brief(DGC_METHOD_PAPER, 3);
    settings.iterations = 1;
    dgc_result *whole = run_well(graph, &settings);
    long live = dgc_live_allocations();
    for (int resuming = 0; resuming < 2; resuming++) {
        for (long allowed = 0, spared = false; !spared; allowed++) {
            settings.checkpoint = resuming ? settings.checkpoint : fresh_path();
            dgc_result *result = NULL;
            dgc_fail_allocation_after(allowed);
            dgc_status status = dgc_cluster(graph, &settings, &result, NULL);
            spared = dgc_fail_allocation_after(-1);
            assert_int_equal(status, spared ? DGC_OK : DGC_ERROR_MEMORY);
            result = result ? result : run_well(graph, &settings);
            assert_same_run(graph, whole, result);
            dgc_result_free(result);
            assert_int_equal(dgc_live_allocations(), live);
        }
    }
    dgc_result_free(whole);
    dgc_graph_free(graph);
}

static dgc_result *resume_fixture(const dgc_graph *graph, const char *path, dgc_settings settings) {
    contents file = contents_of(path);
    settings.checkpoint = fresh_path();
    overwrite(settings.checkpoint, &file);
    dgc_result *result = run_well(graph, &settings);
    assert_contains(messages_told(), "resuming");
    return result;
}

/* Users' files are like these, so they must never be made anew. */
TEST(format_version_1_opens) {
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_read(FIXTURES "graph.txt", NULL, &graph, NULL), DGC_OK);
    dgc_settings settings = settings_for(DGC_METHOD_REFINED, DGC_K_AUTO);
    settings.iterations = 2;
    settings.seed = 5;
    settings.min_share = 0.125;
    dgc_result *result = resume_fixture(graph, FIXTURES "version-1-finished.checkpoint", settings);
    assert_int_equal(dgc_result_k(result), 3);
    assert_int_equal(dgc_result_iteration_count(result), 2);
    const int32_t labels[] = {0, 2, 0, 1, 2, 1, 2, 0, 2, 1, 0, 1, 2, 0, 0,
                              2, 0, 2, 0, 2, 2, 1, 1, 0, 1, 2, 1, 1, 1, 0};
    dgc_agreement agreement;
    dgc_compare_labels(COUNT_OF(labels), dgc_result_labels(result), labels, &agreement, NULL);
    assert_near(agreement.error, 0, 0);
    assert_near(dgc_result_k_trial(result, 3)->description_length, 1614.4959597426898, 0);
    assert_near(dgc_result_iteration(result, 2)->scores.fit, -1777.3875048638724, 0);
    dgc_result_free(result);

    settings = settings_for(DGC_METHOD_PAPER, 3);
    settings.iterations = 40;
    result = resume_fixture(graph, FIXTURES "version-1-stopped.checkpoint", settings);
    assert_contains(messages_told(), "after iteration 2");
    assert_int_equal(dgc_result_iteration_count(result), 40);
    const dgc_iteration *saved = dgc_result_iteration(result, 2);
    assert_near(saved->scores.delta, 0.667332202833543, 0);
    assert_near(saved->scores.delta_p, 1.0558127689717185, 0);
    assert_near(saved->eigenvalues[2], -0.3678824230369631, 0);
    assert_int_equal(saved->products, 30);
    dgc_result *unbroken = run_well(graph, &settings);
    assert_same_labels(graph, result, unbroken);
    assert_near(dgc_result_iteration(result, 40)->scores.delta,
                dgc_result_iteration(unbroken, 40)->scores.delta, 0);
    dgc_result_free(unbroken);
    dgc_result_free(result);

    settings = settings_for(DGC_METHOD_REFINED, 3);
    result = resume_fixture(graph, FIXTURES "version-1-refined.checkpoint", settings);
    assert_contains(messages_told(), "after iteration 1");
    assert_contains(messages_told(), "resumed from its best labels");
    assert_true(dgc_result_iteration_count(result) > 1);
    assert_near(dgc_result_iteration(result, 1)->scores.fit, -1777.3875048638724, 1e-9);
    dgc_compare_labels(COUNT_OF(labels), dgc_result_labels(result), labels, &agreement, NULL);
    assert_between(agreement.error, 0, 0.04);
    dgc_result_free(result);
    dgc_graph_free(graph);
}

int main(void) {
    /* Hundreds of files are synced, which on a disk takes most of the time. */
    if (access("/dev/shm", W_OK) == 0) {
        setenv("TMPDIR", "/dev/shm", 0);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_in_pieces_ends_as_the_whole_run_does),
        cmocka_unit_test(a_stop_inside_an_iteration_loses_only_that_iteration),
        cmocka_unit_test(the_choice_of_k_resumes_between_its_descents),
        cmocka_unit_test(another_graph_or_setting_is_refused_by_name),
        cmocka_unit_test(every_cut_and_every_changed_byte_is_refused),
        cmocka_unit_test(nonsense_under_a_right_checksum_does_no_harm),
        cmocka_unit_test(each_allocation_may_fail_and_the_run_still_ends_the_same),
        cmocka_unit_test(format_version_1_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
