/* Whether BLAS keeps to the threads that it is given. A threaded sum rounds differently, so its
 * bits tell. */
#include "base/random.h"
#include "spectral/eigen/blas.h"
#include "support/test.h"

#include <omp.h>

enum {
    LENGTH = 200000,
    MANY_THREADS = 5
};

double complex zdotc_(const int *n, const double complex *x, const int *x_stride,
                      const double complex *y, const int *y_stride);

/* The product of two long vectors, while the caller's own count is `callers_threads`. */
static double complex product(int threads, bool deterministic, int callers_threads) {
    dgc_context ctx = dgc_context_open(threads, NULL);
    ctx.deterministic = deterministic;
    dgc_pool pool = dgc_pool_open(&ctx);
    double complex *x = dgc_take_complex(&pool, LENGTH + 1);
    assert_non_null(x);
    for (size_t i = 0; i <= LENGTH; i++) {
        x[i] = cexp(I * (double)(dgc_random_bits(dgc_random_seeded(1), i) >> 40));
    }
    double complex plain = 0;
    for (size_t i = 0; i < LENGTH; i++) {
        plain += conj(x[i]) * x[i + 1];
    }

    omp_set_num_threads(callers_threads);
    dgc_blas_lock held_lock = dgc_blas_acquire(&ctx, LENGTH);
    double complex sum = zdotc_(&(int){LENGTH}, x, &(int){1}, x + 1, &(int){1});
    assert_in_range(omp_get_max_threads(), 1, deterministic ? 1 : threads);
    dgc_blas_release(held_lock);
    assert_int_equal(omp_get_max_threads(), callers_threads);
    assert_near(cabs(sum - plain), 0, 1e-8);
    dgc_pool_close(&pool);
    return sum;
}

TEST(one_thread_is_one_whatever_openmp_was_told) {
    assert_true(product(1, false, MANY_THREADS) == product(1, false, 1));
}

TEST(a_count_is_kept_whatever_openmp_was_told) {
    assert_true(product(2, false, MANY_THREADS) == product(2, false, 2));
}

TEST(deterministic_is_one_thread) {
    assert_true(product(MANY_THREADS, true, MANY_THREADS) == product(1, false, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_is_one_whatever_openmp_was_told),
        cmocka_unit_test(a_count_is_kept_whatever_openmp_was_told),
        cmocka_unit_test(deterministic_is_one_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
