/* Run under mpirun. Each rank also has the whole graph, and checks its share against that. */
#include "digraphclust/mpi.h"
#include "graph/graph.h"
#include "mpi/join.h"
#include "spectral/eigen/eigen.h"
#include "spectral/eigen/long_call.h"
#include "spectral/operator/hermitian.h"
#include "support/files.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int rank;
static int size;
static int threading;

typedef struct pair {
    dgc_graph *whole;
    dgc_graph *share;
    const char *path;
} pair;

/* Reads the graph back both ways from a file of this name. */
static pair shared_copy(const dgc_graph *graph, const char *name) {
    pair g = {.path = scratch_path(name)};
    assert_int_equal(dgc_graph_write(graph, g.path, NULL, NULL), DGC_OK);
    assert_int_equal(dgc_graph_read(g.path, NULL, &g.whole, NULL), DGC_OK);
    assert_int_equal(dgc_mpi_graph_read(MPI_COMM_WORLD, g.path, NULL, &g.share, NULL), DGC_OK);
    return g;
}

static pair shared(dgc_graph *graph, const char *name) {
    pair g = shared_copy(graph, name);
    dgc_graph_free(graph);
    return g;
}

static void release(pair g) {
    dgc_graph_free(g.whole);
    dgc_graph_free(g.share);
}

static dgc_graph *shape(void (*add)(edge_arrays *, size_t), size_t vertices) {
    edge_arrays edges = {0};
    add(&edges, vertices);
    return finish_graph(&edges);
}

static void assert_same_on_all_ranks(const void *bytes, size_t count) {
    const unsigned char *byte = bytes;
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++) {
        hash = dgc_mix(hash + byte[i] + 1);
    }
    uint64_t first = hash;
    MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    assert_int_equal(hash, first);
}

static dgc_result *run_together(pair g, const dgc_settings *settings, dgc_status expected) {
    dgc_result *result = NULL;
    dgc_error error;
    dgc_status status = dgc_mpi_cluster(MPI_COMM_WORLD, g.share, settings, &result, &error);
    assert_string_equal(status == expected ? "" : error.message, "");
    assert_int_equal(status, expected);
    const int32_t *labels = dgc_result_labels(result);
    assert_same_on_all_ranks(labels, g.whole->vertices * sizeof *labels);
    dgc_result *scored = NULL;
    assert_int_equal(dgc_score(g.whole, labels, 0, &scored, NULL), DGC_OK);
    int32_t k = dgc_result_k(result);
    assert_int_equal(dgc_result_k(scored), k);
    for (int32_t cell = 0; cell < k * k; cell++) {
        assert_true(dgc_result_sizes(scored)[cell / k] > 0);
        assert_near(dgc_result_flow(result)[cell], dgc_result_flow(scored)[cell],
                    1e-12 * dgc_graph_weight(g.whole));
    }
    dgc_result_free(scored);
    return result;
}

static dgc_settings brief(dgc_method method, int32_t k) {
    dgc_settings settings = settings_for(method, k);
    settings.iterations = settings.restarts = settings.kmeans_starts = 1;
    return settings;
}

TEST(a_rank_holds_its_share_and_only_the_ghosts_that_it_needs) {
    const char *names[] = {"path.dgc", "path.txt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        pair g = shared(shape(add_path, 3001), names[i]);
        uint64_t borders = (uint64_t)(rank > 0) + (rank < size - 1);
        assert_near((double)dgc_entry_count(&g.share->csr), 6000.0 / size, 2);
        assert_int_equal(g.share->csr.columns - g.share->csr.rows, borders);
        assert_int_equal(dgc_mpi_product_bytes(g.share), 8 * borders);
        assert_int_equal(dgc_graph_edges(g.share), 3000);
        release(g);
    }
}

/* The regularised M^S of random labels, which are the same however the rows are shared. */
static dgc_operator some_operator(dgc_pool *pool, const dgc_csr *csr, dgc_hermitian *matrix) {
    dgc_clustering clustering = dgc_take_clustering(pool, csr, 2);
    dgc_product *product = dgc_take(pool, 1, sizeof *product);
    assert_true(dgc_cluster_at_random(pool->ctx, csr, dgc_random_seeded(1), &clustering) &&
                dgc_product_open(pool, csr, false, product) &&
                dgc_hermitian_open(pool, product, 0.5, matrix) &&
                dgc_hermitian_set_clustering(pool->ctx, matrix, &clustering, &(dgc_meta){0}, true));
    return dgc_hermitian_operator(matrix);
}

