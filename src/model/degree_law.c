#include "model/degree_law.h"

#include <math.h>

/* Below the first a law is as good as binomial. Above the second, which is a concentration of
 * 1/2, one cluster could pass for pure sources and pure sinks together. */
#define LEAST_CORRELATION 1e-5
#define MOST_CORRELATION (2.0 / 3)

/* Pearson's residual of a vertex, (out - mean d)^2 / (mean (1 - mean) d), is expected to be
 * 1 + (d - 1) correlation. */
void dgc_pool_degree_sums(dgc_degree_sums *to, const dgc_degree_sums *more) {
    for (size_t t = 0; t < DGC_DEGREE_SUMS; t++) {
        ((double *)to)[t] += ((const double *)more)[t];
    }
}

dgc_degree_law dgc_fit_degree_law(const dgc_degree_sums *sums) {
    double mean = (sums->out + 0.5) / (sums->degree + 1);
    double residuals =
        (sums->squares - 2 * mean * sums->spread_out + mean * mean * sums->spread_degree) /
        (mean * (1 - mean));
    double correlation =
        (residuals - sums->spread_size) / (sums->spread_degree - sums->spread_size + 1);
    return (dgc_degree_law){
        mean, correlation < LEAST_CORRELATION ? 0 : fmin(correlation, MOST_CORRELATION)};
}

double dgc_lopsidedness(dgc_degree_law law, double mean_degree) {
    double excess = fmax(mean_degree - 1, 0) * law.correlation;
    return excess / (1 + excess);
}

double dgc_knot_value(size_t index) {
    const size_t an_octave = 16;
    if (index < DGC_WHOLE_KNOTS) {
        return (double)index;
    }
    size_t past = index - DGC_WHOLE_KNOTS;
    return ldexp(1 + (double)(past % an_octave) / (double)an_octave, 5 + (int)(past / an_octave));
}

/* Stirling's series, which is exact enough from 32 on. */
static double log_gamma_of_large(double x) {
    return (x - 0.5) * log(x) - x + 1 / (12 * x);
}

/* Sets sign * log(a (a + 1) ... (a + x - 1) / a^x) at each knot x. */
static void tabulate_rising(double a, double sign, size_t knots, size_t stride, float *table) {
    double product = 1;
    size_t knot = 0;
    for (; knot < knots && knot < DGC_WHOLE_KNOTS; knot++) {
        table[knot * stride] =
            (float)sign * (product < 1e30 ? logf((float)product) : (float)log(product));
        product *= 1 + (double)knot / a;
    }
    double log_a = log(a);
    double base = log(product) - log_gamma_of_large(a + DGC_WHOLE_KNOTS) + DGC_WHOLE_KNOTS * log_a;
    for (; knot < knots; knot++) {
        double x = dgc_knot_value(knot);
        table[knot * stride] = (float)(sign * (base + log_gamma_of_large(a + x) - x * log_a));
    }
}

void dgc_tabulate_degree_law(dgc_degree_law law, size_t knots, size_t stride, float *table) {
    if (law.correlation == 0) {
        for (size_t i = 0; i < DGC_LAW_TABLES * knots; i++) {
            table[i * stride] = 0;
        }
        return;
    }
    const double least = 1e-6; /* keeps the product of 32 terms finite */
    double concentration = 1 / law.correlation - 1;
    double shapes[] = {concentration * law.mean, concentration * (1 - law.mean), concentration};
    for (size_t t = 0; t < DGC_LAW_TABLES; t++) {
        tabulate_rising(fmax(shapes[t], least), t == 2 ? -1 : 1, knots, stride,
                        table + t * knots * stride);
    }
}
