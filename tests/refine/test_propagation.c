/* Belief propagation and the Bethe likelihood, against sums over every labelling. */
#include "base/random.h"
#include "refine/bethe.h"
#include "refine/posterior.h"
#include "support/dense.h"
#include "support/runs.h"
#include "support/shapes.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    MOST_N = 10,
    MOST_K = 20
};

typedef struct fixture {
    dgc_context ctx;
    dgc_pool pool;
    dgc_graph *graph;
    dgc_observed observed;
    dgc_posterior posterior;
    size_t n;
    size_t k;
    double weights[MOST_N][MOST_N]; /* as the model counts them */
    double out[MOST_N];
    double in[MOST_N];
    double total;
    double likelihood;
} fixture;

typedef enum variety {
    PLAIN,
    TWO_WAY,
    WEIGHTED,
    VARIETIES
} variety;

/* A random tree, and then `extra` edges that close cycles. */
static void draw_graph(fixture *f, variety kind, size_t extra, dgc_random random) {
    edge_arrays edges = {0};
    for (uint32_t v = 1; v < f->n + extra; v++) {
        uint32_t to = v < f->n ? v : (uint32_t)(f->n - 1 - (v - f->n));
        uint32_t from = v < f->n ? dgc_random_below(random, v, v) : 0;
        bool flips = dgc_random_below(random, 100 + v, 2);
        double weight = kind == WEIGHTED ? 0.3 + dgc_random_unit(random, 200 + v) : 1;
        if (f->weights[from][to] + f->weights[to][from] == 0) {
            f->weights[flips ? to : from][flips ? from : to] = weight;
            f->weights[flips ? from : to][flips ? to : from] = kind != PLAIN && v % 3 == 0 ? 1 : 0;
        }
    }
    double sum = 0;
    for (uint32_t u = 0; u < f->n; u++) {
        for (uint32_t v = 0; v < f->n; v++) {
            if (f->weights[u][v] > 0) {
                add_edge(&edges, u, v, f->weights[u][v]);
                sum += f->weights[u][v];
            }
        }
    }
    double scale = (double)edges.count / sum;
    f->graph = finish_graph(&edges);
    assert_true(dgc_observe(&f->pool, &f->graph->csr, 1, &f->observed));
    for (size_t cell = 0; cell < (size_t)MOST_N * MOST_N; cell++) {
        size_t u = cell / MOST_N;
        size_t v = cell % MOST_N;
        f->weights[u][v] *= scale * (f->weights[v][u] > 0 ? f->observed.factors.two_way_weight : 1);
        f->out[u] += f->weights[u][v];
        f->in[v] += f->weights[u][v];
        f->total += f->weights[u][v];
    }
}

/* Beta-binomial laws only where the degrees are whole, since the tables interpolate elsewhere. */
static void draw_model(fixture *f, bool overdispersed, double contrast, dgc_random random) {
    dgc_block_model *model = &f->posterior.model;
    for (size_t cell = 0; cell < f->k * f->k; cell++) {
        model->rates[cell] = (float)exp(contrast * (dgc_random_unit(random, cell) - 0.5));
    }
    for (size_t c = 0; c < f->k; c++) {
        model->shares[c] = (0.5 + (double)c / (double)(f->k - 1)) / (double)f->k;
        model->laws[c] = (dgc_degree_law){0.3 + 0.4 * dgc_random_unit(random, 1000 + c),
                                          overdispersed && c > 0 ? 0.1 * (double)(c % 4) : 0};
        double slope = overdispersed ? 0.6 * dgc_random_unit(random, 2000 + c) - 0.3 : 0;
        model->tilts[c] = (dgc_degree_tilt){-2 * slope, slope};
    }
    /* A shortlist is exact if it has room for all clusters that matter. Here the even ones do. */
    dgc_partner_list even = {0};
    for (size_t c = 0; dgc_has_shortlists(f->k) && c < f->k; c++) {
        model->shares[c] *= c % 2 == 0 ? 1 : 1e-12;
        if (c % 2 == 0) {
            dgc_rank_partner(&even, DGC_MOST_PARTNERS, c, 1);
        }
    }
    assert_true(dgc_tabulate(&f->ctx, model, &f->posterior.network.tables));
    for (size_t list = 0; dgc_has_shortlists(f->k) && list < 2 * f->k; list++) {
        f->posterior.network.tables.partners[list] = even;
    }
}

