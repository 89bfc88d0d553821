#include "base/random.h"
#include "spectral/eigen/basis.h"
#include "support/dense.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    ROWS = 9001, /* several blocks, and a last segment that is not full */
    ROOM = 12
};

typedef struct fixture {
    dgc_context ctx;
    dgc_pool pool;
    dgc_basis basis;
    double complex vectors[ROOM][ROWS]; /* the basis, as it copies them out */
    double complex given[ROWS];
} fixture;

static fixture *open_fixture(void) {
    fixture *f = zeros(1, sizeof *f);
    f->ctx = dgc_context_open(2, NULL);
    f->pool = dgc_pool_open(&f->ctx);
    assert_true(dgc_basis_open(&f->pool, ROWS, ROOM, &f->basis));
    return f;
}

static void close_fixture(fixture *f) {
    dgc_pool_close(&f->pool);
    free(f);
}

static double complex noise(size_t stream, size_t i) {
    return cexp(2 * M_PI * I * dgc_random_unit(dgc_random_seeded(stream), i));
}

static void assert_orthonormal(const fixture *f) {
    for (size_t a = 0; a < f->basis.count; a++) {
        for (size_t b = 0; b <= a; b++) {
            double complex overlap = 0;
            for (size_t i = 0; i < ROWS; i++) {
                overlap += conj(f->vectors[a][i]) * f->vectors[b][i];
            }
            assert_near(cabs(overlap), a == b, 5e-7);
        }
    }
}

static double distance_to_combination(const fixture *f, const double complex *vector,
                                      const double complex *factors, size_t count) {
    double squares = 0;
    for (size_t i = 0; i < ROWS; i++) {
        double complex left = vector[i];
        for (size_t j = 0; j < count; j++) {
            left -= factors[j] * f->vectors[j][i];
        }
        squares += creal(conj(left) * left);
    }
    return sqrt(squares);
}

/* Each vector is a mixture of those before, with only `novelty` of its length outside them. */
static void fill(fixture *f, double novelty, double unit) {
    for (size_t index = 0; index < ROOM; index++) {
        for (size_t i = 0; i < ROWS; i++) {
            f->given[i] = (index ? novelty : 1) * noise(index, i) / sqrt(ROWS);
            for (size_t j = 0; j < index; j++) {
                f->given[i] += noise(ROOM + index, j) * f->vectors[j][i] / sqrt((double)index);
            }
            f->vectors[index][i] = f->given[i] *= unit;
        }
        double complex coordinates[ROOM];
        assert_true(dgc_basis_extend(&f->ctx, &f->basis, f->vectors[index], unit, coordinates));
        assert_int_equal(f->basis.count, index + 1);
        assert_near(distance_to_combination(f, f->given, coordinates, index + 1) / unit, 0, 1e-6);
    }
}

TEST(nearly_dependent_vectors_of_any_size_give_an_orthonormal_basis) {
    const double novelties[] = {1, 0.1, 1e-3, 1e-6};
    const double units[] = {1, 1e-100, 1e60, 1};
    for (size_t trial = 0; trial < COUNT_OF(novelties); trial++) {
        fixture *f = open_fixture();
        fill(f, novelties[trial], units[trial]);
        assert_orthonormal(f);
        close_fixture(f);
    }
}

TEST(a_vector_inside_the_basis_adds_nothing) {
    fixture *f = open_fixture();
    double complex coordinates[2];
    for (size_t j = 0; j < 2; j++) {
        f->vectors[j][ROWS - 1] = 2 * I;
        assert_true(dgc_basis_extend(&f->ctx, &f->basis, f->vectors[j], 1, coordinates));
        assert_int_equal(f->basis.count, 1);
        assert_near(cabs(coordinates[0] - 2), 0, 1e-7);
    }
    assert_true(coordinates[1] == 0);
    close_fixture(f);
}

TEST(recombining_gives_the_combinations) {
    enum {
        KEPT = 5
    };
    fixture *f = open_fixture();
    fill(f, 1, 1);
    double complex mix[KEPT][ROOM];
    for (size_t j = 0; j < KEPT; j++) {
        for (size_t i = 0; i < ROOM; i++) {
            mix[j][i] = cexp(2 * M_PI * I * (double)(i * j) / ROOM) / sqrt(ROOM);
        }
    }
    assert_true(dgc_basis_recombine(&f->ctx, &f->basis, &mix[0][0], KEPT));
    assert_int_equal(f->basis.count, KEPT);
    for (size_t j = 0; j < KEPT; j++) {
        dgc_basis_copy_out(&f->ctx, &f->basis, j, f->given);
        assert_near(distance_to_combination(f, f->given, mix[j], ROOM), 0, 3e-7);
    }
    close_fixture(f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nearly_dependent_vectors_of_any_size_give_an_orthonormal_basis),
        cmocka_unit_test(a_vector_inside_the_basis_adds_nothing),
        cmocka_unit_test(recombining_gives_the_combinations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
