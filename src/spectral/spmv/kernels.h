/* The inner loops of the product and of k-means. Portable C fills the table, and the CPU's features
 * replace entries at run time. */
#ifndef DGC_SPECTRAL_SPMV_KERNELS_H
#define DGC_SPECTRAL_SPMV_KERNELS_H

#include "base/cpu.h"
#include "graph/components.h"
#include "spectral/spmv/sell.h"

#include <complex.h>

enum {
    DGC_PHASES = 4, /* an entry's phase is one of so many complex factors */
    DGC_TILE = 32   /* points that k-means handles at once */
};

/* C11's CMPLX, which glibc hides from Clang. */
static inline double complex dgc_complex(double real, double imaginary) {
    union {
        double parts[2];
        double complex whole;
    } number = {{real, imaginary}};
    return number.whole;
}

/* For the i-th row u of a component,
 *   y[i] = scale[u] * (the sum over u's entries e of weight[e] * factors[phases[e]] * x[column e]).
 * `phases` is padded like the CSR. */
typedef struct dgc_row_sums {
    const dgc_csr *csr;
    const dgc_component *component;
    const uint8_t *phases;
    const double complex *factors;
    const double *scale;
    const void *x; /* float complex or double complex, as the kernel's name says */
    double complex *y;
} dgc_row_sums;

typedef void dgc_row_kernel(const dgc_row_sums *sums, size_t begin, size_t end);

/* Each entry of a cell adds weight * factor * x[column] to sums[row]. */
typedef struct dgc_cell_sums {
    const dgc_sell *sell;
    const dgc_cell *cell;
    const uint16_t *phases; /* for each step, and one more */
    const double complex *factors;
    const float complex *x; /* from the stripe's first column; it must be finite there */
    float complex *sums;    /* from the block's first row */
    size_t rows;            /* in the block */
} dgc_cell_sums;

typedef void dgc_cell_kernel(const dgc_cell_sums *sums);

/* For each point of a tile (`dimensions` runs of DGC_TILE coordinates), the first of the nearest of
 * `k` centres and the squared distance to it. */
typedef void dgc_nearest_kernel(const float *tile, size_t dimensions, const float *centres,
                                size_t k, dgc_label *nearest, float *distances);

typedef struct dgc_kernels {
    dgc_cell_kernel *sum_cell;
    dgc_row_kernel *sum_rows_float;
    dgc_row_kernel *sum_rows_double;
    dgc_nearest_kernel *find_nearest;
} dgc_kernels;

dgc_kernels dgc_portable_kernels(void);
dgc_kernels dgc_best_kernels(void);

#if DGC_HAVE_AVX2
void dgc_use_avx2_kernels(dgc_kernels *kernels);
#elif DGC_HAVE_NEON
void dgc_use_neon_kernels(dgc_kernels *kernels);
#endif

#endif