static void settle(fixture *f, variety kind, size_t extra, double contrast, uint64_t seed) {
    dgc_random random = dgc_random_seeded(seed);
    f->ctx = dgc_context_open(1, NULL);
    f->pool = dgc_pool_open(&f->ctx);
    draw_graph(f, kind, extra, random);
    dgc_label labels[MOST_N] = {0};
    assert_true(dgc_posterior_open(&f->ctx, &f->observed, (dgc_model_form){0}, labels, f->k,
                                   &f->posterior));
    draw_model(f, kind == PLAIN, contrast, dgc_random_fork(random, 1));
    assert_true(dgc_settle(&f->posterior, (dgc_settling){60, 0, DGC_HOLD}));
    assert_true(
        dgc_bethe_likelihood(&f->ctx, &f->posterior.network, &f->posterior.model, &f->likelihood));
}

static void close_fixture(fixture *f) {
    dgc_posterior_close(&f->posterior);
    dgc_pool_close(&f->pool);
    dgc_graph_free(f->graph);
}

static double log_gamma(double x) {
    int sign = 0;
    return lgamma_r(x, &sign);
}

static double log_beta(double a, double b) {
    return log_gamma(a) + log_gamma(b) - log_gamma(a + b);
}

static double log_share(const fixture *f, size_t u, size_t cluster) {
    const dgc_block_model *model = &f->posterior.model;
    double odds[MOST_K] = {0};
    double total = 0;
    for (size_t c = 0; c < f->k; c++) {
        dgc_degree_tilt tilt = model->tilts[c];
        total += odds[c] =
            model->shares[c] * exp(tilt.intercept + tilt.slope * (f->out[u] + f->in[u]));
    }
    return log(odds[cluster] / total);
}

static double log_prior(const fixture *f, size_t u, size_t c) {
    dgc_degree_law law = f->posterior.model.laws[c];
    double share = log_share(f, u, c);
    if (law.correlation == 0) {
        return share + f->out[u] * log(law.mean) + f->in[u] * log(1 - law.mean);
    }
    double a = (1 / law.correlation - 1) * law.mean;
    double b = (1 / law.correlation - 1) * (1 - law.mean);
    return share + log_beta(f->out[u] + a, f->in[u] + b) - log_beta(a, b);
}

static double expected_weight(const fixture *f, size_t u, size_t i, size_t v, size_t j) {
    return f->out[u] * f->in[v] * f->posterior.model.rates[i * f->k + j] / f->total;
}

static double belief(const fixture *f, size_t u, size_t c) {
    return dgc_belief_at(&f->posterior.network.beliefs, u, c);
}

/* What u pays in cluster c for the weight expected between it and the others, at their beliefs. */
static double mean_field(const fixture *f, size_t u, size_t c) {
    double sum = 0;
    for (size_t v = 0; v < f->n; v++) {
        for (size_t j = 0; v != u && j < f->k; j++) {
            sum +=
                belief(f, v, j) * (expected_weight(f, u, c, v, j) + expected_weight(f, v, j, u, c));
        }
    }
    return sum;
}

/* Returns the log-likelihood and sets the marginals. The expected weights are paid pair by pair, or
 * else in the mean field, which leaves only the graph's own edges as factors. */
static double enumerate(const fixture *f, bool in_mean_field, double marginals[MOST_N][MOST_K]) {
    double own[MOST_N][MOST_K] = {{0}};
    double constant = f->total;
    for (size_t cell = 0; cell < f->n * f->k; cell++) {
        size_t u = cell / f->k;
        size_t c = cell % f->k;
        double field = in_mean_field ? mean_field(f, u, c) : 0;
        own[u][c] = log_prior(f, u, c) - expected_weight(f, u, c, u, c) - field;
        constant += belief(f, u, c) * field / 2;
        marginals[u][c] = 0;
    }
    double total = 0;
    for (size_t code = 0; code < (size_t)pow((double)f->k, (double)f->n); code++) {
        size_t labels[MOST_N] = {0};
        double score = constant;
        for (size_t u = 0, rest = code; u < f->n; u++, rest /= f->k) {
            labels[u] = rest % f->k;
            score += own[u][labels[u]];
        }
        for (size_t u = 0; u < f->n; u++) {
            for (size_t v = 0; v < f->n; v++) {
                double rate = f->posterior.model.rates[labels[u] * f->k + labels[v]];
                score += f->weights[u][v] > 0 ? f->weights[u][v] * log(rate) : 0;
                score -=
                    in_mean_field || u == v ? 0 : expected_weight(f, u, labels[u], v, labels[v]);
            }
        }
        total += exp(score);
        for (size_t u = 0; u < f->n; u++) {
            marginals[u][labels[u]] += exp(score);
        }
    }
    for (size_t cell = 0; cell < f->n * f->k; cell++) {
        marginals[cell / f->k][cell % f->k] /= total;
    }
    return log(total);
}

