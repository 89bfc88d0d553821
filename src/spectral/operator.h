/* All that the eigensolver knows of a matrix. */
#ifndef DGC_SPECTRAL_OPERATOR_H
#define DGC_SPECTRAL_OPERATOR_H

#include "graph/components.h"

#include <complex.h>

/* One product. The vectors have an entry for each of this rank's rows in the component, and
 * may be the same one. */
typedef struct dgc_apply {
    const dgc_component *component;
    bool precise; /* else single precision will do */
    const double complex *x;
    double complex *y;
} dgc_apply;

/* A Hermitian operator that joins no two components. */
typedef struct dgc_operator {
    bool (*apply)(dgc_context *ctx, const void *self, const dgc_apply *call);
    /* No eigenvalue on the component is larger in magnitude. */
    double (*bound)(const void *self, const dgc_component *component);
    const void *self;
} dgc_operator;

#endif
