#include "base/memory.h"
#include "support/test.h"

TEST(an_overflowing_size_is_an_error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    assert_null(dgc_alloc(&ctx, SIZE_MAX / 4, 8));
    assert_int_equal(ctx.error.status, DGC_ERROR_MEMORY);
}

TEST(resizing_keeps_the_contents_across_the_mapping_threshold) {
    dgc_context ctx = dgc_context_open(1, NULL);
    char *text = dgc_alloc_zero(&ctx, 8, 1);
    memcpy(text, "flow", 5);
    text = dgc_resize(&ctx, text, 5 << 20, 1);
    assert_int_equal((uintptr_t)text % 64, 0);
    text = dgc_resize(&ctx, text, 5, 1);
    assert_string_equal(text, "flow");
    dgc_free(text);
    assert_int_equal(dgc_live_allocations(), 0);
}

TEST(a_pool_remembers_a_failure_and_frees_the_rest) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_fail_allocation_after(1);
    assert_non_null(dgc_take(&pool, 10, 8));
    assert_null(dgc_take(&pool, 10, 8));
    assert_non_null(dgc_take_zero(&pool, 1 << 20, 8));
    assert_false(pool.ok);
    assert_false(dgc_fail_allocation_after(-1));
    assert_int_equal(dgc_live_allocations(), 2);
    dgc_pool_close(&pool);
    assert_int_equal(dgc_live_allocations(), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overflowing_size_is_an_error),
        cmocka_unit_test(resizing_keeps_the_contents_across_the_mapping_threshold),
        cmocka_unit_test(a_pool_remembers_a_failure_and_frees_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