/* The sizes reach the kernels for one vector, for two, and for lists. With 10 vertices, some
 * neighbours share a stage. */
TEST(on_a_tree_the_beliefs_and_the_likelihood_are_exact) {
    const size_t sizes[][2] = {{10, 2}, {9, 3}, {4, 11}, {4, 19}};
    for (uint64_t seed = 0; seed < 2 * COUNT_OF(sizes) * VARIETIES; seed++) {
        const size_t *size = sizes[seed / VARIETIES % COUNT_OF(sizes)];
        fixture f = {.n = size[0], .k = size[1]};
        settle(&f, (variety)(seed % VARIETIES), 0, 3, seed);
        double marginals[MOST_N][MOST_K] = {{0}};
        assert_near(f.likelihood, enumerate(&f, true, marginals), 0.01);
        for (size_t cell = 0; cell < f.n * f.k; cell++) {
            assert_near(belief(&f, cell / f.k, cell % f.k), marginals[cell / f.k][cell % f.k],
                        0.01);
        }
        close_fixture(&f);
    }
}

/* Here nothing is left to the mean field, so the estimate is only close. */
TEST(on_a_tiny_graph_the_likelihood_is_near_that_of_the_whole_model) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        fixture f = {.n = 8, .k = 3};
        settle(&f, (variety)(seed % VARIETIES), 3, 1, seed);
        double marginals[MOST_N][MOST_K] = {{0}};
        assert_near(f.likelihood, enumerate(&f, false, marginals), 0.25);
        close_fixture(&f);
    }
}

enum {
    HUBS = 60,
    STAR_VERTICES = 9000
};

static uint32_t hub_of(uint32_t vertex) {
    return vertex < HUBS   ? vertex
           : vertex < 3000 ? 0
                           : dgc_random_below(dgc_random_seeded(1), vertex, HUBS);
}

/* Each hub links to the next few of its parity, and has leaves of its own. The first has more in
 * its stage than it keeps echoes for. */
static void draw_stars(fixture *f, variety kind) {
    dgc_random random = dgc_random_seeded(kind);
    edge_arrays edges = {0};
    for (uint32_t link = 0; link < 3 * HUBS; link++) {
        add_edge(&edges, link % HUBS, (link + 2 * (1 + link / HUBS)) % HUBS, 1);
    }
    for (uint32_t leaf = HUBS; leaf < STAR_VERTICES; leaf++) {
        double weight = kind == WEIGHTED ? 0.5 + dgc_random_unit(random, leaf) : 1;
        uint32_t way = dgc_random_below(random, STAR_VERTICES + leaf, kind == PLAIN ? 2 : 3);
        if (way != 0) {
            add_edge(&edges, hub_of(leaf), leaf, weight);
        }
        if (way != 1) {
            add_edge(&edges, leaf, hub_of(leaf), weight);
        }
    }
    f->ctx = dgc_context_open(1, NULL);
    f->pool = dgc_pool_open(&f->ctx);
    f->graph = finish_graph(&edges);
    assert_true(dgc_observe(&f->pool, &f->graph->csr, 1, &f->observed));
}

TEST(a_sweep_counts_each_edge_of_a_long_row_once) {
    const size_t counts[] = {3, 8, 11, 19};
    for (uint64_t seed = 0; seed < COUNT_OF(counts) * VARIETIES; seed++) {
        fixture f = {.k = counts[seed / VARIETIES]};
        draw_stars(&f, (variety)(seed % VARIETIES));
        dgc_clustering start = dgc_take_clustering(&f.pool, &f.graph->csr, f.k);
        assert_true(dgc_cluster_at_random(&f.ctx, &f.graph->csr, dgc_random_seeded(seed), &start));
        assert_true(dgc_posterior_open(&f.ctx, &f.observed, (dgc_model_form){0}, start.labels, f.k,
                                       &f.posterior));
        assert_true(dgc_settle(&f.posterior, (dgc_settling){3, 0, DGC_LEARN}));
        double total = 0;
        for (size_t cell = 0; cell < f.k * f.k; cell++) {
            total += f.posterior.model.flow.between[cell];
        }
        assert_near(total, f.observed.factors.total, 2);
        close_fixture(&f);
    }
}

