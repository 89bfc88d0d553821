#include "spectral/spmv/kernels.h"

#include <math.h>

DGC_INLINE void sum_rows(const dgc_row_sums *sums, size_t begin, size_t end, bool single) {
    const dgc_csr csr = *sums->csr;
    const float complex *x_float = sums->x;
    const double complex *x_double = sums->x;
    for (size_t i = begin; i < end; i++) {
        size_t u = dgc_component_row(sums->component, i);
        /* Real multiples only: C's complex product is a slow call that guards against infinity. */
        double complex by_real = 0;
        double complex by_imaginary = 0;
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_row_end(&csr, u); e++) {
            uint32_t v = csr.neighbours[e];
            double complex term = dgc_weight_at(&csr, e) * (single ? x_float[v] : x_double[v]);
            by_real += creal(sums->factors[sums->phases[e]]) * term;
            by_imaginary += cimag(sums->factors[sums->phases[e]]) * term;
        }
        sums->y[i] = sums->scale[u] * dgc_complex(creal(by_real) - cimag(by_imaginary),
                                                  cimag(by_real) + creal(by_imaginary));
    }
}

static void sum_rows_float(const dgc_row_sums *sums, size_t begin, size_t end) {
    sum_rows(sums, begin, end, true);
}

static void sum_rows_double(const dgc_row_sums *sums, size_t begin, size_t end) {
    sum_rows(sums, begin, end, false);
}

static void sum_cell(const dgc_cell_sums *job) {
    const dgc_sell *sell = job->sell;
    float complex factors[DGC_PHASES];
    for (size_t phase = 0; phase < DGC_PHASES; phase++) {
        factors[phase] = (float complex)job->factors[phase];
    }
    size_t first = job->cell[0].step;
    for (size_t slice = job->cell[0].slice; slice < job->cell[1].slice; slice++) {
        size_t end = first + sell->lengths[slice];
        for (size_t lane = 0; lane < DGC_LANES; lane++) {
            float complex by_real = 0;
            float complex by_imaginary = 0;
            for (size_t step = first; step < end; step++) {
                float complex factor = factors[job->phases[step] >> 2 * lane & 3];
                float complex term = job->x[sell->columns[step][lane]];
                term *= sell->weights ? sell->weights[step][lane] : 1;
                by_real += crealf(factor) * term;
                by_imaginary += cimagf(factor) * term;
            }
            float *sum = (float *)&job->sums[sell->rows[slice][lane]];
            sum[0] += crealf(by_real) - cimagf(by_imaginary);
            sum[1] += cimagf(by_real) + crealf(by_imaginary);
        }
        first = end;
    }
}

static void find_nearest(const float *restrict tile, size_t dimensions,
                         const float *restrict centres, size_t k, dgc_label *restrict nearest,
                         float *restrict distances) {
    for (size_t p = 0; p < DGC_TILE; p++) {
        nearest[p] = 0;
        distances[p] = INFINITY;
    }
    for (size_t c = 0; c < k; c++) {
        float squares[DGC_TILE] = {0};
        for (size_t d = 0; d < dimensions; d++) {
#pragma omp simd
            for (size_t p = 0; p < DGC_TILE; p++) {
                float difference = tile[d * DGC_TILE + p] - centres[c * dimensions + d];
                squares[p] += difference * difference;
            }
        }
#pragma omp simd
        for (size_t p = 0; p < DGC_TILE; p++) {
            bool nearer = squares[p] < distances[p];
            nearest[p] = nearer ? (dgc_label)c : nearest[p];
            distances[p] = nearer ? squares[p] : distances[p];
        }
    }
}

dgc_kernels dgc_portable_kernels(void) {
    return (dgc_kernels){sum_cell, sum_rows_float, sum_rows_double, find_nearest};
}

dgc_kernels dgc_best_kernels(void) {
    dgc_kernels kernels = dgc_portable_kernels();
#if DGC_HAVE_AVX2
    if (dgc_cpu_has_avx2()) {
        dgc_use_avx2_kernels(&kernels);
    }
#elif DGC_HAVE_NEON
    dgc_use_neon_kernels(&kernels);
#endif
    return kernels;
}