static double complex *multiply(dgc_pool *pool, const dgc_csr *csr, bool precise) {
    dgc_hermitian matrix;
    dgc_operator op = some_operator(pool, csr, &matrix);
    double complex *x = dgc_take(pool, csr->rows, sizeof *x);
    double complex *y = dgc_take(pool, csr->rows, sizeof *y);
    for (uint32_t u = 0; u < csr->rows; u++) {
        x[u] = cexp(I * (csr->first_row + u));
    }
    dgc_component all = {.row_count = csr->rows, .entries = 2 * csr->total_edges};
    assert_true(op.apply(pool->ctx, op.self, &(dgc_apply){&all, precise, x, y}));
    return y;
}

static void solve(dgc_pool *pool, const dgc_csr *csr, double tolerance, double values[2]) {
    dgc_spectrum spectrum = {0};
    dgc_hermitian matrix;
    dgc_components components;
    dgc_eigen_request request = {.count = 2, .by_value = true, .tolerance = tolerance};
    assert_true(dgc_find_components(pool, csr, &components) &&
                dgc_solve_eigenpairs(pool, csr, &components, some_operator(pool, csr, &matrix),
                                     &request, &spectrum));
    for (size_t j = 0; j < spectrum.count; j++) {
        values[j] = spectrum.pairs[j].value;
    }
}

TEST(products_and_eigenvalues_equal_the_serial_ones) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        pair g = shared(assorted_graph(seed), seed % 4 < 2 ? "graph.dgc" : "graph.txt");
        const dgc_csr *share = &g.share->csr;
        dgc_context alone = dgc_context_open(1, NULL);
        dgc_context together = alone;
        dgc_ranks ranks;
        assert_true(dgc_ranks_join(&together, MPI_COMM_WORLD, 1, &ranks));
        dgc_pool serial = dgc_pool_open(&alone);
        dgc_pool parallel = dgc_pool_open(&together);
        for (int precise = 0; precise < 2; precise++) {
            const double complex *all = multiply(&serial, &g.whole->csr, precise);
            const double complex *mine = multiply(&parallel, share, precise);
            for (uint32_t u = 0; u < share->rows; u++) {
                assert_near(cabs(mine[u] - all[share->first_row + u]), 0, precise ? 1e-14 : 1e-6);
            }
        }
        double expected[2] = {NAN, NAN};
        double found[2] = {NAN, NAN};
        double framed[2] = {NAN, NAN}; /* in single precision, on Krylov coordinates */
        solve(&serial, &g.whole->csr, 1e-8, expected);
        solve(&parallel, share, 1e-8, found);
        solve(&parallel, share, 1e-4, framed);
        for (size_t j = 0; j < 2; j++) {
            assert_near(found[j], expected[j], 1e-7);
            assert_near(framed[j], expected[j], 1e-5);
        }
        dgc_pool_close(&serial);
        dgc_pool_close(&parallel);
        assert_true(dgc_ranks_leave(&together, &ranks));
        release(g);
    }
}

TEST(what_is_too_long_for_one_message_goes_in_pieces) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_ranks ranks;
    assert_true(dgc_ranks_join(&ctx, MPI_COMM_WORLD, 1, &ranks));
    ranks.max_bytes = 2;
    const char *parts[] = {"abcde", "", "fgh"};
    char all[16] = "";
    char handed[16] = "";
    double values[] = {1, 2, 3};
    assert_true(dgc_team_gather(&ctx, parts[rank], strlen(parts[rank]), all) &&
                dgc_send_from_root(&ctx, size - 1, parts[0], handed, 5) &&
                dgc_team_sum(&ctx, values, COUNT_OF(values)));
    assert_string_equal(all, size == 3 ? "abcdefgh" : "abcde");
    assert_string_equal(handed, rank == size - 1 ? "abcde" : "");
    assert_near(values[2], 3 * size, 0);
    assert_true(dgc_ranks_leave(&ctx, &ranks));
}

