#include "config.h"
#include "spectral/fixture.h"
#include "spectral/trophic/levels.h"

static double net_inflow(const fixture *f, size_t u) {
    double net = 0;
    for (size_t v = 0; v < f->n; v++) {
        net += f->weights[v * f->n + u] - f->weights[u * f->n + v];
    }
    return net;
}

static double *right_hand_side(const fixture *f) {
    double *levels = zeros(f->n, sizeof *levels);
    for (size_t u = 0; u < f->n; u++) {
        levels[u] = net_inflow(f, u);
    }
    return levels;
}

static void assert_solves(const fixture *f, double *levels) {
    for (size_t u = 0; u < f->n; u++) {
        double left = 0;
        for (size_t v = 0; v < f->n; v++) {
            left += (f->weights[u * f->n + v] + f->weights[v * f->n + u]) * (levels[u] - levels[v]);
        }
        assert_near(left, net_inflow(f, u), 1e-7);
    }
    free(levels);
}

TEST(both_routes_solve_the_levels_equation) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        fixture f;
        open_fixture(&f, assorted_graph(seed), 2, seed);
        uint64_t products = 0;
        double *levels = right_hand_side(&f);
        assert_true(dgc_levels_by_gradients(&f.ctx, &f.graph->csr, levels, &products));
        assert_solves(&f, levels);
        if (DGC_HAVE_CHOLMOD) {
            bool solved = false;
            levels = right_hand_side(&f);
            assert_true(
                dgc_levels_by_cholesky(&f.ctx, &f.graph->csr, &f.components, levels, &solved));
            assert_true(solved);
            assert_solves(&f, levels);
        }
        close_fixture(&f);
    }
}

TEST(each_chain_climbs_from_level_0) {
    edge_arrays edges = {0};
    add_path(&edges, 10);
    add_path(&edges, 7);
    fixture f;
    open_fixture(&f, finish_graph(&edges), 2, 0);
    double levels[17];
    uint64_t products = 0;
    assert_true(dgc_trophic_levels(&f.ctx, &f.graph->csr, &f.components, levels, &products));
    for (size_t u = 0; u < f.n; u++) {
        assert_near(levels[u], (double)(u % 10), 1e-7);
    }
    close_fixture(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_routes_solve_the_levels_equation),
        cmocka_unit_test(each_chain_climbs_from_level_0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
