#include "spectral/eigen/krylov_coordinates.h"

#include <string.h>

/* If a product lies inside the basis, it is given a part of this relative size in a new random
 * direction. That is below single precision's rounding, and spares ARPACK a breakdown. */
#define BREAKDOWN_STEP 1e-9

bool dgc_krylov_open(dgc_pool *pool, const dgc_problem *problem, size_t ncv, dgc_krylov *krylov) {
    size_t length = ncv + 1;
    size_t rows = problem->component->row_count;
    *krylov =
        (dgc_krylov){pool->ctx, problem, length, .rank_scale = 1 / sqrt(dgc_team_size(pool->ctx))};
    krylov->images = dgc_take(pool, length * length, sizeof *krylov->images);
    krylov->coordinates = dgc_take(pool, length * length, sizeof *krylov->coordinates);
    krylov->newest = dgc_take(pool, rows, sizeof *krylov->newest);
    return dgc_basis_open(pool, rows, length, &krylov->basis);
}

static double complex *image(const dgc_krylov *krylov, size_t index) {
    return krylov->images + index * krylov->length;
}

static double complex overlap(const dgc_krylov *krylov, const double complex *a,
                              const double complex *b) {
    double complex sum = 0;
    for (size_t i = 0; i < krylov->length; i++) {
        sum += conj(a[i]) * b[i];
    }
    return sum;
}

static void add_multiple(const dgc_krylov *krylov, double complex *to, double complex factor,
                         const double complex *from) {
    for (size_t i = 0; i < krylov->length; i++) {
        to[i] += factor * from[i];
    }
}

/* The coordinate axis with the smallest projection on the first `count` images. */
static size_t least_used_axis(const dgc_krylov *krylov, size_t count) {
    size_t freest = 0;
    double least = INFINITY;
    for (size_t axis = 0; axis < krylov->length; axis++) {
        double taken = 0;
        for (size_t j = 0; j < count; j++) {
            taken += creal(conj(image(krylov, j)[axis]) * image(krylov, j)[axis]);
        }
        freest = taken < least ? axis : freest;
        least = fmin(taken, least);
    }
    return freest;
}

/* Gives the newest basis vector an image: any unit vector orthogonal to the other images, found by
 * two rounds of Gram-Schmidt. */
static void choose_newest_image(const dgc_krylov *krylov) {
    size_t others = krylov->basis.count - 1;
    double complex *newest = memset(image(krylov, others), 0, krylov->length * sizeof *newest);
    newest[least_used_axis(krylov, others)] = 1;
    for (size_t step = 0; step < 2 * others; step++) {
        const double complex *other = image(krylov, step % others);
        add_multiple(krylov, newest, -overlap(krylov, other, newest), other);
    }
    double length = sqrt(creal(overlap(krylov, newest, newest)));
    for (size_t i = 0; i < krylov->length; i++) {
        newest[i] /= length;
    }
}

static bool add_random_direction(dgc_krylov *krylov) {
    const dgc_problem *problem = krylov->problem;
    double complex *unused = krylov->coordinates + krylov->length;
    dgc_random_vector(krylov->ctx, problem,
                      dgc_random_fork(problem->request.random, ++krylov->random_directions),
                      krylov->newest);
    return dgc_basis_extend(krylov->ctx, &krylov->basis, krylov->newest, 1, unused);
}

/* Extends the basis by `newest`, and sets y to its coordinates times `factor`. */
static bool append_newest(dgc_krylov *krylov, double typical, double complex factor,
                          double complex *y) {
    size_t before = krylov->basis.count;
    double complex *coordinates = krylov->coordinates;
    if (!dgc_basis_extend(krylov->ctx, &krylov->basis, krylov->newest, typical, coordinates)) {
        return false;
    }
    if (!isfinite(creal(coordinates[before]))) {
        return dgc_fail_by_overflow(krylov->ctx);
    }
    while (krylov->basis.count == before) {
        coordinates[before] = BREAKDOWN_STEP * typical;
        if (!add_random_direction(krylov)) {
            return false;
        }
    }
    choose_newest_image(krylov);
    memset(y, 0, krylov->length * sizeof *y);
    for (size_t j = 0; j <= before; j++) {
        add_multiple(krylov, y, factor * coordinates[j], image(krylov, j));
    }
    krylov->product_length = sqrt(creal(overlap(krylov, y, y))) / krylov->rank_scale;
    return true;
}

bool dgc_krylov_start(dgc_krylov *krylov, double complex *start) {
    return append_newest(krylov, 1, krylov->rank_scale, start);
}

void dgc_krylov_new_direction(const dgc_krylov *krylov, double complex *y) {
    memcpy(y, image(krylov, krylov->basis.count - 1), krylov->length * sizeof *y);
}

bool dgc_krylov_recombine(dgc_krylov *krylov, const double complex *arpack_basis, size_t count) {
    double complex *mix = krylov->coordinates;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < krylov->basis.count; i++) {
            mix[j * krylov->length + i] =
                overlap(krylov, image(krylov, i), arpack_basis + j * krylov->length) /
                krylov->rank_scale;
        }
    }
    for (size_t i = 0; i < count * krylov->length; i++) {
        krylov->images[i] = arpack_basis[i] / krylov->rank_scale;
    }
    return dgc_basis_recombine(krylov->ctx, &krylov->basis, mix, count);
}

bool dgc_krylov_find_column(const dgc_krylov *krylov, const double complex *arpack_basis,
                            const double complex *x, size_t *column) {
    double unit = krylov->rank_scale * krylov->rank_scale;
    for (*column = 0; *column < krylov->basis.count && *column + 1 < krylov->length; ++*column) {
        double cosine = cabs(overlap(krylov, arpack_basis + *column * krylov->length, x)) / unit;
        if (cosine > 0.5) {
            return fabs(cosine - 1) < 1e-6;
        }
    }
    return false;
}

/* The column is normally the image of our newest vector. But an implicit restart shrinks and
 * recombines ARPACK's basis, and then ours is first brought in line with it. */
bool dgc_krylov_apply(dgc_krylov *krylov, const double complex *arpack_basis, size_t column,
                      const double complex *x, double complex *y) {
    if (column + 1 != krylov->basis.count) {
        if (!dgc_krylov_recombine(krylov, arpack_basis, column + 1)) {
            return false;
        }
        dgc_basis_copy_out(krylov->ctx, &krylov->basis, column, krylov->newest);
    }
    const dgc_problem *problem = krylov->problem;
    dgc_apply call = {problem->component, false, krylov->newest, krylov->newest};
    return problem->op.apply(krylov->ctx, problem->op.self, &call) &&
           append_newest(krylov, problem->op.bound(problem->op.self, problem->component),
                         overlap(krylov, image(krylov, column), x), y);
}