static pair planted_pair(int32_t *truth) {
    dgc_model model = model_of(3, 60, 30, 1);
    model.meta.shape = DGC_META_CYCLE;
    model.eta = 1;
    dgc_planted *planted = plant(&model);
    pair g = {.path = scratch_path("planted.dgc")};
    assert_int_equal(dgc_graph_write(dgc_planted_graph(planted), g.path, NULL, NULL), DGC_OK);
    memcpy(truth, dgc_planted_labels(planted), 180 * sizeof *truth);
    dgc_planted_free(planted);
    assert_int_equal(dgc_graph_read(g.path, NULL, &g.whole, NULL), DGC_OK);
    return shared(g.whole, "planted.dgc");
}

TEST(every_method_and_objective_finds_what_was_planted) {
    int32_t truth[180];
    pair g = planted_pair(truth);
    for (int variant = 0; variant < 7; variant++) {
        dgc_settings settings = brief(variant == 5   ? DGC_METHOD_PAPER
                                      : variant == 6 ? DGC_METHOD_CLSZ
                                                     : DGC_METHOD_REFINED,
                                      variant == 0 ? DGC_K_AUTO : 3);
        settings.objective = variant <= DGC_OBJECTIVE_IMBALANCE ? variant : DGC_OBJECTIVE_DELTA_P;
        settings.initial_labels = settings.method == DGC_METHOD_PAPER ? truth : NULL;
        settings.meta.shape = variant == DGC_OBJECTIVE_DELTA ? DGC_META_CYCLE : DGC_META_ANY;
        dgc_result *result = run_together(g, &settings, DGC_OK);
        assert_between(error_against(g.whole, result, truth), 0, 0.05);
        dgc_result_free(result);
    }
    release(g);
}

/* One edge leaves ranks with no row, and a star breaks the Arnoldi process down. */
TEST(odd_graphs_work_and_repeat) {
    dgc_graph *graphs[] = {shape(add_path, 2),  shape(add_cycle, 3), shape(add_star, 5),
                           shape(add_star, 70), assorted_graph(2),   assorted_graph(5)};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        pair g = shared(graphs[i], i % 2 ? "odd.dgc" : "odd.txt");
        for (dgc_method method = 0; method <= DGC_METHOD_CLSZ; method++) {
            dgc_settings settings = brief(method, i == 0 ? 2 : 3);
            settings.keep_embedding = true;
            dgc_result *first = run_together(g, &settings, DGC_OK);
            dgc_result *again = run_together(g, &settings, DGC_OK);
            size_t columns = 0;
            const float *embedding = dgc_result_embedding(first, &columns);
            assert_same_labels(g.whole, first, again);
            assert_memory_equal(embedding, dgc_result_embedding(again, &columns),
                                g.whole->vertices * columns * sizeof *embedding);
            dgc_result_free(first);
            dgc_result_free(again);
        }
        release(g);
    }
}

static bool stop_last_rank(void *countdown) {
    return rank == size - 1 && --*(int *)countdown < 0;
}

TEST(a_stop_on_one_rank_stops_all_and_the_checkpoint_resumes) {
    pair g = shared(assorted_graph(3), "graph.dgc");
    dgc_settings settings = brief(DGC_METHOD_PAPER, 3);
    settings.iterations = 6;
    settings.tolerance = 0.01;
    dgc_result *whole = run_together(g, &settings, DGC_OK);
    int countdown = 0;
    settings.checkpoint = scratch_path("run.checkpoint");
    settings.monitor = (dgc_monitor){.should_stop = stop_last_rank, .data = &countdown};
    dgc_result_free(run_together(g, &settings, DGC_STOPPED));
    dgc_result *result = NULL;
    int stops = 0;
    while (dgc_mpi_cluster(MPI_COMM_WORLD, g.share, &settings, &result, NULL) == DGC_STOPPED) {
        dgc_result_free(result);
        countdown = 25 * ++stops;
    }
    assert_true(stops > 1);
    assert_non_null(result);
    assert_same_labels(g.whole, whole, result);
    assert_memory_equal(&dgc_result_iteration(whole, 6)->scores,
                        &dgc_result_iteration(result, 6)->scores, sizeof(dgc_scores));
    dgc_result_free(result);
    dgc_result_free(whole);
    release(g);
}

