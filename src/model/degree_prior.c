#include "model/degree_prior.h"

#include <math.h>

/* Degrees are even if their variance is at most so many times a Poisson law's. */
#define MOST_VARIANCE 2

enum {
    SQUARES = DGC_CENSUS_KNOTS /* their place among the sums */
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
    double variance = sums[SQUARES] / rows - mean * mean;
    census->is_even = variance <= MOST_VARIANCE * mean;
    census->excess = fmax((variance - mean) / (mean * mean), 1e-6);
    memcpy(census->counts, sums, sizeof census->counts);
    return true;
}

/* The log of a negative binomial law, less the terms that its mean does not change. */
static dgc_degree_tilt law_with_mean(double mean, double excess) {
    double log_spread = log1p(excess * mean);
    return (dgc_degree_tilt){-log_spread / excess, log(mean) - log_spread};
}

/* Each cluster's law has the excess of the whole graph. That is too wide for it, so a cut through
 * the degrees alone draws the means together again. */
dgc_degree_tilt dgc_fit_degree_tilt(const dgc_degree_census *census, const dgc_degree_sums *sums) {
    if (!census->is_even) {
        return (dgc_degree_tilt){0};
    }
    double mean = (sums->sent + sums->received + census->mean) / (sums->size + 1);
    dgc_degree_tilt own = law_with_mean(mean, census->excess);
    dgc_degree_tilt overall = law_with_mean(census->mean, census->excess);
    return (dgc_degree_tilt){own.intercept - overall.intercept, own.slope - overall.slope};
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