/* The leaves in a hub's own stage hear of its move a sweep late, and must not call it back. */
TEST(a_hub_that_has_moved_stays) {
    for (variety kind = 0; kind < VARIETIES; kind++) {
        fixture f = {.k = 2};
        draw_stars(&f, kind);
        dgc_label *labels = dgc_take(&f.pool, STAR_VERTICES, sizeof *labels);
        for (uint32_t u = 0; u < STAR_VERTICES; u++) {
            labels[u] = (hub_of(u) + (hub_of(u) % 15 == 7)) % 2;
        }
        assert_true(dgc_posterior_open(&f.ctx, &f.observed, (dgc_model_form){0}, labels, f.k,
                                       &f.posterior));
        assert_true(dgc_settle(&f.posterior, (dgc_settling){10, 0, DGC_HOLD}));
        double moved = 0;
        assert_true(dgc_propagate(&f.posterior, DGC_HOLD, &moved));
        assert_near(moved, 0, 1e-4);
        int mended = 0;
        for (uint32_t hub = 7; hub < HUBS; hub += 15) {
            mended += belief(&f, hub, hub % 2) > 0.9;
        }
        assert_in_range(mended, 3, 4);
        close_fixture(&f);
    }
}

static double settle_on_threads(const dgc_graph *graph, size_t k, int threads, uint16_t **records,
                                size_t *bytes) {
    dgc_context ctx = dgc_context_open(threads, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_observed observed;
    dgc_posterior posterior;
    dgc_clustering start = dgc_take_clustering(&pool, &graph->csr, k);
    double evidence = 0;
    assert_true(dgc_observe(&pool, &graph->csr, 1, &observed));
    assert_true(dgc_cluster_at_random(&ctx, &graph->csr, dgc_random_seeded(k), &start));
    assert_true(
        dgc_posterior_open(&ctx, &observed, (dgc_model_form){0}, start.labels, k, &posterior));
    assert_true(dgc_settle(&posterior, (dgc_settling){2, 0, DGC_GREEDY}));
    assert_true(dgc_settle(&posterior, (dgc_settling){2, 0, DGC_LEARN}));
    assert_true(dgc_measure_evidence(&posterior, &evidence));
    *bytes = graph->csr.rows * posterior.network.beliefs.stride * sizeof **records;
    *records = memcpy(zeros(*bytes, 1), posterior.network.beliefs.records, *bytes);
    dgc_posterior_close(&posterior);
    dgc_pool_close(&pool);
    return evidence;
}

TEST(the_bytes_do_not_depend_on_the_threads) {
    dgc_model model = model_of(4, 1500, 8, 1);
    dgc_planted *planted = plant(&model);
    const size_t counts[] = {4, 12, 20, 300}; /* the last has the threads share one tally of F */
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        size_t k = counts[i];
        uint16_t *records[2];
        size_t bytes = 0;
        double alone = settle_on_threads(dgc_planted_graph(planted), k, 1, &records[0], &bytes);
        assert_near(settle_on_threads(dgc_planted_graph(planted), k, 3, &records[1], &bytes), alone,
                    0);
        assert_memory_equal(records[0], records[1], bytes);
        free(records[0]);
        free(records[1]);
    }
    dgc_planted_free(planted);
}

TEST(the_lanes_logarithm_and_exponential_are_accurate) {
    for (int step = -700; step <= 700; step++) {
        float x = 0.1F * (float)step + 0.0123F;
        assert_near(dgc_lanes_exp(dgc_lanes_of(x))[3] / exp((double)x), 1, 5e-6);
        assert_near(dgc_lanes_log(dgc_lanes_of(expf(x)))[5], x, 3e-7 * (1 + fabs((double)x)));
        assert_near(dgc_lanes_quick_log(dgc_lanes_of(expf(x)))[1], x, 2e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_a_tree_the_beliefs_and_the_likelihood_are_exact),
        cmocka_unit_test(on_a_tiny_graph_the_likelihood_is_near_that_of_the_whole_model),
        cmocka_unit_test(a_sweep_counts_each_edge_of_a_long_row_once),
        cmocka_unit_test(a_hub_that_has_moved_stays),
        cmocka_unit_test(the_bytes_do_not_depend_on_the_threads),
        cmocka_unit_test(the_lanes_logarithm_and_exponential_are_accurate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
