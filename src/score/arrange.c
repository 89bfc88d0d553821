#include "score/arrange.h"

#include "score/first_orders.h"

#include <math.h>
#include <string.h>

enum {
    EXACT_UP_TO = 8,       /* 8! orders take about a millisecond */
    SEARCH_WORK = 1 << 23, /* steps for all the starts of a local search together */
    MOST_STARTS = 64,
    /* The steps after which one start is left as it is: about a fifth of a second. */
    MOST_STEPS = 1 << 25,
    /* In an order, trying every swap or every next cluster takes k^3 steps, and sliding k^2. */
    CUBIC_UP_TO = 128
};

/* An edge of the pattern, as one of its ends sees it. */
typedef struct joint {
    dgc_label place;
    bool leads_out;
} joint;

typedef struct search {
    dgc_arrangement problem;
    bool is_order;  /* the pattern has each forward edge and no other, and needs no links */
    bool is_chain;  /* it is a path or a cycle through the places in turn */
    size_t *starts; /* of each place's links, which go by rising place */
    joint *links;
    double *net; /* of a long order, each gain less its reverse; else NULL */
    dgc_label *at;
    dgc_label *best;
    double best_gain;
    double noise; /* gains below this are rounding */
    size_t steps;
} search;

static void swap(dgc_label *at, size_t a, size_t b) {
    dgc_label held = at[a];
    at[a] = at[b];
    at[b] = held;
}

static double gain_of(const search *s, size_t from, size_t to) {
    return s->problem.gains[s->at[from] * s->problem.k + s->at[to]];
}

/* The gain of the edges between place a and the places before `end`. */
static double gain_around(search *s, size_t a, size_t end) {
    double gain = 0;
    for (size_t b = 0; s->is_order && b < end; b++) {
        gain += b < a ? gain_of(s, b, a) : b > a ? gain_of(s, a, b) : 0;
    }
    for (size_t e = s->starts[a]; e < s->starts[a + 1] && s->links[e].place < end; e++) {
        size_t b = s->links[e].place;
        gain += s->links[e].leads_out ? gain_of(s, a, b) : gain_of(s, b, a);
    }
    s->steps += 1 + (s->is_order ? end : s->starts[a + 1] - s->starts[a]);
    return gain;
}

