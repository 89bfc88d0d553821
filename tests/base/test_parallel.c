#include "base/parallel.h"
#include "base/random.h"
#include "support/test.h"

enum {
    ITEMS = 1000003
};

static void add_draws(const void *job, const dgc_block *block) {
    const dgc_random *stream = job;
    for (size_t i = block->begin; i < block->end; i++) {
        block->sums[0] += 1;
        block->sums[1] += dgc_random_unit(*stream, i);
    }
}

TEST(a_sum_has_the_same_bits_at_any_thread_count) {
    dgc_random stream = dgc_random_seeded(1);
    const int threads[] = {1, 2, 7, 70};
    double totals[COUNT_OF(threads)][2];
    for (size_t t = 0; t < COUNT_OF(threads); t++) {
        dgc_context ctx = dgc_context_open(threads[t], NULL);
        assert_true(dgc_sum_blocks(&ctx, dgc_even_blocks(ITEMS, 4), add_draws, &stream,
                                   (dgc_sum){totals[t], 2, 0}));
        assert_near(totals[t][0], ITEMS, 0);
        assert_near(totals[t][1], totals[0][1], 0);
    }
    assert_near(totals[0][1] / ITEMS, 0.5, 0.002);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sum_has_the_same_bits_at_any_thread_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
