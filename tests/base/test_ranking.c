#include "base/random.h"
#include "base/ranking.h"
#include "support/test.h"

#include <math.h>

enum {
    COUNT = 600
};

/* Each value's rank is counted directly. */
static void assert_ranked(const double *values, size_t count) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    const uint32_t *places = dgc_rank_falling(&pool, values, count);
    assert_non_null(places);
    for (size_t i = 0; i < count; i++) {
        size_t ahead = 0;
        for (size_t j = 0; j < count; j++) {
            ahead += values[j] > values[i] || (values[j] == values[i] && j < i);
        }
        assert_int_equal(places[ahead], i);
    }
    dgc_pool_close(&pool);
}

TEST(counts_and_fractions_fall_and_ties_keep_their_order) {
    double counts[COUNT];
    double fractions[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        uint64_t bits = dgc_random_bits(dgc_random_seeded(1), i);
        counts[i] = (double)(bits % 40);
        fractions[i] = 1 + ldexp((double)(bits >> 12), -(int)(bits % 100));
    }
    assert_ranked(counts, COUNT);
    assert_ranked(fractions, COUNT);
}

TEST(extreme_values_and_short_lists_are_ranked) {
    const double values[] = {-0.0, 1e-320, -3, INFINITY, 0, -0.0, -INFINITY, 1e308, -1e-320, -3};
    for (size_t count = 0; count <= sizeof values / sizeof *values; count++) {
        assert_ranked(values, count);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_and_fractions_fall_and_ties_keep_their_order),
        cmocka_unit_test(extreme_values_and_short_lists_are_ranked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
