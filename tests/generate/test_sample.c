/* The sampler's geometric skips, against the probability of every single pair. */
#include "generate/density.h"
#include "generate/sample.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    K = 3,
    SIZE = 12,
    N = K * SIZE,
    ROUNDS = 4000
};

static dgc_blueprint plan_of(dgc_pool *pool, uint64_t size, double p, double tail) {
    dgc_model model;
    dgc_model_init(&model);
    model.k = K;
    model.size = size;
    model.p = p;
    model.meta.shape = DGC_META_PATH;
    model.degree_tail = tail;
    dgc_blueprint plan;
    assert_true(dgc_make_blueprint(pool, &model, &plan));
    assert_true(dgc_solve_density(pool->ctx, model.edges, &plan));
    return plan;
}

static double chance_of(const dgc_blueprint *plan, size_t u, size_t v) {
    if (u == v || dgc_link_between(plan, u / SIZE, v / SIZE) == DGC_LINK_NONE) {
        return 0;
    }
    return fmin(1, plan->p * dgc_propensity_at(plan, u) * dgc_propensity_at(plan, v));
}

/* The ids hide the positions, so this compares what no numbering changes: the edges, and the paths
 * of two edges, which depend on each vertex's own chances. */
static void check_moments(double p, double tail) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool plan_pool = dgc_pool_open(&ctx);
    dgc_blueprint plan = plan_of(&plan_pool, SIZE, p, tail);
    double expected[2] = {0};
    for (size_t u = 0; u < N; u++) {
        double degree = 0;
        for (size_t v = 0; v < N; v++) {
            expected[1] += degree * chance_of(&plan, u, v);
            degree += chance_of(&plan, u, v);
        }
        expected[0] += degree / 2;
    }
    assert_near(plan.expected_edges, expected[0], 1e-9);

    double sums[2] = {0};
    double squares[2] = {0};
    for (uint64_t round = 0; round < ROUNDS; round++) {
        dgc_pool pool = dgc_pool_open(&ctx);
        int32_t labels[N];
        dgc_sample sample;
        plan.random = dgc_random_seeded(round);
        assert_true(dgc_sample_edges(&pool, &plan, labels, &sample));
        bool joined[N][N] = {0};
        double degrees[N] = {0};
        double found[2] = {(double)sample.count, 0};
        for (size_t e = 0; e < sample.count; e++) {
            uint32_t u = sample.sources[e];
            uint32_t v = sample.targets[e];
            assert_true(u != v && !joined[u][v]);
            joined[u][v] = joined[v][u] = true;
            found[1] += degrees[u]++ + degrees[v]++;
        }
        for (size_t m = 0; m < 2; m++) {
            sums[m] += found[m] - expected[m];
            squares[m] += (found[m] - expected[m]) * (found[m] - expected[m]);
        }
        dgc_pool_close(&pool);
    }
    assert_near(sums[0], 0, 5 * sqrt(squares[0]));
    assert_near(sums[1], 0, 5 * sqrt(squares[1]));
    dgc_pool_close(&plan_pool);
}

TEST(each_pair_is_drawn_at_most_once_and_with_its_own_chance) {
    const double ps[] = {0.01, 0.3, 1};
    for (size_t i = 0; i < COUNT_OF(ps); i++) {
        check_moments(ps[i], 0);
        check_moments(ps[i], 1.2);
    }
}

static int by_falling_value(const void *a, const void *b) {
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

TEST(the_largest_degrees_have_the_tail_asked_for) {
    enum {
        LARGE = 5000,
        TOP = 150
    };
    dgc_context ctx = dgc_context_open(0, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_blueprint plan = plan_of(&pool, LARGE, 0.005, 2.5);
    int32_t *labels = dgc_take(&pool, plan.vertices, sizeof *labels);
    double *degrees = dgc_take_zero(&pool, plan.vertices, sizeof *degrees);
    dgc_sample sample;
    assert_true(dgc_sample_edges(&pool, &plan, labels, &sample));
    for (size_t e = 0; e < sample.count; e++) {
        degrees[sample.sources[e]]++;
        degrees[sample.targets[e]]++;
    }
    qsort(degrees, plan.vertices, sizeof *degrees, by_falling_value);
    double logs = 0;
    for (size_t i = 0; i < TOP; i++) {
        logs += log(degrees[i] / degrees[TOP]);
    }
    assert_near(TOP / logs, 2.5, 0.25); /* Hill's estimator */
    dgc_pool_close(&pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_pair_is_drawn_at_most_once_and_with_its_own_chance),
        cmocka_unit_test(the_largest_degrees_have_the_tail_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
