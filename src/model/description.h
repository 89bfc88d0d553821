/* The nats that it takes to write a graph down by way of a clustering, given its degrees: the
 * labels, then F, then the edges. This is the description length of Peixoto (2013). */
#ifndef DGC_MODEL_DESCRIPTION_H
#define DGC_MODEL_DESCRIPTION_H

#include <stddef.h>

typedef struct dgc_coding {
    double vertices;
    double edges;
    /* How many times over the fit counts its evidence: uneven weights and two-way pairs are not so
     * many independent edges. 1 for a plain oriented graph. */
    double dispersion;
} dgc_coding;

/* `sizes` has `slots` entries, of which at most k are not zero. */
double dgc_description_length(const dgc_coding *coding, double fit, const double *sizes,
                              size_t slots, size_t k);

#endif
