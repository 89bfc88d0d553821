#include "spectral/eigen/eigen.h"
#include "spectral/fixture.h"

static double complex *noise(size_t n, uint64_t seed) {
    double complex *x = zeros(n, sizeof *x);
    dgc_random random = dgc_random_seeded(seed);
    for (size_t u = 0; u < n; u++) {
        x[u] = dgc_complex(dgc_random_unit(random, u) - 0.5, dgc_random_unit(random, n + u) - 0.5);
    }
    return x;
}

/* D^-½ M^S D^-½ x by the library, a component at a time. */
static double complex *multiply(fixture *f, const double complex *x, bool precise) {
    double complex *y = zeros(f->n, sizeof *y);
    double complex *part = zeros(f->n, sizeof *part);
    dgc_operator op = dgc_hermitian_operator(&f->matrix);
    for (size_t c = 0; c < f->components.count; c++) {
        const dgc_component *component = &f->components.list[c];
        for (size_t i = 0; i < component->row_count; i++) {
            size_t u = dgc_component_row(component, i);
            part[i] = conj(root_of(f, u)) * x[u];
        }
        assert_true(op.apply(&f->ctx, op.self, &(dgc_apply){component, precise, part, part}));
        for (size_t i = 0; i < component->row_count; i++) {
            size_t u = dgc_component_row(component, i);
            y[u] = root_of(f, u) * part[i];
        }
    }
    free(part);
    return y;
}

static void assert_product_is_dense(fixture *f, bool precise, double slack) {
    double complex *x = noise(f->n, 1);
    double complex *y = multiply(f, x, precise);
    for (size_t u = 0; u < f->n; u++) {
        double complex expected = 0;
        for (size_t v = 0; v < f->n; v++) {
            expected += f->dense[u * f->n + v] * x[v];
        }
        assert_near(cabs(y[u] - expected), 0, slack);
    }
    free(x);
    free(y);
}

TEST(the_product_is_that_of_the_papers_matrix) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        fixture f;
        open_fixture(&f, assorted_graph(seed), 2 + seed % 11, seed);
        build_matrices(&f, seed % 4 < 2);
        assert_product_is_dense(&f, true, 1e-13);
        assert_product_is_dense(&f, false, 1e-6);
        close_fixture(&f);
    }
}

TEST(threads_share_a_large_component_among_small_ones) {
    edge_arrays edges = {0};
    add_path(&edges, 3);
    for (size_t u = 3; u < 400; u++) {
        for (size_t v = 3; v < u; v += 1 + u % 3) {
            add_edge(&edges, u, v, 1);
        }
    }
    add_cycle(&edges, 5);
    fixture f;
    open_fixture(&f, finish_graph(&edges), 4, 0);
    assert_true(f.graph->csr.blocks.count > 2);
    build_matrices(&f, false);
    assert_product_is_dense(&f, false, 1e-6);
    close_fixture(&f);
}

TEST(weights_beyond_single_precision_are_multiplied_in_double) {
    edge_arrays edges = {0};
    for (size_t u = 1; u < 30; u++) {
        add_edge(&edges, u - 1, u, pow(1e-9, (double)u));
    }
    fixture f;
    open_fixture(&f, finish_graph(&edges), 3, 0);
    build_matrices(&f, false);
    assert_product_is_dense(&f, false, 1e-13);
    close_fixture(&f);
}

/* x* (D - M^S) x. */
static double quadratic_form(fixture *f, const double complex *x) {
    double complex *scaled = zeros(f->n, sizeof *scaled);
    for (size_t u = 0; u < f->n; u++) {
        scaled[u] = sqrt(f->graph->csr.degrees[u]) * x[u];
    }
    double complex *y = multiply(f, scaled, true);
    double form = 0;
    for (size_t u = 0; u < f->n; u++) {
        form += creal(conj(scaled[u]) * (scaled[u] - y[u]));
    }
    free(scaled);
    free(y);
    return form;
}

/* Keeps the edges u -> v with u > v for even u + v and u < v for odd, as the lemmas need. */
static dgc_graph *oriented_graph(uint64_t seed) {
    edge_arrays edges = {0};
    add_random(&edges, 70, seed, true);
    for (size_t e = 0; e < edges.count; e++) {
        uint32_t u = edges.sources[e];
        uint32_t v = edges.targets[e];
        if ((u > v) == (u + v) % 2) {
            edges.sources[e] = v;
            edges.targets[e] = u;
        }
    }
    return finish_graph(&edges);
}

TEST(lemma_1_the_laplacians_form_is_a_sum_over_edges) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        fixture f;
        open_fixture(&f, oriented_graph(seed), 2 + seed, seed);
        build_matrices(&f, seed % 2);
        double complex *x = noise(f.n, seed);
        double sum = 0;
        for (size_t cell = 0; cell < f.n * f.n; cell++) {
            if (f.weights[cell] > 0) {
                double complex phase = f.dense[cell] / cabs(f.dense[cell]);
                sum += f.weights[cell] * pow(cabs(x[cell / f.n] - phase * x[cell % f.n]), 2);
            }
        }
        assert_near(quadratic_form(&f, x), sum, 1e-12 * sum);
        free(x);
        close_fixture(&f);
    }
}

/* Four connected clusters of 20, with edges only from lower clusters to higher, but for `strays`.
 * Returns the least eigenvalue of I - D^-½ M^S D^-½, which is 0 just when that of L(M^S) is. */
static double least_laplacian_eigenvalue(uint64_t seed, size_t strays) {
    edge_arrays edges = {0};
    for (size_t c = 0; c < 4; c++) {
        add_random(&edges, 20, seed + c, true);
    }
    dgc_random random = dgc_random_seeded(seed);
    for (size_t e = 0; e < 60 + strays; e++) {
        size_t low = 20 * (e % 3) + dgc_random_below(random, 2 * e, 20);
        size_t high = 20 * (e % 3 + 1) + dgc_random_below(random, 2 * e + 1, 20);
        add_edge(&edges, e < 60 ? low : high, e < 60 ? high : low, 10);
    }
    fixture f;
    open_fixture(&f, finish_graph(&edges), 4, seed);
    for (size_t u = 0; u < f.n; u++) {
        f.clustering.labels[u] = (dgc_label)(u / 20);
    }
    build_matrices(&f, false);
    dgc_eigen_request request = {.count = 1, .by_value = true, .tolerance = 1e-12};
    dgc_spectrum spectrum;
    assert_true(dgc_solve_eigenpairs(&f.pool, &f.graph->csr, &f.components,
                                     dgc_hermitian_operator(&f.matrix), &request, &spectrum));
    double least = 1 - spectrum.pairs[0].value;
    close_fixture(&f);
    return least;
}

TEST(lemma_2_the_laplacian_is_singular_just_for_a_perfect_clustering) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        assert_near(least_laplacian_eigenvalue(seed, 0), 0, 1e-12);
        assert_between(least_laplacian_eigenvalue(seed, 1), 1e-4, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_product_is_that_of_the_papers_matrix),
        cmocka_unit_test(threads_share_a_large_component_among_small_ones),
        cmocka_unit_test(weights_beyond_single_precision_are_multiplied_in_double),
        cmocka_unit_test(lemma_1_the_laplacians_form_is_a_sum_over_edges),
        cmocka_unit_test(lemma_2_the_laplacian_is_singular_just_for_a_perfect_clustering),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
