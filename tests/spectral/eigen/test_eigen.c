#include "spectral/eigen/arnoldi.h"
#include "spectral/eigen/eigen.h"
#include "spectral/eigen/krylov_coordinates.h"
#include "spectral/fixture.h"

static dgc_spectrum solve(fixture *f, size_t count, double tolerance) {
    dgc_eigen_request request = {count, false, tolerance, true, dgc_random_seeded(count), NULL};
    dgc_spectrum spectrum;
    assert_true(dgc_solve_eigenpairs(&f->pool, &f->graph->csr, &f->components,
                                     dgc_hermitian_operator(&f->matrix), &request, &spectrum));
    assert_int_equal(spectrum.count, count);
    return spectrum;
}

static double residual(const fixture *f, const dgc_eigenpair *pair) {
    double squares = 0;
    for (size_t u = 0; u < f->n; u++) {
        double complex entry = -pair->value * root_of(f, u) * pair->vector[u];
        for (size_t v = 0; v < f->n; v++) {
            if (f->dense[u * f->n + v] != 0) {
                entry += f->dense[u * f->n + v] * root_of(f, v) * pair->vector[v];
            }
        }
        squares += creal(entry * conj(entry));
    }
    return sqrt(squares);
}

static void assert_orthonormal(const fixture *f, const dgc_spectrum *spectrum, double slack) {
    for (size_t i = 0; i < spectrum->count; i++) {
        for (size_t j = 0; j <= i; j++) {
            double complex overlap = 0;
            for (size_t u = 0; u < f->n; u++) {
                overlap += conj(spectrum->pairs[i].vector[u]) * spectrum->pairs[j].vector[u];
            }
            assert_near(cabs(overlap), i == j, slack);
        }
    }
}

/* The vectors are stored in single precision. */
static void assert_matches_lapack(fixture *f, size_t count, double tolerance, double slack) {
    dgc_spectrum spectrum = solve(f, count, tolerance);
    double *expected = dense_eigenvalues(f->dense, f->n, false);
    assert_true(spectrum.converged);
    for (size_t j = 0; j < count; j++) {
        assert_near(fabs(spectrum.pairs[j].value), fabs(expected[j]), slack);
        assert_near(residual(f, &spectrum.pairs[j]), 0, 1.5 * tolerance + 1e-6);
    }
    assert_orthonormal(f, &spectrum, 1e-5);
    free(expected);
}

TEST(the_eigenpairs_are_those_of_the_papers_matrix) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        fixture f;
        size_t k = 2 + seed % 11;
        open_fixture(&f, assorted_graph(seed), k, seed);
        build_matrices(&f, seed % 4 < 2);
        assert_matches_lapack(&f, k, 1e-10, 1e-9);
        assert_matches_lapack(&f, k, 1e-4, 1e-3);
        close_fixture(&f);
    }
}

/* Just under this tolerance ARPACK has the vectors themselves, and just over it their coordinates.
 */
TEST(arpack_takes_the_same_steps_on_coordinates_as_on_whole_vectors) {
    const double tolerances[2] = {4.9999e-5, 5.0001e-5};
    assert_true(dgc_needs_precision(&(dgc_eigen_request){.tolerance = tolerances[0]}));
    assert_false(dgc_needs_precision(&(dgc_eigen_request){.tolerance = tolerances[1]}));
    int same_counts = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        edge_arrays edges = {0};
        add_random(&edges, 300, seed, seed % 2);
        fixture f;
        open_fixture(&f, finish_graph(&edges), 4, seed);
        build_matrices(&f, false);
        dgc_spectrum whole = solve(&f, 4, tolerances[0]);
        dgc_spectrum on_coordinates = solve(&f, 4, tolerances[1]);
        assert_int_equal(f.ctx.solver_fallbacks, 0);
        assert_true(whole.products > 50); /* so there were restarts */
        same_counts += whole.products == on_coordinates.products;
        for (size_t j = 0; j < 4; j++) {
            assert_near(on_coordinates.pairs[j].value, whole.pairs[j].value, 1e-6);
            assert_near(residual(&f, &on_coordinates.pairs[j]), 0, tolerances[1] + 1e-6);
        }
        close_fixture(&f);
    }
    assert_in_range(same_counts, 9, 10); /* rounding may tip one test of convergence */
}

TEST(the_last_bit_of_a_tolerance_changes_neither_the_basis_nor_the_precision) {
    const double thresholds[] = {0.02, 2e-3, 5e-5};
    for (size_t i = 0; i < 2 * COUNT_OF(thresholds); i++) {
        dgc_eigen_request exact = {.count = 3, .tolerance = thresholds[i / 2]};
        dgc_eigen_request rounded = {3, .tolerance = nextafter(exact.tolerance, (double)(i % 2))};
        assert_int_equal(dgc_basis_size(&rounded), dgc_basis_size(&exact));
        assert_int_equal(dgc_needs_precision(&rounded), dgc_needs_precision(&exact));
    }
    assert_int_equal(dgc_basis_size(&(dgc_eigen_request){3, .tolerance = 0.05 * 0.4}), 10);
    assert_int_equal(dgc_basis_size(&(dgc_eigen_request){3, .tolerance = 0.0201}), 7);
}

