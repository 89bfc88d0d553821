/* Products in the SELL layout, on graphs of several stripes, against those by rows in double
 * precision. */
#include "graph/graph.h"
#include "spectral/operator/hermitian.h"
#include "support/shapes.h"
#include "support/test.h"

enum {
    K = 5
};

/* A small component on either side of a large one, whose hubs have runs of every length. */
static dgc_graph *striped_graph(size_t size, bool weighted) {
    edge_arrays edges = {0};
    add_cycle(&edges, 7);
    add_random(&edges, size, size, weighted);
    for (size_t hub = 0; hub < 80; hub++) {
        size_t spokes = hub == 0 ? size / 3 : 3 * hub;
        for (size_t v = 100; v < size; v += size / spokes) {
            add_edge(&edges, hub % 2 ? 7 + hub : v, hub % 2 ? v : 7 + hub, 1);
        }
    }
    add_path(&edges, 5);
    return finish_graph(&edges);
}

static void assert_precisions_agree(dgc_pool *pool, const dgc_hermitian *matrix,
                                    const dgc_components *components) {
    for (size_t c = 0; c < components->count; c++) {
        const dgc_component *component = &components->list[c];
        size_t n = component->row_count;
        double complex *x = dgc_take(pool, 3 * n, sizeof *x);
        for (size_t i = 0; i < n; i++) {
            x[i] = cexp(2 * M_PI * I * dgc_random_unit(dgc_random_seeded(c), i));
        }
        for (size_t precise = 0; precise < 2; precise++) {
            dgc_apply call = {component, precise, x, x + (1 + precise) * n};
            assert_true(dgc_multiply(pool->ctx, matrix->product, &matrix->scaling, &call));
        }
        for (size_t i = 0; i < n; i++) {
            assert_near(cabs(x[n + i] - x[2 * n + i]), 0, 5e-6);
        }
    }
}

static void check_products(dgc_graph *graph, size_t stripes, dgc_kernels kernels) {
    dgc_context ctx = dgc_context_open(2, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    const dgc_csr *csr = &graph->csr;
    dgc_clustering clustering = dgc_take_clustering(&pool, csr, K);
    dgc_components components;
    dgc_product product;
    dgc_hermitian matrix;
    assert_true(dgc_find_components(&pool, csr, &components));
    assert_true(dgc_cluster_at_random(&ctx, csr, dgc_random_seeded(1), &clustering));
    assert_true(dgc_product_open(&pool, csr, false, &product));
    assert_true(dgc_hermitian_open(&pool, &product, 0, &matrix));
    assert_int_equal(product.sell.stripes, stripes);
    product.kernels = kernels;

    assert_true(dgc_hermitian_set_clustering(&ctx, &matrix, &clustering, &(dgc_meta){0}, false));
    assert_precisions_agree(&pool, &matrix, &components);
    dgc_hermitian_set_uniform(&ctx, &matrix, cexp(0.7 * I));
    assert_precisions_agree(&pool, &matrix, &components);
    dgc_pool_close(&pool);
    dgc_graph_free(graph);
}

TEST(both_kernels_give_the_product) {
    for (size_t weighted = 0; weighted < 2; weighted++) {
        check_products(striped_graph(70000, weighted), 2, dgc_portable_kernels());
        check_products(striped_graph(140000, weighted), 3, dgc_best_kernels());
    }
}

TEST(the_last_stripe_may_be_full_or_have_one_column) {
    check_products(striped_graph(DGC_STRIPE - 12, false), 1, dgc_best_kernels());
    check_products(striped_graph(DGC_STRIPE - 11, false), 2, dgc_best_kernels());
}

TEST(rows_that_are_short_beside_the_stripes_are_summed_as_they_are) {
    edge_arrays edges = {0};
    add_path(&edges, (size_t)6 * DGC_STRIPE);
    check_products(finish_graph(&edges), 0, dgc_best_kernels());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_kernels_give_the_product),
        cmocka_unit_test(the_last_stripe_may_be_full_or_have_one_column),
        cmocka_unit_test(rows_that_are_short_beside_the_stripes_are_summed_as_they_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
