#include "model/description.h"

#include <math.h>

static double log_factorial(double n) {
    int sign; /* lgamma would write it to a global */
    return lgamma_r(n + 1, &sign);
}

/* The log of the number of ways to share `things` among `bins`. */
static double log_sharings(double things, double bins) {
    return log_factorial(things + bins - 1) - log_factorial(things) - log_factorial(bins - 1);
}

double dgc_description_length(const dgc_coding *coding, double fit, const double *sizes,
                              size_t slots, size_t k) {
    double labels = log_sharings(coding->vertices, (double)k) + log_factorial(coding->vertices);
    for (size_t c = 0; c < slots; c++) {
        labels -= log_factorial(sizes[c]);
    }
    return labels + log_sharings(coding->edges, (double)(k * k)) - fit / coding->dispersion;
}
