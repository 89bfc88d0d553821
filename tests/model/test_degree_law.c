/* The beta-binomial law's tables and its fit, against the gamma function and Pólya's urn. */
#include "base/random.h"
#include "model/degree_law.h"
#include "support/test.h"

static double log_rising_over_power(double a, double x) {
    int sign = 0;
    return lgamma_r(a + x, &sign) - lgamma_r(a, &sign) - x * log(a);
}

TEST(the_tables_give_the_rising_factorials) {
    enum {
        KNOTS = 200
    };
    const double correlations[] = {1e-4, 0.02, 0.3, 0.95};
    for (size_t i = 0; i < COUNT_OF(correlations); i++) {
        float table[DGC_LAW_TABLES * KNOTS];
        dgc_tabulate_degree_law((dgc_degree_law){0.2, correlations[i]}, KNOTS, 1, table);
        double concentration = 1 / correlations[i] - 1;
        double shapes[] = {0.2 * concentration, 0.8 * concentration, concentration};
        for (int x = 0; x < 20000; x += 1 + x / 7) {
            dgc_knot knot = dgc_knot_at((float)x);
            for (size_t t = 0; t < DGC_LAW_TABLES; t++) {
                const float *at = table + t * KNOTS + knot.index;
                assert_near(at[0] + knot.fraction * (at[1] - at[0]),
                            (t == 2 ? -1 : 1) * log_rising_over_power(shapes[t], x),
                            x <= DGC_WHOLE_KNOTS ? 1e-4 : 6e-4 * x);
            }
        }
    }
}

static dgc_strength draw_from_urn(dgc_degree_law law, int degree, dgc_random random) {
    double step = law.correlation / (1 - law.correlation);
    int out = 0;
    for (int drawn = 0; drawn < degree; drawn++) {
        out +=
            dgc_random_unit(random, (uint64_t)drawn) < (law.mean + step * out) / (1 + step * drawn);
    }
    return (dgc_strength){(float)out, (float)(degree - out)};
}

TEST(the_fit_finds_the_law_of_the_draws) {
    const dgc_degree_law laws[] = {{0.5, 0}, {0.3, 0.05}, {0.8, 0.4}};
    for (size_t i = 0; i < COUNT_OF(laws); i++) {
        dgc_degree_law fitted = {0};
        for (int round = 0; round < 3; round++) {
            dgc_degree_sums sums = {0};
            for (uint64_t u = 0; u < 8000; u++) {
                dgc_degree_lanes lanes = {0};
                dgc_add_degrees(&lanes, dgc_lanes_of((float)fitted.correlation), dgc_lanes_of(1),
                                draw_from_urn(laws[i], 1 + (int)(u % 40), dgc_random_seeded(u)));
                dgc_flush_degrees(&lanes, 1, (double *)&sums);
            }
            fitted = dgc_fit_degree_law(&sums);
        }
        assert_near(fitted.mean, laws[i].mean, 0.01);
        assert_near(fitted.correlation, laws[i].correlation, 0.002 + 0.05 * laws[i].correlation);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tables_give_the_rising_factorials),
        cmocka_unit_test(the_fit_finds_the_law_of_the_draws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
