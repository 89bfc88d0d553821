/* Each vector kernel against the portable one. */
#include "spectral/fixture.h"

static dgc_kernels vector_kernels(void) {
    if (!dgc_cpu_has_avx2() && !DGC_HAVE_NEON) {
        skip();
    }
    return dgc_best_kernels();
}

static void compare_row_kernels(const fixture *f, dgc_row_kernel *kernel, dgc_row_kernel *portable,
                                const void *x, double slack) {
    assert_ptr_not_equal(kernel, portable);
    const double complex factors[DGC_PHASES] = {1, 0.5 + 2 * I, -I, -3 + 0.25 * I};
    double complex *y = zeros(2 * f->n, sizeof *y);
    for (size_t c = 0; c < f->components.count; c++) {
        const dgc_component *component = &f->components.list[c];
        dgc_row_sums sums = {
            &f->graph->csr, component, f->product.phases, factors, f->matrix.scaling.left, x, y};
        kernel(&sums, 0, component->row_count);
        sums.y = y + f->n;
        portable(&sums, 0, component->row_count);
        for (size_t i = 0; i < f->n; i++) {
            assert_near(cabs(y[i] - y[f->n + i]), 0, slack);
        }
    }
    free(y);
}

TEST(the_row_kernels_agree) {
    dgc_kernels fast = vector_kernels();
    dgc_kernels portable = dgc_portable_kernels();
    for (uint64_t seed = 0; seed < 20; seed++) {
        fixture f;
        open_fixture(&f, assorted_graph(seed), 2, seed);
        dgc_random random = dgc_random_seeded(seed);
        for (uint64_t e = 0; e < dgc_entry_count(&f.graph->csr); e++) {
            f.product.phases[e] = (uint8_t)dgc_random_below(random, e, DGC_PHASES);
        }
        double *doubles = zeros(2 * f.n, sizeof *doubles);
        float *floats = zeros(2 * f.n, sizeof *floats);
        for (size_t i = 0; i < 2 * f.n; i++) {
            doubles[i] = dgc_random_unit(dgc_random_fork(random, 0), i) - 0.5;
            floats[i] = (float)doubles[i];
        }
        compare_row_kernels(&f, fast.sum_rows_double, portable.sum_rows_double, doubles, 1e-13);
        compare_row_kernels(&f, fast.sum_rows_float, portable.sum_rows_float, floats, 1e-5);
        free(doubles);
        free(floats);
        close_fixture(&f);
    }
}

/* Small integers, so that the sums are exact and there are ties to break. */
TEST(the_nearest_centre_kernels_agree) {
    enum {
        MOST = 20
    };
    if (DGC_HAVE_NEON) {
        skip(); /* it has only the portable one */
    }
    dgc_nearest_kernel *kernels[2] = {vector_kernels().find_nearest,
                                      dgc_portable_kernels().find_nearest};
    assert_ptr_not_equal(kernels[0], kernels[1]);
    for (size_t trial = 0; trial < (size_t)MOST * MOST; trial++) {
        float numbers[(DGC_TILE + MOST) * MOST];
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            numbers[i] = (float)dgc_random_below(dgc_random_seeded(trial), i, 4);
        }
        dgc_label nearest[2][DGC_TILE];
        float distances[2][DGC_TILE];
        for (int i = 0; i < 2; i++) {
            kernels[i](numbers, 1 + trial % MOST, numbers + (size_t)DGC_TILE * MOST,
                       1 + trial / MOST, nearest[i], distances[i]);
        }
        assert_memory_equal(nearest[0], nearest[1], sizeof nearest[0]);
        assert_memory_equal(distances[0], distances[1], sizeof distances[0]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_row_kernels_agree),
        cmocka_unit_test(the_nearest_centre_kernels_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