static void keep_if_best(search *s, double gain) {
    if (gain > s->best_gain + s->noise) {
        s->best_gain = gain;
        memcpy(s->best, s->at, s->problem.k * sizeof *s->at);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): at most EXACT_UP_TO deep
static void try_every_order(search *s, size_t placed, double gain) {
    if (placed == s->problem.k) {
        keep_if_best(s, gain);
        return;
    }
    for (size_t next = placed; next < s->problem.k; next++) {
        swap(s->at, placed, next);
        try_every_order(s, placed + 1, gain + gain_around(s, placed, placed));
        swap(s->at, placed, next);
    }
}

/* In an order only the two clusters' edges to those between them, and to each other, turn round. */
static double swap_gain_in_order(search *s, size_t low, size_t high) {
    double gain = gain_of(s, high, low) - gain_of(s, low, high);
    for (size_t c = low + 1; c < high; c++) {
        gain += gain_of(s, c, low) - gain_of(s, low, c) + gain_of(s, high, c) - gain_of(s, c, high);
    }
    s->steps += high - low;
    swap(s->at, low, high);
    return gain;
}

/* Swaps two places and returns the change in gain. */
static double swap_gain(search *s, size_t a, size_t b) {
    if (s->is_order) {
        return swap_gain_in_order(s, a < b ? a : b, a < b ? b : a);
    }
    size_t k = s->problem.k;
    double joined = (double)s->problem.pattern[a * k + b] - (double)s->problem.pattern[b * k + a];
    double turned = joined * (gain_of(s, b, a) - gain_of(s, a, b));
    double before = gain_around(s, a, k) + gain_around(s, b, k);
    swap(s->at, a, b);
    return gain_around(s, a, k) + gain_around(s, b, k) - before - turned; /* counted twice */
}

static bool only_slides(const search *s) {
    return s->is_order && s->problem.k > CUBIC_UP_TO;
}

/* As slide, by the cluster's own row of the net gains. */
static bool slide_in_order(search *s, size_t from, int step) {
    size_t end = step > 0 ? s->problem.k - 1 : 0;
    const double *net = s->net + s->at[from] * s->problem.k;
    size_t best = from;
    double best_gain = s->noise;
    double gain = 0;
    for (size_t a = from; a != end; s->steps++) {
        a += (size_t)step;
        gain -= step * net[s->at[a]];
        best = gain > best_gain ? a : best;
        best_gain = gain > best_gain ? gain : best_gain;
    }
    for (size_t a = from; a != best; a += (size_t)step) {
        swap(s->at, a, a + (size_t)step);
    }
    return best != from;
}

/* Slides the cluster at `from` to the best place on one side, the others closing up. */
static bool slide(search *s, size_t from, int step) {
    if (s->net) {
        return slide_in_order(s, from, step);
    }
    size_t end = step > 0 ? s->problem.k - 1 : 0;
    size_t best = from;
    double best_gain = s->noise;
    double gain = 0;
    for (size_t a = from; a != end; a += (size_t)step) {
        gain += swap_gain(s, a, a + (size_t)step);
        if (gain > best_gain) {
            best_gain = gain;
            best = a + (size_t)step;
        }
    }
    for (size_t a = end; a != best; a -= (size_t)step) {
        swap(s->at, a, a - (size_t)step);
    }
    return best != from;
}

static bool improve(search *s) {
    bool improved = false;
    for (size_t a = 0; a < s->problem.k && s->steps < MOST_STEPS; a++) {
        improved |= slide(s, a, 1) || slide(s, a, -1);
        for (size_t b = 0; b < a && !only_slides(s); b++) {
            if (swap_gain(s, a, b) > s->noise) {
                improved = true;
            } else {
                swap(s->at, a, b);
            }
        }
    }
    return improved;
}

/* Keeps the first cluster, and fills each later place with the one that gains most there. */
static void place_greedily(search *s) {
    for (size_t place = 1; place < s->problem.k && s->steps < MOST_STEPS; place++) {
        double best = gain_around(s, place, place);
        for (size_t other = place + 1; other < s->problem.k; other++) {
            swap(s->at, place, other);
            double gain = gain_around(s, place, place);
            if (gain > best) {
                best = gain;
            } else {
                swap(s->at, place, other);
            }
        }
    }
}

static void descend(search *s) {
    while (improve(s)) {
    }
    double gain = 0;
    for (size_t a = 0; a < s->problem.k; a++) {
        gain += gain_around(s, a, a);
    }
    keep_if_best(s, gain);
    s->steps = 0;
}

static bool search_locally(dgc_context *ctx, search *s) {
    size_t k = s->problem.k;
    bool has_first_order = s->is_order || s->is_chain;
    size_t starts = has_first_order && k > CUBIC_UP_TO ? 0 : SEARCH_WORK / (8 * k * k * k) + 1;
    dgc_random random = dgc_random_seeded(k);
    for (size_t start = 0; start < starts && start < MOST_STARTS; start++) {
        for (size_t a = 1; start > 0 && a < k; a++) {
            swap(s->at, a, dgc_random_below(random, start * k + a, (uint32_t)a + 1));
        }
        if (start % 2 == 0) {
            place_greedily(s);
        }
        descend(s);
    }
    if (!has_first_order) {
        return true;
    }
    bool ok = (s->is_order ? dgc_order_from_sources : dgc_order_as_chain)(ctx, s->problem.gains, k,
                                                                          s->at);
    if (ok) {
        descend(s);
    }
    return ok;
}

static bool study_pattern(dgc_pool *pool, search *s) {
    size_t k = s->problem.k;
    const bool *pattern = s->problem.pattern;
    size_t edges = 0;
    s->is_order = s->is_chain = true;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = 0; b < k; b++) {
            edges += pattern[a * k + b];
            s->is_order &= pattern[a * k + b] == (a < b);
            s->is_chain &= pattern[a * k + b] == (b == a + 1) || (a == k - 1 && b == 0);
        }
    }
    s->starts = dgc_take_zero(pool, k + 1, sizeof *s->starts);
    s->links = dgc_take(pool, s->is_order ? 0 : 2 * edges, sizeof *s->links);
    for (size_t a = 0, count = 0; pool->ok && !s->is_order && a < k; a++) {
        for (size_t b = 0; b < k; b++) {
            if (pattern[a * k + b]) {
                s->links[count++] = (joint){(dgc_label)b, true};
            }
            if (pattern[b * k + a]) {
                s->links[count++] = (joint){(dgc_label)b, false};
            }
        }
        s->starts[a + 1] = count;
    }
    return pool->ok;
}

/* Reading the gains by column would miss the cache at each step of a slide. */
static bool tabulate_net(dgc_pool *pool, search *s) {
    size_t k = s->problem.k;
    s->net = dgc_take(pool, k * k, sizeof *s->net);
    for (size_t a = 0; s->net && a < k; a++) {
        for (size_t b = 0; b < k; b++) {
            s->net[a * k + b] = s->problem.gains[a * k + b] - s->problem.gains[b * k + a];
        }
    }
    return s->net != NULL;
}

bool dgc_arrange(dgc_context *ctx, const dgc_arrangement *problem, dgc_label *at) {
    size_t k = problem->k;
    dgc_pool pool = dgc_pool_open(ctx);
    search s = {.problem = *problem, .best = at, .best_gain = -INFINITY};
    s.at = dgc_take(&pool, k, sizeof *s.at);
    bool ok = study_pattern(&pool, &s) && (!only_slides(&s) || tabulate_net(&pool, &s));
    for (size_t cell = 0; cell < k * k; cell++) {
        s.noise += 1e-13 * fabs(problem->gains[cell]);
    }
    for (size_t a = 0; ok && a < k; a++) {
        s.at[a] = (dgc_label)a;
    }
    if (ok && k <= EXACT_UP_TO) {
        try_every_order(&s, 0, 0);
    } else {
        ok = ok && search_locally(ctx, &s);
    }
    dgc_pool_close(&pool);
    return ok;
}
