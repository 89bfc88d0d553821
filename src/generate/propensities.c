#include "generate/propensities.h"

#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>

/* Stratified sampling from a Pareto law: one draw from each of `count` equal ranges of probability.
 * The values come out sorted, and every cluster gets its share of hubs. Their mean is 1. */
static void draw_pareto(dgc_random stream, double tail, size_t count, double *values) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        double above = ((double)i + 1 - dgc_random_unit(stream, i)) / (double)count;
        values[i] = tail > 0 ? pow(above, -1 / tail) : 1;
        total += values[i];
    }
    for (size_t i = 0; i < count; i++) {
        values[i] *= (double)count / total;
    }
}

static double larger_side(const dgc_sides *sides) {
    return fmax(sides->out, sides->in);
}

static int by_falling_larger_side(const void *left, const void *right) {
    double a = larger_side(left);
    double b = larger_side(right);
    return (a < b) - (a > b);
}

/* Multiplies each of the `values` by two independent log-normal draws (Box and Muller 1958), and
 * scales each side to a mean of 1. Then sorts the vertices, and leaves each one's larger side in
 * `values`. */
static void draw_sides(dgc_random stream, double sigma, size_t count, double *values,
                       dgc_sides *sides) {
    dgc_sides total = {0};
    for (size_t i = 0; i < count; i++) {
        double radius = sigma * sqrt(-2 * log(1 - dgc_random_unit(stream, 2 * i)));
        double angle = 2 * M_PI * dgc_random_unit(stream, 2 * i + 1);
        total.out += sides[i].out = values[i] * exp(radius * cos(angle));
        total.in += sides[i].in = values[i] * exp(radius * sin(angle));
    }
    for (size_t i = 0; i < count; i++) {
        sides[i].out *= (double)count / total.out;
        sides[i].in *= (double)count / total.in;
    }
    qsort(sides, count, sizeof *sides, by_falling_larger_side);
    for (size_t i = 0; i < count; i++) {
        values[i] = larger_side(&sides[i]);
    }
}

bool dgc_draw_propensities(dgc_pool *pool, const dgc_model *model, dgc_blueprint *plan) {
    if (model->degree_tail == 0 && model->lopsided == 0) {
        return true;
    }
    plan->propensities = dgc_take(pool, plan->vertices, sizeof *plan->propensities);
    if (model->lopsided > 0) {
        plan->lopsided = dgc_take(pool, plan->vertices, sizeof *plan->lopsided);
    }
    if (!pool->ok) {
        return false;
    }
    dgc_random for_tails = dgc_random_fork(plan->random, DGC_DRAW_PROPENSITIES);
    dgc_random for_sides = dgc_random_fork(plan->random, DGC_DRAW_SIDES);
#pragma omp parallel for schedule(dynamic) num_threads(dgc_threads_for(pool->ctx, plan->vertices))
    for (size_t i = 0; i < plan->k; i++) {
        size_t first = plan->starts[i];
        size_t count = plan->starts[i + 1] - first;
        double *values = plan->propensities + first;
        draw_pareto(dgc_random_fork(for_tails, i), model->degree_tail, count, values);
        if (plan->lopsided) {
            draw_sides(dgc_random_fork(for_sides, i), model->lopsided, count, values,
                       plan->lopsided + first);
        }
    }
    return true;
}
