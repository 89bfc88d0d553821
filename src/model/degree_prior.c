#include "model/degree_prior.h"

#include <math.h>

/* Degrees are even if their variance is at most so many times a Poisson law's. */
#define MOST_VARIANCE 2

enum {
    SQUARES = DGC_CENSUS_KNOTS, /* their place among the sums */
    TRUNCATION_ROUNDS = 6
};

static void count_degrees(const void *job, const dgc_block *block) {
    const dgc_factors *factors = job;
    for (size_t u = block->begin; u < block->end; u++) {
        float degree = factors->strengths[u].out + factors->strengths[u].in;
        dgc_knot knot = dgc_knot_at(degree);
        block->sums[knot.index] += 1 - knot.fraction;
        block->sums[knot.index + 1] += knot.fraction;
        block->sums[SQUARES] += degree * degree;
    }
}

bool dgc_take_degree_census(dgc_context *ctx, const dgc_factors *factors,
                            dgc_degree_census *census) {
    double rows = factors->csr->total_rows;
    double mean = 2 * factors->total / rows;
    double sums[SQUARES + 1] = {0};
    *census = (dgc_degree_census){.mean = mean};
    if (dgc_knot_count(factors) > DGC_CENSUS_KNOTS) {
        return true;
    }
    if (!dgc_sum_blocks(ctx, dgc_even_blocks(factors->csr->rows, 4), count_degrees, factors,
                        (dgc_sum){sums, SQUARES + 1, 0})) {
        return false;
    }
    census->variance = sums[SQUARES] / rows - mean * mean;
    census->is_even = census->variance <= MOST_VARIANCE * mean;
    memcpy(census->counts, sums, sizeof census->counts);
    return true;
}

/* The log of the law whose variance is mean + excess mean^2, less the terms that its mean does not
 * change. Vertices of degree 0 have no row, so the mean that is seen is too high. */
static dgc_degree_tilt law_with_mean(double seen, double excess) {
    double mean = seen;
    for (int round = 0; round < TRUNCATION_ROUNDS; round++) {
        mean = seen * -expm1(-log1p(excess * mean) / excess);
    }
    double log_spread = log1p(excess * mean);
    return (dgc_degree_tilt){log(seen / mean) - log_spread / excess, log(mean) - log_spread};
}

static double mean_degree(const dgc_degree_census *census, const dgc_degree_sums *sums) {
    return (sums->sent + sums->received + census->mean) / (sums->size + 1);
}

/* What the clusters' means and a Poisson law leave of the variance. */
static double excess_within(const dgc_degree_census *census, size_t k,
                            const dgc_degree_sums *sums) {
    double rows = 0;
    double between = 0;
    for (size_t c = 0; c < k; c++) {
        double gap = mean_degree(census, &sums[c]) - census->mean;
        rows += sums[c].size;
        between += sums[c].size * gap * gap;
    }
    between /= rows;
    return fmax((census->variance - between - census->mean) /
                    (census->mean * census->mean + between),
                1e-6);
}

void dgc_fit_degree_tilts(const dgc_degree_census *census, size_t k, const dgc_degree_sums *sums,
                          dgc_degree_tilt *tilts) {
    if (!census->is_even) {
        return;
    }
    double excess = excess_within(census, k, sums);
    dgc_degree_tilt overall = law_with_mean(census->mean, excess);
    for (size_t c = 0; c < k; c++) {
        dgc_degree_tilt own = law_with_mean(mean_degree(census, &sums[c]), excess);
        tilts[c] = (dgc_degree_tilt){own.intercept - overall.intercept, own.slope - overall.slope};
    }
}

double dgc_log_tilt_totals(const dgc_degree_census *census, size_t k, const double *shares,
                           const dgc_degree_tilt *tilts) {
    double sum = 0;
    for (size_t knot = 0; census->is_even && knot < DGC_CENSUS_KNOTS; knot++) {
        double degree = dgc_knot_value(knot);
        double total = 0;
        for (size_t c = 0; census->counts[knot] > 0 && c < k; c++) {
            total += shares[c] * exp(tilts[c].intercept + tilts[c].slope * degree);
        }
        sum += census->counts[knot] > 0 ? census->counts[knot] * log(total) : 0;
    }
    return sum;
}
