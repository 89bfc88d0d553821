/* The sampler's geometric skips, against the probability of every single pair. */
#include "generate/density.h"
#include "generate/meta_graph.h"
#include "generate/propensities.h"
#include "generate/sample.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    K = 3,
    SIZE = 12,
    N = K * SIZE,
    ROUNDS = 4000
};

static dgc_blueprint plan_of(dgc_pool *pool, uint64_t size, double p, double tail,
                             double lopsided) {
    dgc_model model;
    dgc_model_init(&model);
    model.k = K;
    model.size = size;
    model.p = p;
    model.meta.shape = DGC_META_PATH;
    model.degree_tail = tail;
    model.lopsided = lopsided;
    dgc_blueprint plan;
    assert_true(dgc_make_blueprint(pool, &model, &plan));
    assert_true(dgc_link_clusters(pool->ctx, &model, &plan));
    assert_true(dgc_draw_propensities(pool, &model, &plan));
    assert_true(dgc_solve_density(pool->ctx, &model, &plan));
    return plan;
}

static double rate_of(const dgc_blueprint *plan, size_t u, size_t v) {
    const double shares[] = {[DGC_LINK_FAIR] = 0.5, [DGC_LINK_OUT] = 0.9, [DGC_LINK_IN] = 0.1};
    double out = plan->lopsided ? plan->lopsided[u].out : dgc_propensity_at(plan, u);
    double in = plan->lopsided ? plan->lopsided[v].in : dgc_propensity_at(plan, v);
    return u == v ? 0 : plan->p * shares[dgc_link_between(plan, u / SIZE, v / SIZE)] * out * in;
}

/* The probability of the edge from u to v, by the model's definition. */
static double chance_of(const dgc_blueprint *plan, size_t u, size_t v) {
    return rate_of(plan, u, v) / fmax(1, rate_of(plan, u, v) + rate_of(plan, v, u));
}

/* The ids hide the positions, so this compares what no numbering changes: the numbers of edges, of
 * pairs of edges with one source, and of pairs with one target. The last two depend on each
 * vertex's own chances. */
static void check_moments(double p, double tail, double lopsided) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool plan_pool = dgc_pool_open(&ctx);
    dgc_blueprint plan = plan_of(&plan_pool, SIZE, p, tail, lopsided);
    double expected[3] = {0};
    for (size_t u = 0; u < N; u++) {
        double out = 0;
        double in = 0;
        for (size_t v = 0; v < N; v++) {
            expected[1] += out * chance_of(&plan, u, v);
            expected[2] += in * chance_of(&plan, v, u);
            out += chance_of(&plan, u, v);
            in += chance_of(&plan, v, u);
        }
        expected[0] += out;
    }
    assert_near(plan.expected_edges, expected[0], 1e-9);

    double sums[3] = {0};
    double squares[3] = {0};
    for (uint64_t round = 0; round < ROUNDS; round++) {
        dgc_pool pool = dgc_pool_open(&ctx);
        int32_t labels[N];
        dgc_sample sample;
        plan.random = dgc_random_seeded(round);
        assert_true(dgc_sample_edges(&pool, &plan, labels, &sample));
        bool joined[N][N] = {0};
        double out[N] = {0};
        double in[N] = {0};
        double found[3] = {(double)sample.count, 0, 0};
        for (size_t e = 0; e < sample.count; e++) {
            uint32_t u = sample.sources[e];
            uint32_t v = sample.targets[e];
            assert_true(u != v && !joined[u][v]);
            joined[u][v] = joined[v][u] = true;
            found[1] += out[u]++;
            found[2] += in[v]++;
        }
        for (size_t m = 0; m < 3; m++) {
            sums[m] += found[m] - expected[m];
            squares[m] += (found[m] - expected[m]) * (found[m] - expected[m]);
        }
        dgc_pool_close(&pool);
    }
    for (size_t m = 0; m < 3; m++) {
        assert_near(sums[m], 0, 5 * sqrt(squares[m]));
    }
    dgc_pool_close(&plan_pool);
}

TEST(each_pair_is_drawn_at_most_once_and_with_its_own_chance) {
    const double ps[] = {0.01, 0.3, 1};
    for (size_t i = 0; i < COUNT_OF(ps); i++) {
        check_moments(ps[i], 0, 0);
        check_moments(ps[i], 1.2, 0);
        check_moments(ps[i], i == 1 ? 2 : 0, 1);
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
    dgc_blueprint plan = plan_of(&pool, LARGE, 0.005, 2.5, 0);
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
