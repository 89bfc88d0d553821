#include "generate/density.h"

#include <inttypes.h>

enum {
    MAX_NEWTON_STEPS = 100
};

/* Near a given p, the expected number of edges is certain + p * slope. */
typedef struct expectation {
    double certain; /* the pairs whose probability is capped at 1 */
    double slope;   /* the sum over the others of their two propensities' product */
} expectation;

static double joinable_pairs(const dgc_blueprint *plan) {
    double pairs = 0;
    for (size_t i = 0; i < plan->k; i++) {
        double size = plan->starts[i + 1] - plan->starts[i];
        pairs += size * (size - 1) / 2;
        for (size_t j = i + 1; j < plan->k; j++) {
            if (dgc_link_between(plan, i, j) != DGC_LINK_NONE) {
                pairs += size * (plan->starts[j + 1] - plan->starts[j]);
            }
        }
    }
    return pairs;
}

/* For each position, the sum of the propensities from it to its cluster's end. */
static void sum_tails(const dgc_blueprint *plan, double *tails) {
    for (size_t i = 0; i < plan->k; i++) {
        double total = 0;
        for (size_t u = plan->starts[i + 1]; u-- > plan->starts[i];) {
            total += plan->propensities[u];
            tails[u] = total;
        }
    }
}

/* The first position from `low` to `high` whose edge with u has a probability below 1. */
static size_t first_uncertain(const dgc_blueprint *plan, size_t u, size_t low, size_t high) {
    double scale = plan->p * plan->propensities[u];
    if (low == high || scale * plan->propensities[low] < 1) {
        return low;
    }
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (scale * plan->propensities[middle] < 1) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

static void add_clusters(const dgc_blueprint *plan, const double *tails, size_t i, size_t j,
                         expectation *sum) {
    size_t end = plan->starts[j + 1];
    for (size_t u = plan->starts[i]; u < plan->starts[i + 1]; u++) {
        size_t begin = i == j ? u + 1 : plan->starts[j];
        size_t uncertain = first_uncertain(plan, u, begin, end);
        if (i != j && uncertain == begin) { /* no hub is left, so the rest is one product */
            sum->slope += tails[u] * tails[begin];
            return;
        }
        sum->certain += (double)(uncertain - begin);
        sum->slope += uncertain < end ? plan->propensities[u] * tails[uncertain] : 0;
    }
}

static expectation expect(const dgc_blueprint *plan, const double *tails) {
    expectation sum = {0};
    for (size_t i = 0; i < plan->k; i++) {
        for (size_t j = i; j < plan->k; j++) {
            if (dgc_link_between(plan, i, j) != DGC_LINK_NONE) {
                add_clusters(plan, tails, i, j, &sum);
            }
        }
    }
    return sum;
}

/* The expectation is concave in p, so Newton's method climbs to the answer from p = 0. */
static bool solve_with_propensities(dgc_context *ctx, double edges, dgc_blueprint *plan) {
    double *tails = dgc_alloc(ctx, plan->vertices, sizeof *tails);
    if (!tails) {
        return false;
    }
    sum_tails(plan, tails);
    for (int step = 0;; step++) {
        expectation at = expect(plan, tails);
        plan->expected_edges = at.certain + plan->p * at.slope;
        if (plan->expected_edges >= edges * (1 - 1e-9) || step == MAX_NEWTON_STEPS) {
            break;
        }
        plan->p = (edges - at.certain) / at.slope;
    }
    dgc_free(tails);
    return true;
}

bool dgc_solve_density(dgc_context *ctx, uint64_t edges, dgc_blueprint *plan) {
    double pairs = joinable_pairs(plan);
    if ((double)edges > pairs) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "%" PRIu64 " edges do not fit: this model can join only %.0f pairs of "
                        "vertices; ask for fewer edges or larger clusters",
                        edges, pairs);
    }
    if (plan->propensities) {
        return solve_with_propensities(ctx, (double)edges, plan);
    }
    if (edges > 0) {
        plan->p = (double)edges / pairs;
    }
    plan->expected_edges = plan->p * pairs;
    return true;
}
