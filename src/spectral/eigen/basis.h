/* Orthonormal vectors on a component, in single precision. Every pass over them is parallel. */
#ifndef DGC_SPECTRAL_EIGEN_BASIS_H
#define DGC_SPECTRAL_EIGEN_BASIS_H

#include "base/memory.h"

#include <complex.h>

enum {
    DGC_SEGMENT = 256
};

/* DGC_SEGMENT consecutive entries of one vector. */
typedef struct dgc_segment {
    float real[DGC_SEGMENT];
    float imaginary[DGC_SEGMENT];
} dgc_segment;

/* A multiple of the vector at `index`. */
typedef struct dgc_term {
    int32_t index;
    float real, imaginary;
} dgc_term;

typedef struct dgc_basis {
    size_t rows; /* this rank's */
    size_t capacity;
    size_t count;
    dgc_segment *segments;    /* every vector's first segment, then every second, and so on */
    double complex *overlaps; /* working space */
    dgc_term *terms;          /* and so is this */
} dgc_basis;

/* Allocates an empty basis in `pool`. */
bool dgc_basis_open(dgc_pool *pool, size_t rows, size_t capacity, dgc_basis *basis);

/* Orthonormalises `vector` against the basis, in place, and appends it. `coordinates` gets the
 * original vector's coordinates in the extended basis; the last is real. If the vector lay inside
 * the basis, the last is 0 and nothing is appended. `typical` is the vector's length to within a
 * few powers of ten, and keeps the floats in range. */
bool dgc_basis_extend(dgc_context *ctx, dgc_basis *basis, double complex *vector, double typical,
                      double complex *coordinates);

/* Replaces the vectors by `count` orthonormal combinations of them. The new j-th has its
 * coordinates from mix[j * basis->capacity] on. */
bool dgc_basis_recombine(dgc_context *ctx, dgc_basis *basis, const double complex *mix,
                         size_t count);

void dgc_basis_copy_out(const dgc_context *ctx, const dgc_basis *basis, size_t index,
                        double complex *vector);

#endif