static atomic_bool may_end;

static void meet_when_allowed(void *channel) {
    while (!may_end) {
        sched_yield();
    }
    MPI_Barrier(MPI_Comm_f2c(*(MPI_Fint *)channel));
}

TEST(a_stop_leaves_a_call_behind_only_if_its_thread_may_communicate) {
    bool is_left = threading == MPI_THREAD_MULTIPLE;
    may_end = !is_left;
    dgc_context ctx =
        dgc_context_open(1, &(dgc_monitor){.should_stop = stop_last_rank, .data = &(int){0}});
    dgc_ranks ranks;
    assert_true(dgc_ranks_join(&ctx, MPI_COMM_WORLD, 1, &ranks));
    MPI_Fint channel = ranks.team.solver_channel;
    dgc_blas_lock lock = dgc_blas_acquire(&ctx, 1);
    dgc_long_call call = {meet_when_allowed, &channel, sizeof channel, 1000, {NULL}, lock};
    assert_int_equal(dgc_make_long_call(&ctx, call), !is_left);
    dgc_blas_release(lock);
    assert_true(dgc_ranks_leave(&ctx, &ranks));
    assert_int_equal(ctx.error.status, is_left ? DGC_STOPPED : DGC_OK);
    assert_int_equal(dgc_mpi_is_busy(), is_left);
    may_end = true;
    dgc_outlast_left_call();
    assert_false(dgc_mpi_is_busy());
}

/* LAPACK solves the smaller graph, and PARPACK the larger. */
TEST(a_solve_of_many_vectors_is_the_same_after_a_stopped_one) {
    for (uint64_t vertices = 100; vertices <= 150; vertices += 50) {
        dgc_model model = model_of(3, vertices, 12, vertices);
        dgc_planted *planted = plant(&model);
        pair g = shared_copy(dgc_planted_graph(planted), "many.dgc");
        dgc_planted_free(planted);
        dgc_settings settings = brief(DGC_METHOD_PAPER, 100);
        settings.tolerance = 1e-3;
        dgc_result *whole = run_together(g, &settings, DGC_OK);
        dgc_status status = DGC_STOPPED;
        for (int polls = 1; status == DGC_STOPPED; polls *= 4) {
            settings.monitor = (dgc_monitor){.should_stop = stop_last_rank, .data = &(int){polls}};
            dgc_result *result = NULL;
            status = dgc_mpi_cluster(MPI_COMM_WORLD, g.share, &settings, &result, NULL);
            if (status != DGC_STOPPED) {
                assert_int_equal(status, DGC_OK);
                assert_same_labels(g.whole, whole, result);
            }
            dgc_result_free(result);
        }
        dgc_result_free(whole);
        release(g);
    }
}

static dgc_status read_and_cluster(const char *path, const dgc_settings *settings,
                                   dgc_error *error) {
    dgc_graph *share = NULL;
    dgc_result *result = NULL;
    dgc_status status = dgc_mpi_graph_read(MPI_COMM_WORLD, path, NULL, &share, error);
    assert_int_equal(share != NULL, status == DGC_OK);
    if (share && settings) {
        status = dgc_mpi_cluster(MPI_COMM_WORLD, share, settings, &result, error);
        assert_int_equal(result != NULL, status == DGC_OK || status == DGC_STOPPED);
    }
    dgc_result_free(result);
    dgc_graph_free(share);
    return status;
}

static void fail_each_allocation(int victim, const char *path, const dgc_settings *settings) {
    long live = dgc_live_allocations();
    for (int allowed = 0, spared = false; !spared; allowed++) {
        dgc_error error;
        dgc_fail_allocation_after(rank == victim ? allowed : -1);
        dgc_status status = read_and_cluster(path, settings, &error);
        spared = dgc_fail_allocation_after(-1);
        MPI_Bcast(&spared, 1, MPI_INT, victim, MPI_COMM_WORLD);
        dgc_status unharmed = settings && settings->time_limit > 0 ? DGC_STOPPED : DGC_OK;
        assert_int_equal(status, spared ? unharmed : DGC_ERROR_MEMORY);
        assert_same_on_all_ranks(error.message, strlen(error.message));
        assert_int_equal(dgc_live_allocations(), live);
    }
}

