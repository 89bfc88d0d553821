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
    size_t features;
    double *shares;    /* by cluster and feature: of the cluster's volume */
    double *variances; /* the same: each row's squared deviation over its squared weights, summed */
    size_t *chosen;    /* by cluster */
    int8_t *sides;
} profiles;

static void add_deviations(const void *job, const dgc_block *block) {
    const profiles s = *(const profiles *)job;
    double *weights = block->scratch;
    for (size_t u = block->begin; u < block->end; u++) {
        size_t home = s.clustering->labels[u];
        double squares = dgc_read_links(s.csr, s.clustering, u, weights);
        double factor = isnormal(squares) ? 1 / squares : 0;
        double degree = s.csr->degrees[u];
        const double *shares = s.shares + home * s.features;
        double *variances = block->sums + home * s.features;
#pragma omp simd
        for (size_t t = 0; t < s.features; t++) {
            double deviation = weights[t] - degree * shares[t];
            variances[t] += factor * deviation * deviation;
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
            dgc_read_links(s.csr, s.clustering, u, weights);
            double expected = s.csr->degrees[u] * s.shares[home * s.features + feature];
            s.sides[u] = weights[feature] > expected ? 1 : -1;
        }
    }
}

static void find_shares(const profiles *s, const dgc_flow *flow) {
    size_t k = flow->k;
    for (size_t c = 0; c < k; c++) {
        double volume = flow->volumes[c];
        for (size_t j = 0; j < k; j++) {
            s->shares[c * s->features + j] = volume > 0 ? dgc_flow_at(flow, c, j) / volume : 0;
            s->shares[c * s->features + k + j] = volume > 0 ? dgc_flow_at(flow, j, c) / volume : 0;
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
                          int8_t *sides) {
    size_t k = clustering->flow.k;
    dgc_pool pool = dgc_pool_open(ctx);
    profiles s = {csr, clustering, .features = 2 * k};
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
