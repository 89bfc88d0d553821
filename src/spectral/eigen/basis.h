/* Orthonormal vectors on a component, in single precision. Every pass over them is parallel. */
#ifndef DGC_SPECTRAL_EIGEN_BASIS_H
#define DGC_SPECTRAL_EIGEN_BASIS_H

#include "base/memory.h"

#include <complex.h>

enum {
    DGC_PIECE = 256
};

/* So many entries of one vector. */
typedef struct dgc_piece {
    float real[DGC_PIECE];
    float imaginary[DGC_PIECE];
} dgc_piece;

typedef struct dgc_basis {
    size_t rows; /* this rank's */
    size_t room;
    size_t count;
    dgc_piece *pieces;        /* the first pieces of `room` vectors, then the second, and so on */
    double complex *overlaps; /* working space */
} dgc_basis;

/* An empty one, in `pool`. */
bool dgc_basis_open(dgc_pool *pool, size_t rows, size_t room, dgc_basis *basis);

/* Adds the direction of what `vector` has outside the basis, and leaves that direction in `vector`.
 * `coordinates` gets those of the old `vector`, of which the last is real. If nothing lay outside,
 * that is 0 and the basis stays as it was. `typical` is the vector's length, to some powers of ten.
 * It is quickest if the vector's part inside the basis is mostly along the last two. */
bool dgc_basis_extend(dgc_context *ctx, dgc_basis *basis, double complex *vector, double typical,
                      double complex *coordinates);

/* Replaces the vectors by `count` orthonormal combinations of them. The new j-th has its
 * coordinates from mix[j * basis->room] on. */
bool dgc_basis_recombine(dgc_context *ctx, dgc_basis *basis, const double complex *mix,
                         size_t count);

void dgc_basis_copy_out(const dgc_context *ctx, const dgc_basis *basis, size_t index,
                        double complex *vector);

#endif
