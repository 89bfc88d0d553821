#include "refine/profile.h"

#include "refine/links.h"

#include <math.h>

/* The excess variance that misplaced vertices may add to a feature. Tuned on planted graphs. */
#define STRAYS 0.015

/* How many standard errors above that a feature must be. Chance gives 4 once in 30,000 tries. */
#define CONFIDENCE 4

#define NO_FEATURE SIZE_MAX

/* Feature j is the share that goes to cluster j, and feature k + j that which comes from it. */
typedef struct profiles {
    const dgc_csr *csr;
    const dgc_clustering *clustering;
    bool tied;
    size_t features;
    double *shares;    /* by cluster and feature: of the cluster's volume, or of one direction's */
    double *variances; /* the same: each row's squared deviation over its squared weights, summed */
    size_t *chosen;    /* by cluster */
    int8_t *sides;
} profiles;

/* The weight of which a row's outgoing and incoming features are shares. */
static void find_wholes(const profiles *s, const double *weights, double wholes[2]) {
    size_t k = s->features / 2;
    wholes[0] = wholes[1] = 0;
    for (size_t j = 0; j < k; j++) {
        wholes[0] += weights[j];
        wholes[1] += weights[k + j];
    }
    if (s->tied) {
        wholes[0] = wholes[1] = wholes[0] + wholes[1];
    }
}

static void add_deviations(const void *job, const dgc_block *block) {
    const profiles s = *(const profiles *)job;
    size_t k = s.features / 2;
    double *weights = block->scratch;
    for (size_t u = block->begin; u < block->end; u++) {
        size_t home = s.clustering->labels[u];
        double squares = dgc_read_links(s.csr, s.clustering, u, weights);
        double wholes[2];
        find_wholes(&s, weights, wholes);
        const double *shares = s.shares + home * s.features;
        double *variances = block->sums + home * s.features;
        for (size_t side = 0; side < 2; side++) {
            double whole = wholes[side];
            double its_squares = squares * (whole / s.csr->degrees[u]);
            double factor = isnormal(its_squares) ? 1 / its_squares : 0;
#pragma omp simd
            for (size_t t = side * k; t < (side + 1) * k; t++) {
                double deviation = weights[t] - whole * shares[t];
                variances[t] += factor * deviation * deviation;
            }
        }
    }
}

static void take_sides(const void *job, const dgc_block *block) {
    const profiles s = *(const profiles *)job;
    double *weights = block->scratch;
    for (size_t u = block->begin; u < block->end; u++) {
        size_t home = s.clustering->labels[u];
        size_t feature = s.chosen[home];
        s.sides[u] = 0;
        if (feature != NO_FEATURE) {
            double wholes[2];
            dgc_read_links(s.csr, s.clustering, u, weights);
            find_wholes(&s, weights, wholes);
            double expected =
                wholes[2 * feature / s.features] * s.shares[home * s.features + feature];
            s.sides[u] = weights[feature] > expected ? 1 : -1;
        }
    }
}

static void find_shares(const profiles *s, const dgc_flow *flow) {
    size_t k = flow->k;
    for (size_t c = 0; c < k; c++) {
        double *shares = s->shares + c * s->features;
        double wholes[2];
        for (size_t j = 0; j < k; j++) {
            shares[j] = dgc_flow_at(flow, c, j);
            shares[k + j] = dgc_flow_at(flow, j, c);
        }
        find_wholes(s, shares, wholes);
        for (size_t t = 0; t < s->features; t++) {
            shares[t] = wholes[t / k] > 0 ? shares[t] / wholes[t / k] : 0;
        }
    }
}

/* By chance a feature of share p is binomial, so a row adds p(1 - p) to its sum. The variance of
 * that term is about half as much, or less. */
static size_t most_varied_feature(const profiles *s, size_t cluster, double rows) {
    size_t chosen = NO_FEATURE;
    double most = STRAYS * rows;
    for (size_t t = 0; t < s->features; t++) {
        double share = s->shares[cluster * s->features + t];
        double chance = rows * share * (1 - share);
        double excess =
            s->variances[cluster * s->features + t] - chance - CONFIDENCE * sqrt(chance / 2);
        if (excess > most) {
            most = excess;
            chosen = t;
        }
    }
    return chosen;
}

bool dgc_split_by_profile(dgc_context *ctx, const dgc_csr *csr, const dgc_clustering *clustering,
                          bool tied, int8_t *sides) {
    size_t k = clustering->flow.k;
    dgc_pool pool = dgc_pool_open(ctx);
    profiles s = {csr, clustering, tied, .features = 2 * k};
    s.shares = dgc_take(&pool, k * s.features, sizeof *s.shares);
    s.variances = dgc_take(&pool, k * s.features, sizeof *s.variances);
    s.chosen = dgc_take(&pool, k, sizeof *s.chosen);
    s.sides = sides;
    size_t scratch = s.features * sizeof(double);
    bool ok = pool.ok;
    if (ok) {
        find_shares(&s, &clustering->flow);
        ok = dgc_sum_blocks(ctx, csr->blocks, add_deviations, &s,
                            (dgc_sum){s.variances, k * s.features, scratch});
    }
    for (size_t c = 0; ok && c < k; c++) {
        s.chosen[c] = most_varied_feature(&s, c, clustering->flow.sizes[c]);
    }
    ok = ok && dgc_for_blocks_with_scratch(ctx, csr->blocks, take_sides, &s, scratch);
    dgc_pool_close(&pool);
    return ok;
}
