/* Each sweep kernel against the formula, in double precision. */
#include "base/random.h"
#include "refine/sweep.h"
#include "support/dense.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    MOST_K = 70
};

typedef struct row {
    double out[MOST_K];
    double scores[MOST_K];
    double highest;
    double total;
} row;

static row row_by_formula(const dgc_sweep *s, const double *weights, size_t u) {
    size_t n = s->csr->rows;
    row r = {.highest = -INFINITY};
    double in[MOST_K] = {0};
    for (size_t v = 0; v < n; v++) {
        for (size_t j = 0; j < s->k; j++) {
            r.out[j] += weights[u * n + v] * s->beliefs[v * s->width + j];
            in[j] += weights[v * n + u] * s->beliefs[v * s->width + j];
        }
    }
    for (size_t i = 0; i < s->k; i++) {
        r.scores[i] = s->priors[i] - dense_degree(weights, n, u) * s->expected[i];
        for (size_t j = 0; j < s->k; j++) {
            r.scores[i] +=
                r.out[j] * s->by_target[j * s->width + i] + in[j] * s->by_source[j * s->width + i];
        }
        r.highest = fmax(r.highest, r.scores[i]);
    }
    for (size_t i = 0; i < s->k; i++) {
        r.total += exp(r.scores[i] - r.highest);
    }
    return r;
}

static void assert_follows_formula(const dgc_sweep *s, const dgc_sweep_sums *sums,
                                   const double *weights) {
    size_t k = s->k;
    double *flow = zeros(k * k + k, sizeof *flow);
    uint64_t change = 0;
    for (size_t u = 0; u < s->csr->rows; u++) {
        row r = row_by_formula(s, weights, u);
        assert_near(r.scores[s->labels[u]], r.highest, 1e-4);
        for (size_t i = 0; i < s->width; i++) {
            int old = s->beliefs[u * s->width + i];
            double fresh = i < k ? exp(r.scores[i] - r.highest) / r.total : 0;
            assert_near(s->next[u * s->width + i], 0.3 * old + 0.7 * 255 * fresh, 0.65);
            change += (uint64_t)abs(s->next[u * s->width + i] - old);
            for (size_t j = 0; i < k && j <= k; j++) {
                flow[i * (k + 1) + j] += j < k ? old * r.out[j] : old;
            }
        }
    }
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j <= k; j++) {
            double expected = flow[i * (k + 1) + j];
            assert_near(j < k ? sums->flow[i * s->width + j] : sums->sizes[i], expected,
                        1e-5 * expected);
        }
    }
    assert_int_equal(sums->change, change);
    free(flow);
}

static void check_kernel(dgc_sweep_kernel *kernel, dgc_graph *graph, size_t k, uint64_t seed) {
    size_t n = graph->csr.rows;
    size_t width = dgc_belief_width(k);
    dgc_random random = dgc_random_seeded(seed);
    float *tables = zeros((2 * k + 2) * width, sizeof *tables);
    float *priors = tables + (2 * k + 1) * width;
    for (size_t i = 0; i < (2 * k + 2) * width; i++) {
        tables[i] = i % width < k ? (float)(dgc_random_unit(random, i) - 0.5) / 100 : 0;
    }
    for (size_t i = 0; i < width; i++) {
        priors[i] = i < k ? 300 * priors[i] : -1e30F;
    }
    uint8_t *beliefs = zeros(2 * n, width);
    for (size_t i = 0; i < 3 * n; i++) {
        beliefs[i / 3 * width + dgc_random_below(random, ~i, (uint32_t)k)] += 85;
    }
    dgc_label *labels = zeros(n, sizeof *labels);
    void *room = zeros(dgc_sweep_room(width), 1);
    double *weights = dense_weights(graph);
    dgc_sweep sweep = {&graph->csr,
                       k,
                       width,
                       tables,
                       tables + k * width,
                       priors - width,
                       priors,
                       beliefs,
                       beliefs + n * width,
                       labels};
    dgc_sweep_sums sums = dgc_start_sweep_sums(room, width);
    kernel(&sweep, 0, n, &sums);
    assert_follows_formula(&sweep, &sums, weights);
    free(weights);
    free(room);
    free(labels);
    free(beliefs);
    free(tables);
    dgc_graph_free(graph);
}

/* Lists on either side of each length at which the vector kernel changes its way of adding. */
static dgc_graph *graph_with_hubs(void) {
    const size_t lengths[] = {64, 64, 64, 64, 1, 65, 255, 256, 257, 600};
    edge_arrays edges = {0};
    for (size_t hub = 0; hub < COUNT_OF(lengths); hub++) {
        for (size_t v = 0; v < lengths[hub]; v++) {
            add_edge(&edges, hub, COUNT_OF(lengths) + v, 1);
        }
    }
    return finish_graph(&edges);
}

static void check_every_width(dgc_sweep_kernel *kernel) {
    const size_t ks[] = {2, 8, 9, 16, 17, 32, 33, MOST_K};
    for (uint64_t seed = 0; seed < 2 * COUNT_OF(ks); seed++) {
        check_kernel(kernel, assorted_graph(seed), ks[seed / 2], seed);
    }
    for (size_t i = 0; i < COUNT_OF(ks); i += 2) {
        check_kernel(kernel, graph_with_hubs(), ks[i], i);
    }
}

TEST(the_portable_kernel) {
    check_every_width(dgc_sweep_portable);
}

TEST(the_vector_kernel) {
    if (dgc_best_sweep_kernel() == dgc_sweep_portable) {
        skip();
    }
    check_every_width(dgc_best_sweep_kernel());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_portable_kernel),
        cmocka_unit_test(the_vector_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
