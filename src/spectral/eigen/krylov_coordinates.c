#include "spectral/eigen/krylov_coordinates.h"

#include <string.h>

/* A product that stays inside the basis is said to leave it by this share of the operator's norm,
 * in a random direction. That is below the rounding, and ARPACK never sees a breakdown. */
#define NUDGE 1e-9

bool dgc_frame_open(dgc_pool *pool, const dgc_problem *problem, size_t ncv, dgc_frame *frame) {
    size_t length = ncv + 1;
    size_t rows = problem->component->row_count;
    *frame = (dgc_frame){pool->ctx, problem, length, .share = 1 / sqrt(dgc_team_size(pool->ctx))};
    frame->twins = dgc_take(pool, length * length, sizeof *frame->twins);
    frame->coordinates = dgc_take(pool, length * length, sizeof *frame->coordinates);
    frame->newest = dgc_take(pool, rows, sizeof *frame->newest);
    return dgc_basis_open(pool, rows, length, &frame->basis);
}

static double complex *twin(const dgc_frame *frame, size_t index) {
    return frame->twins + index * frame->length;
}

static double complex overlap(const dgc_frame *frame, const double complex *a,
                              const double complex *b) {
    double complex sum = 0;
    for (size_t i = 0; i < frame->length; i++) {
        sum += conj(a[i]) * b[i];
    }
    return sum;
}

static void add_multiple(const dgc_frame *frame, double complex *to, double complex factor,
                         const double complex *from) {
    for (size_t i = 0; i < frame->length; i++) {
        to[i] += factor * from[i];
    }
}

/* The axis of which the first `count` twins hold the least. */
static size_t freest_axis(const dgc_frame *frame, size_t count) {
    size_t freest = 0;
    double least = INFINITY;
    for (size_t axis = 0; axis < frame->length; axis++) {
        double taken = 0;
        for (size_t j = 0; j < count; j++) {
            taken += creal(conj(twin(frame, j)[axis]) * twin(frame, j)[axis]);
        }
        freest = taken < least ? axis : freest;
        least = fmin(taken, least);
    }
    return freest;
}

/* Any unit vector that is orthogonal to the other twins will do. */
static void choose_newest_twin(const dgc_frame *frame) {
    size_t others = frame->basis.count - 1;
    double complex *newest = memset(twin(frame, others), 0, frame->length * sizeof *newest);
    newest[freest_axis(frame, others)] = 1;
    for (size_t turn = 0; turn < 2 * others; turn++) {
        const double complex *other = twin(frame, turn % others);
        add_multiple(frame, newest, -overlap(frame, other, newest), other);
    }
    double length = sqrt(creal(overlap(frame, newest, newest)));
    for (size_t i = 0; i < frame->length; i++) {
        newest[i] /= length;
    }
}

static bool add_random_direction(dgc_frame *frame) {
    const dgc_problem *problem = frame->problem;
    double complex *unused = frame->coordinates + frame->length;
    dgc_random_vector(frame->ctx, problem,
                      dgc_random_fork(problem->request.random, ++frame->refills), frame->newest);
    return dgc_basis_extend(frame->ctx, &frame->basis, frame->newest, 1, unused);
}

/* Takes `newest` in, and gives its stand-in times `factor`. */
static bool admit(dgc_frame *frame, double typical, double complex factor, double complex *y) {
    size_t before = frame->basis.count;
    double complex *coordinates = frame->coordinates;
    if (!dgc_basis_extend(frame->ctx, &frame->basis, frame->newest, typical, coordinates)) {
        return false;
    }
    if (!isfinite(creal(coordinates[before]))) {
        return dgc_fail_by_overflow(frame->ctx);
    }
    while (frame->basis.count == before) {
        coordinates[before] = NUDGE * typical;
        if (!add_random_direction(frame)) {
            return false;
        }
    }
    choose_newest_twin(frame);
    memset(y, 0, frame->length * sizeof *y);
    for (size_t j = 0; j <= before; j++) {
        add_multiple(frame, y, factor * coordinates[j], twin(frame, j));
    }
    frame->product_length = sqrt(creal(overlap(frame, y, y))) / frame->share;
    return true;
}

bool dgc_frame_start(dgc_frame *frame, double complex *start) {
    return admit(frame, 1, frame->share, start);
}

void dgc_frame_fresh(const dgc_frame *frame, double complex *y) {
    memcpy(y, twin(frame, frame->basis.count - 1), frame->length * sizeof *y);
}

bool dgc_frame_keep(dgc_frame *frame, const double complex *held, size_t count) {
    double complex *mix = frame->coordinates;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < frame->basis.count; i++) {
            mix[j * frame->length + i] =
                overlap(frame, twin(frame, i), held + j * frame->length) / frame->share;
        }
    }
    for (size_t i = 0; i < count * frame->length; i++) {
        frame->twins[i] = held[i] / frame->share;
    }
    return dgc_basis_recombine(frame->ctx, &frame->basis, mix, count);
}

/* Between restarts x is the newest twin. A restart leaves fewer vectors, and other ones. */
bool dgc_frame_apply(dgc_frame *frame, const double complex *held, const double complex *x,
                     double complex *y) {
    size_t column = 0;
    while (column + 2 < frame->length && cabs(overlap(frame, held + column * frame->length, x)) <
                                             frame->share * frame->share / 2) {
        column++;
    }
    if (column + 1 != frame->basis.count) {
        if (!dgc_frame_keep(frame, held, column + 1)) {
            return false;
        }
        dgc_basis_copy_out(frame->ctx, &frame->basis, column, frame->newest);
    }
    const dgc_problem *problem = frame->problem;
    dgc_apply call = {problem->component, false, frame->newest, frame->newest};
    return problem->op.apply(frame->ctx, problem->op.self, &call) &&
           admit(frame, problem->op.bound(problem->op.self, problem->component),
                 overlap(frame, twin(frame, column), x), y);
}
