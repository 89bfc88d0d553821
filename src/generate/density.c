#include "generate/density.h"

#include <math.h>

/* A safeguard. Even the most lopsided model takes far fewer. */
enum {
    MAX_NEWTON_STEPS = 1000
};

/* Which pairs of vertices share one p. */
typedef enum pair_kind {
    ALL_PAIRS,
    INSIDE,
    BETWEEN
} pair_kind;

typedef struct density {
    const dgc_blueprint *plan;
    const dgc_sides *tails; /* for each position, the propensities from it to its cluster's end */
    pair_kind kind;
    double p;
    double edges;
} density;

/* Near a given p, the expected number of edges is certain + p * slope. */
typedef struct expectation {
    double certain; /* the pairs whose probability is capped at 1 */
    double slope;   /* the sum of the other pairs' affinities */
} expectation;

static bool counts(const density *d, size_t i, size_t j) {
    return dgc_link_between(d->plan, i, j) != DGC_LINK_NONE &&
           (d->kind == ALL_PAIRS || (d->kind == INSIDE) == (i == j));
}

static double joinable_pairs(const density *d) {
    const uint32_t *starts = d->plan->starts;
    double pairs = 0;
    for (size_t i = 0; i < d->plan->k; i++) {
        double size = starts[i + 1] - starts[i];
        for (size_t j = i; j < d->plan->k; j++) {
            if (counts(d, i, j)) {
                pairs += i == j ? size * (size - 1) / 2 : size * (starts[j + 1] - starts[j]);
            }
        }
    }
    return pairs;
}

static dgc_sides sides_at(const dgc_blueprint *plan, size_t u) {
    return plan->lopsided ? plan->lopsided[u]
                          : (dgc_sides){plan->propensities[u], plan->propensities[u]};
}

static void sum_tails(const dgc_blueprint *plan, dgc_sides *tails) {
    for (size_t i = 0; i < plan->k; i++) {
        dgc_sides total = {0};
        for (size_t u = plan->starts[i + 1]; u-- > plan->starts[i];) {
            total.out += sides_at(plan, u).out;
            total.in += sides_at(plan, u).in;
            tails[u] = total;
        }
    }
}

/* A pair's probability over p, before the cap. It is linear in each end, so an end may be a sum. */
static double affinity(const dgc_blueprint *plan, double forward, dgc_sides u, dgc_sides v) {
    return plan->lopsided ? forward * u.out * v.in + (1 - forward) * v.out * u.in : u.out * v.in;
}

/* The first position from `low` to `high` from which no edge with u can be certain. */
static size_t first_uncertain(const density *d, size_t u, size_t low, size_t high) {
    const double *propensities = d->plan->propensities;
    double scale = d->p * propensities[u];
    if (low == high || scale * propensities[low] < 1) {
        return low;
    }
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (scale * propensities[middle] < 1) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

/* Adds the pairs of u with the positions from `begin` to `end`, whose bound reaches the cap. In a
 * lopsided model some fall short of it, such as two strong senders, so each is looked at. */
static void add_hubs(const density *d, double forward, size_t u, size_t begin, size_t end,
                     expectation *sum) {
    const dgc_sides *sides = d->plan->lopsided;
    if (!sides) {
        sum->certain += (double)(end - begin);
        return;
    }
    for (size_t v = begin; v < end; v++) {
        double pair = affinity(d->plan, forward, sides[u], sides[v]);
        if (d->p * pair < 1) {
            sum->slope += pair;
        } else {
            sum->certain++;
        }
    }
}

static void add_clusters(const density *d, size_t i, size_t j, expectation *sum) {
    const dgc_blueprint *plan = d->plan;
    double forward = dgc_forward_share(plan, i, j);
    size_t end = plan->starts[j + 1];
    for (size_t u = plan->starts[i]; u < plan->starts[i + 1]; u++) {
        size_t begin = i == j ? u + 1 : plan->starts[j];
        size_t uncertain = first_uncertain(d, u, begin, end);
        if (i != j && uncertain == begin) { /* no hub is left, so the rest is one product */
            sum->slope += affinity(plan, forward, d->tails[u], d->tails[begin]);
            return;
        }
        add_hubs(d, forward, u, begin, uncertain, sum);
        if (uncertain < end) {
            sum->slope += affinity(plan, forward, sides_at(plan, u), d->tails[uncertain]);
        }
    }
}

static expectation expect(const density *d) {
    if (!d->tails) {
        return (expectation){.slope = joinable_pairs(d)};
    }
    expectation sum = {0};
    for (size_t i = 0; i < d->plan->k; i++) {
        for (size_t j = i; j < d->plan->k; j++) {
            if (counts(d, i, j)) {
                add_clusters(d, i, j, &sum);
            }
        }
    }
    return sum;
}

/* Raises d->p until `wanted` edges are expected, and sets d->edges. The expectation is concave in
 * p, so Newton's method never overshoots. */
static bool solve(dgc_context *ctx, density *d, double wanted) {
    static const char *const refusals[][2] = {
        [ALL_PAIRS] = {"", "larger clusters"},
        [INSIDE] = {" inside clusters", "a lower `inside`"},
        [BETWEEN] = {" between clusters", "a higher `inside`, or set `background`"},
    };
    double pairs = joinable_pairs(d);
    if (wanted > pairs) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "%.0f edges do not fit%s: this model can join only %.0f pairs of vertices; "
                        "ask for fewer edges or %s",
                        ceil(wanted), refusals[d->kind][0], pairs, refusals[d->kind][1]);
    }
    for (int step = 0;; step++) {
        expectation at = expect(d);
        d->edges = at.certain + d->p * at.slope;
        if (d->edges >= wanted * (1 - 1e-9) || step == MAX_NEWTON_STEPS) {
            return true;
        }
        d->p = (wanted - at.certain) / at.slope;
    }
}

bool dgc_solve_density(dgc_context *ctx, const dgc_model *model, dgc_blueprint *plan) {
    dgc_sides *tails = NULL;
    if (plan->propensities) {
        tails = dgc_alloc(ctx, plan->vertices, sizeof *tails);
        if (!tails) {
            return false;
        }
        sum_tails(plan, tails);
    }
    bool split = model->inside > 0;
    double share = split ? model->inside : 1;
    density first = {plan, tails, split ? INSIDE : ALL_PAIRS, model->p, 0};
    density between = {plan, tails, BETWEEN, 0, 0};
    bool ok = solve(ctx, &first, share * (double)model->edges) &&
              (!split || solve(ctx, &between, first.edges * (1 - share) / share));
    plan->p = first.p;
    plan->p_between = split ? between.p : first.p;
    plan->expected_edges = first.edges + between.edges;
    dgc_free(tails);
    return ok;
}
