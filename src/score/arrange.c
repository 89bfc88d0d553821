#include "score/arrange.h"

#include <math.h>
#include <string.h>

enum {
    EXACT_UP_TO = 8,       /* 8! orders take about a millisecond */
    SEARCH_WORK = 1 << 23, /* steps for all the starts of a local search together */
    MOST_STARTS = 64
};

typedef struct search {
    dgc_arrangement problem;
    dgc_label *at;
    dgc_label *best;
    double best_gain;
    double noise; /* gains below this are rounding */
} search;

static void swap(dgc_label *at, size_t a, size_t b) {
    dgc_label held = at[a];
    at[a] = at[b];
    at[b] = held;
}

/* The gain of the edges between place a and the places before `end`. */
static double gain_around(const search *s, size_t a, size_t end) {
    size_t k = s->problem.k;
    const double *gains = s->problem.gains;
    double gain = 0;
    for (size_t b = 0; b < end; b++) {
        gain += s->problem.pattern[a * k + b] ? gains[s->at[a] * k + s->at[b]] : 0;
        gain += s->problem.pattern[b * k + a] ? gains[s->at[b] * k + s->at[a]] : 0;
    }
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

/* Swaps two places and returns the change in gain. */
static double swap_gain(search *s, size_t a, size_t b) {
    size_t k = s->problem.k;
    const double *gains = s->problem.gains;
    double joined = (double)s->problem.pattern[a * k + b] - (double)s->problem.pattern[b * k + a];
    double turned = joined * (gains[s->at[b] * k + s->at[a]] - gains[s->at[a] * k + s->at[b]]);
    double before = gain_around(s, a, k) + gain_around(s, b, k);
    swap(s->at, a, b);
    return gain_around(s, a, k) + gain_around(s, b, k) - before - turned; /* counted twice */
}

/* Slides the cluster at `from` to the best place on one side, the others closing up. */
static bool slide(search *s, size_t from, int step) {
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
    for (size_t a = 0; a < s->problem.k; a++) {
        improved |= slide(s, a, 1) || slide(s, a, -1);
        for (size_t b = 0; b < a; b++) {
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
    for (size_t place = 1; place < s->problem.k; place++) {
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

static void search_locally(search *s) {
    size_t k = s->problem.k;
    size_t starts = SEARCH_WORK / (8 * k * k * k) + 1;
    dgc_random random = dgc_random_seeded(k);
    for (size_t start = 0; start < starts && start < MOST_STARTS; start++) {
        for (size_t a = 1; start > 0 && a < k; a++) {
            swap(s->at, a, dgc_random_below(random, start * k + a, (uint32_t)a + 1));
        }
        if (start % 2 == 0) {
            place_greedily(s);
        }
        while (improve(s)) {
        }
        double gain = 0;
        for (size_t a = 0; a < k; a++) {
            gain += gain_around(s, a, a);
        }
        keep_if_best(s, gain);
    }
}

bool dgc_arrange(dgc_context *ctx, const dgc_arrangement *problem, dgc_label *at) {
    size_t k = problem->k;
    search s = {*problem, dgc_alloc(ctx, k, sizeof *at), at, -INFINITY, 0};
    if (!s.at) {
        return false;
    }
    for (size_t cell = 0; cell < k * k; cell++) {
        s.noise += 1e-13 * fabs(problem->gains[cell]);
    }
    for (size_t a = 0; a < k; a++) {
        s.at[a] = (dgc_label)a;
    }
    if (k <= EXACT_UP_TO) {
        try_every_order(&s, 0, 0);
    } else {
        search_locally(&s);
    }
    dgc_free(s.at);
    return true;
}
