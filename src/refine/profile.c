#include "refine/profile.h"

#include "model/partners.h"
#include "refine/links.h"

#include <math.h>

/* The excess variance that misplaced vertices may add to a feature. Tuned on planted graphs. */
#define STRAYS 0.015

/* How many standard errors above that a feature must be. Chance gives 4 once in 30,000 tries. */
#define CONFIDENCE 4

#define NO_FEATURE SIZE_MAX

/* A cluster's features are the shares that go to its main receivers, and then those that come from
 * its main senders. A smaller share cannot vary enough. */
enum {
    FEATURES = 2 * DGC_MOST_PARTNERS
};

typedef struct feature {
    size_t place; /* in a row's links */
    double share; /* of the cluster's volume, or of one direction's; 0 for no feature */
} feature;

typedef struct profiles {
    const dgc_csr *csr;
    const dgc_clustering *clustering;
    bool tied;
    feature *features; /* FEATURES for each cluster */
    double *variances; /* the same: each row's squared deviation over its squared weights, summed */
    size_t *chosen;    /* by cluster */
    int8_t *sides;
} profiles;

/* The weight of which the features of one side are shares. */
static double whole_of(const profiles *s, const double totals[2], size_t side) {
    return s->tied ? totals[0] + totals[1] : totals[side];
}

static void add_deviations(const void *job, const dgc_block *block) {
    const profiles s = *(const profiles *)job;
    dgc_links links = dgc_open_links(block, s.clustering->flow.k);
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_read_links(s.csr, s.clustering->labels, u, &links);
        for (size_t side = 0; side < 2; side++) {
            double whole = whole_of(&s, links.totals, side);
            double squares = links.squares * (whole / s.csr->degrees[u]);
            double factor = isnormal(squares) ? 1 / squares : 0;
            size_t first = (size_t)s.clustering->labels[u] * FEATURES + side * DGC_MOST_PARTNERS;
            for (size_t t = first; t < first + DGC_MOST_PARTNERS && s.features[t].share > 0; t++) {
                double deviation = links.weights[s.features[t].place] - whole * s.features[t].share;
                block->sums[t] += factor * deviation * deviation;
            }
        }
        dgc_forget_links(&links);
    }
}

static void take_sides(const void *job, const dgc_block *block) {
    const profiles s = *(const profiles *)job;
    dgc_links links = dgc_open_links(block, s.clustering->flow.k);
    for (size_t u = block->begin; u < block->end; u++) {
        size_t t = s.chosen[s.clustering->labels[u]];
        s.sides[u] = 0;
        if (t != NO_FEATURE) {
            dgc_read_links(s.csr, s.clustering->labels, u, &links);
            double expected =
                whole_of(&s, links.totals, t / DGC_MOST_PARTNERS % 2) * s.features[t].share;
            s.sides[u] = links.weights[s.features[t].place] > expected ? 1 : -1;
            dgc_forget_links(&links);
        }
    }
}

static bool find_features(dgc_pool *pool, const profiles *s) {
    const dgc_flow *flow = &s->clustering->flow;
    size_t k = flow->k;
    dgc_partner_list *partners = dgc_take(pool, 2 * k, sizeof *partners);
    double *margins = dgc_take(pool, 2 * k, sizeof *margins);
    if (!pool->ok || !dgc_list_partners(pool->ctx, flow, partners)) {
        return false;
    }
    dgc_flow_margins(flow, margins, margins + k);
    for (size_t c = 0; c < k; c++) {
        for (size_t side = 0; side < 2; side++) {
            const dgc_partner_list *list = &partners[(1 - side) * k + c];
            double whole = whole_of(s, (double[]){margins[c], margins[k + c]}, side);
            for (size_t p = 0; p < list->count; p++) {
                size_t other = list->clusters[p];
                double weight =
                    side == 0 ? dgc_flow_at(flow, c, other) : dgc_flow_at(flow, other, c);
                s->features[c * FEATURES + side * DGC_MOST_PARTNERS + p] =
                    (feature){side * k + other, weight / whole};
            }
        }
    }
    return true;
}

/* By chance a feature of share p is binomial, so a row adds p(1 - p) to its sum. The variance of
 * that term is about half as much, or less. */
static size_t most_varied_feature(const profiles *s, size_t cluster, double rows) {
    size_t chosen = NO_FEATURE;
    double most = STRAYS * rows;
    for (size_t t = cluster * FEATURES; t < (cluster + 1) * FEATURES; t++) {
        double chance = rows * s->features[t].share * (1 - s->features[t].share);
        double excess = s->variances[t] - chance - CONFIDENCE * sqrt(chance / 2);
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
    profiles s = {csr, clustering, tied,
                  .features = dgc_take_zero(&pool, k * FEATURES, sizeof(feature))};
    s.variances = dgc_take(&pool, k * FEATURES, sizeof *s.variances);
    s.chosen = dgc_take(&pool, k, sizeof *s.chosen);
    s.sides = sides;
    size_t scratch = dgc_links_bytes(k);
    bool ok = find_features(&pool, &s) &&
              dgc_sum_by_label(ctx, csr->blocks, clustering->labels, k, add_deviations, &s,
                               (dgc_sum){s.variances, k * FEATURES, scratch});
    for (size_t c = 0; ok && c < k; c++) {
        s.chosen[c] = most_varied_feature(&s, c, clustering->flow.sizes[c]);
    }
    ok = ok && dgc_for_blocks_with_scratch(ctx, csr->blocks, take_sides, &s, scratch);
    dgc_pool_close(&pool);
    return ok;
}