/* For speed, the runs on 1, 2 and 3 of them share the methods out. */
TEST(an_allocation_that_fails_on_one_rank_ends_all_with_its_message) {
    pair g = shared(shape(add_star, size == 1 ? 50 : 7), "star.dgc");
    const char *text = write_scratch("named.txt", "a b 2\nb c 1\nc a 3\nd d 1\nc e 1\n");
    dgc_settings settings = brief(size == 2 ? DGC_METHOD_REFINED : DGC_METHOD_PAPER, 2);
    settings.objective = DGC_OBJECTIVE_DELTA;
    settings.keep_embedding = true;
    settings.iterations = size != 2;
    fail_each_allocation(size / 2, g.path, &settings);

    settings.checkpoint = scratch_path("finished.checkpoint");
    assert_int_equal(read_and_cluster(g.path, &settings, NULL), DGC_OK);
    settings.time_limit = 1e-9;
    for (int victim = 0; victim < size; victim += size - 1 + (size == 1)) {
        fail_each_allocation(victim, text, NULL);
        fail_each_allocation(victim, g.path, &settings);
    }
    release(g);
}

TEST(what_does_not_suit_ranks_is_refused) {
    pair g = shared(shape(add_cycle, 9), "cycle.dgc");
    dgc_settings settings = brief(DGC_METHOD_CLSZ, 2);
    dgc_result *result = NULL;
    dgc_error error;
    const dgc_status wrong = DGC_ERROR_ARGUMENT;
    assert_int_equal(dgc_cluster(g.share, &settings, &result, NULL), wrong);
    assert_int_equal(dgc_score(g.share, (int32_t[9]){0}, 0, &result, NULL), wrong);
    assert_int_equal(dgc_graph_write(g.share, scratch_path("out.txt"), NULL, NULL), wrong);
    assert_int_equal(dgc_mpi_cluster(MPI_COMM_NULL, g.share, &settings, &result, NULL), wrong);
    assert_int_equal(dgc_mpi_cluster(MPI_COMM_WORLD, g.whole, &settings, &result, NULL), wrong);
    assert_int_equal(dgc_mpi_cluster(MPI_COMM_WORLD, g.share, NULL, &result, NULL), wrong);
    settings.method = rank == size - 1 ? DGC_METHOD_DISIM : DGC_METHOD_CLSZ;
    assert_int_equal(dgc_mpi_cluster(MPI_COMM_WORLD, g.share, &settings, &result, &error), wrong);
    assert_contains(error.message, "disim does not run on MPI");

    if (rank == size - 1) {
        unlink(g.path);
    }
    assert_int_equal(read_and_cluster(g.path, NULL, &error), DGC_ERROR_IO);
    assert_contains(error.message, size == 1 ? "cycle.dgc" : "(on rank ");
    release(g);
}

int main(int argc, char **argv) {
    bool is_funneled = argc > 1 && strcmp(argv[1], "funneled") == 0;
    MPI_Init_thread(&argc, &argv, is_funneled ? MPI_THREAD_FUNNELED : MPI_THREAD_MULTIPLE,
                    &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size > 3 || (rank > 0 && !freopen("/dev/null", "w", stdout))) {
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rank_holds_its_share_and_only_the_ghosts_that_it_needs),
        cmocka_unit_test(products_and_eigenvalues_equal_the_serial_ones),
        cmocka_unit_test(what_is_too_long_for_one_message_goes_in_pieces),
        cmocka_unit_test(every_method_and_objective_finds_what_was_planted),
        cmocka_unit_test(odd_graphs_work_and_repeat),
        cmocka_unit_test(a_stop_on_one_rank_stops_all_and_the_checkpoint_resumes),
        cmocka_unit_test(a_stop_leaves_a_call_behind_only_if_its_thread_may_communicate),
        cmocka_unit_test(a_solve_of_many_vectors_is_the_same_after_a_stopped_one),
        cmocka_unit_test(an_allocation_that_fails_on_one_rank_ends_all_with_its_message),
        cmocka_unit_test(what_does_not_suit_ranks_is_refused),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