TEST(a_vector_that_is_not_in_arpacks_basis_is_noticed) {
    const dgc_krylov krylov = {.length = 3, .rank_scale = 1, .basis = {.count = 2}};
    const double complex arpack_basis[] = {1, 0, 0, 0, I, 0};
    size_t column = 0;
    assert_true(dgc_krylov_find_column(&krylov, arpack_basis, arpack_basis + 3, &column));
    assert_int_equal(column, 1);
    const double complex mixture[] = {0.8, 0.6, 0};
    const double complex outside[] = {0, 0, 1};
    assert_false(dgc_krylov_find_column(&krylov, arpack_basis, mixture, &column));
    assert_false(dgc_krylov_find_column(&krylov, arpack_basis, outside, &column));
}

/* With everything in cluster 0, M^S is W + W^T. */
static void open_undirected(fixture *f, edge_arrays *edges) {
    open_fixture(f, finish_graph(edges), 2, 0);
    memset(f->clustering.labels, 0, f->n * sizeof *f->clustering.labels);
    build_matrices(f, false);
}

TEST(identical_components_each_give_their_copy) {
    edge_arrays edges = {0};
    for (int copy = 0; copy < 5; copy++) {
        add_random(&edges, 60, 1, true);
    }
    fixture f;
    open_undirected(&f, &edges);
    assert_matches_lapack(&f, 5, 1e-2, 1e-3);
    assert_matches_lapack(&f, 12, 1e-8, 1e-7);
    close_fixture(&f);
}

TEST(copies_within_one_component_are_found) {
    edge_arrays edges = {0};
    for (size_t arm = 0; arm < 6; arm++) {
        add_random(&edges, 40, 1, false);
    }
    for (size_t arm = 0; arm < 6; arm++) {
        add_edge(&edges, 240, 40 * arm, 1);
    }
    fixture f;
    open_undirected(&f, &edges);
    assert_matches_lapack(&f, 6, 1e-2, 1e-2);
    assert_matches_lapack(&f, 6, 1e-4, 1e-4);
    assert_matches_lapack(&f, 9, 1e-10, 1e-9);
    close_fixture(&f);

    add_cycle(&edges, 101); /* every eigenvalue but 1 is double */
    open_undirected(&f, &edges);
    assert_matches_lapack(&f, 7, 1e-10, 1e-9);
    close_fixture(&f);
}

TEST(a_low_rank_operator_gives_its_zeros_quickly_and_the_same_twice) {
    edge_arrays edges = {0};
    add_star(&edges, 300);
    fixture f;
    open_undirected(&f, &edges);
    assert_matches_lapack(&f, 5, 1e-2, 1e-9);
    assert_int_equal(f.ctx.solver_fallbacks, 1);
    dgc_spectrum first = solve(&f, 5, 1e-2);
    dgc_spectrum second = solve(&f, 5, 1e-2);
    assert_in_range(first.products, 1, 200);
    for (size_t j = 0; j < 5; j++) {
        assert_memory_equal(first.pairs[j].vector, second.pairs[j].vector,
                            f.n * sizeof(float complex));
    }
    close_fixture(&f);
}

TEST(a_solve_that_runs_out_of_restarts_gives_approximations) {
    edge_arrays edges = {0};
    add_path(&edges, 1500);
    fixture f;
    open_undirected(&f, &edges);
    dgc_spectrum spectrum = solve(&f, 4, 1e-14);
    assert_false(spectrum.converged);
    for (size_t j = 0; j < 4; j++) {
        assert_near(fabs(spectrum.pairs[j].value), 1, 1e-3);
        assert_near(residual(&f, &spectrum.pairs[j]), 0, 1e-3);
    }
    assert_orthonormal(&f, &spectrum, 1e-5);
    close_fixture(&f);
}

TEST(small_components_that_cannot_win_are_not_solved) {
    edge_arrays edges = {0};
    for (int copy = 0; copy < 300; copy++) {
        add_path(&edges, 3);
    }
    fixture f;
    open_undirected(&f, &edges);
    assert_int_equal(f.components.count, 300);
    assert_int_equal(solve(&f, 4, 1e-2).products, 2 * 3);
    close_fixture(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_eigenpairs_are_those_of_the_papers_matrix),
        cmocka_unit_test(arpack_takes_the_same_steps_on_coordinates_as_on_whole_vectors),
        cmocka_unit_test(the_last_bit_of_a_tolerance_changes_neither_the_basis_nor_the_precision),
        cmocka_unit_test(a_vector_that_is_not_in_arpacks_basis_is_noticed),
        cmocka_unit_test(identical_components_each_give_their_copy),
        cmocka_unit_test(copies_within_one_component_are_found),
        cmocka_unit_test(a_low_rank_operator_gives_its_zeros_quickly_and_the_same_twice),
        cmocka_unit_test(a_solve_that_runs_out_of_restarts_gives_approximations),
        cmocka_unit_test(small_components_that_cannot_win_are_not_solved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
