/* Calls of LAPACK and ARPACK that a stop leaves behind. */
#include "spectral/eigen/long_call.h"
#include "support/runs.h"
#include "support/test.h"

#include <sched.h>
#include <stdatomic.h>

static atomic_bool may_end;

typedef struct writing {
    int *place;
    int value;
} writing;

static void write_when_allowed(void *arguments) {
    writing *job = arguments;
    while (!may_end) {
        sched_yield();
    }
    *job->place = ++job->value;
}

static bool always(void *data) {
    (void)data;
    return true;
}

static bool never_but_let_it_end(void *data) {
    (void)data;
    may_end = true;
    return false;
}

static bool call_with(dgc_pool *pool, writing *job) {
    may_end = false;
    job->place = dgc_take(pool, 1, sizeof *job->place);
    dgc_blas_lock lock = dgc_blas_acquire(pool->ctx, 1);
    bool ok = dgc_make_long_call(
        pool->ctx, (dgc_long_call){write_when_allowed, job, sizeof *job, 1000, {pool}, lock});
    dgc_blas_release(lock);
    return ok;
}

TEST(a_call_that_is_not_stopped_hands_back_its_arguments) {
    dgc_context ctx = dgc_context_open(1, &(dgc_monitor){.should_stop = never_but_let_it_end});
    dgc_pool pool = dgc_pool_open(&ctx);
    writing job = {.value = 6};
    assert_true(call_with(&pool, &job));
    assert_int_equal(job.value, 7);
    assert_int_equal(*job.place, 7);
    dgc_pool_close(&pool);
}

TEST(a_stop_returns_before_the_call_ends_and_the_call_then_frees_its_memory) {
    long live = dgc_live_allocations();
    dgc_context stopping = dgc_context_open(1, &(dgc_monitor){.should_stop = always});
    dgc_pool pool = dgc_pool_open(&stopping);
    assert_false(call_with(&pool, &(writing){0}));
    assert_int_equal(stopping.error.status, DGC_STOPPED);
    dgc_pool_close(&pool);
    assert_true(dgc_live_allocations() > live);
    assert_false(dgc_await_long_call(&stopping));

    dgc_context patient = dgc_context_open(1, &(dgc_monitor){.should_stop = never_but_let_it_end});
    assert_true(dgc_await_long_call(&patient));
    assert_int_equal(dgc_live_allocations(), live);
}

static bool count_down(void *data) {
    return --*(long *)data < 0;
}

/* LAPACK solves the smaller graph, and ARPACK the larger. */
TEST(a_solve_of_many_vectors_is_the_same_after_a_stopped_one) {
    for (uint64_t size = 100; size <= 200; size += 100) {
        dgc_model model = model_of(3, size, 12, size);
        dgc_planted *planted = plant(&model);
        const dgc_graph *graph = dgc_planted_graph(planted);
        dgc_settings settings = settings_for(DGC_METHOD_BIBLIOMETRIC, 100);
        settings.kmeans_starts = 1;
        dgc_result *alone = run_well(graph, &settings);
        dgc_status status = DGC_STOPPED;
        for (long polls = 0; status == DGC_STOPPED; polls += 1 + polls) {
            settings.monitor = (dgc_monitor){.should_stop = count_down, .data = &(long){polls}};
            dgc_result *result = NULL;
            status = dgc_cluster(graph, &settings, &result, NULL);
            if (status != DGC_STOPPED) {
                assert_int_equal(status, DGC_OK);
                assert_same_labels(graph, alone, result);
            }
            dgc_result_free(result);
        }
        dgc_result_free(alone);
        dgc_planted_free(planted);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_that_is_not_stopped_hands_back_its_arguments),
        cmocka_unit_test(a_stop_returns_before_the_call_ends_and_the_call_then_frees_its_memory),
        cmocka_unit_test(a_solve_of_many_vectors_is_the_same_after_a_stopped_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
