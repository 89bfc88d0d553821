/* The products for aarch64, where every CPU has NEON. GCC leaves the portable ones scalar, but
 * vectorises find_nearest. A vector holds a term twice, to be multiplied by its factor's real part
 * and by its imaginary part. */
#include "spectral/spmv/kernels.h"

#if DGC_HAVE_NEON

#include <arm_neon.h>

/* For each phase, the factor's real part twice and then its imaginary part twice. */
DGC_INLINE void spread_factors(const double complex *factors, float32x4_t spread[DGC_PHASES]) {
    for (int phase = 0; phase < DGC_PHASES; phase++) {
        spread[phase] = vcombine_f32(vdup_n_f32((float)creal(factors[phase])),
                                     vdup_n_f32((float)cimag(factors[phase])));
    }
}

DGC_INLINE float32x4_t twice(const float complex *value) {
    float32x2_t once = vld1_f32((const float *)value);
    return vcombine_f32(once, once);
}

/* The complex sum, from the terms times the real parts and the terms times the imaginary parts. */
DGC_INLINE float32x2_t complete(float32x4_t parts) {
    return vfma_f32(vget_low_f32(parts), vrev64_f32(vget_high_f32(parts)), (float32x2_t){-1, 1});
}

static void sum_rows_float(const dgc_row_sums *sums, size_t begin, size_t end) {
    const dgc_csr csr = *sums->csr;
    const float complex *x = sums->x;
    float32x4_t factors[DGC_PHASES];
    spread_factors(sums->factors, factors);
    for (size_t i = begin; i < end; i++) {
        size_t u = dgc_component_row(sums->component, i);
        float32x4_t parts = vdupq_n_f32(0);
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_row_end(&csr, u); e++) {
            float32x4_t term = twice(x + csr.neighbours[e]);
            if (csr.weights) {
                term = vmulq_n_f32(term, (float)csr.weights[e]);
            }
            parts = vfmaq_f32(parts, factors[sums->phases[e]], term);
        }
        vst1q_f64((double *)&sums->y[i],
                  vmulq_n_f64(vcvt_f64_f32(complete(parts)), sums->scale[u]));
    }
}

static void sum_rows_double(const dgc_row_sums *sums, size_t begin, size_t end) {
    const dgc_csr csr = *sums->csr;
    const double complex *x = sums->x;
    for (size_t i = begin; i < end; i++) {
        size_t u = dgc_component_row(sums->component, i);
        float64x2_t by_real = vdupq_n_f64(0);
        float64x2_t by_imaginary = by_real;
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_row_end(&csr, u); e++) {
            float64x2_t factor = vld1q_f64((const double *)&sums->factors[sums->phases[e]]);
            float64x2_t term = vld1q_f64((const double *)&x[csr.neighbours[e]]);
            if (csr.weights) {
                term = vmulq_n_f64(term, csr.weights[e]);
            }
            by_real = vfmaq_laneq_f64(by_real, term, factor, 0);
            by_imaginary = vfmaq_laneq_f64(by_imaginary, term, factor, 1);
        }
        sums->y[i] = sums->scale[u] *
                     dgc_complex(by_real[0] - by_imaginary[1], by_real[1] + by_imaginary[0]);
    }
}

DGC_INLINE void sum_sell(const dgc_cell_sums *job, bool weighted) {
    const dgc_sell *sell = job->sell;
    float32x4_t factors[DGC_PHASES];
    spread_factors(job->factors, factors);
    size_t step = job->cell[0].step;
    for (size_t slice = job->cell[0].slice; slice < job->cell[1].slice; slice++) {
        float32x4_t parts[DGC_LANES] = {0};
        for (size_t end = step + sell->lengths[slice]; step < end; step++) {
#pragma GCC unroll 8
            for (size_t lane = 0; lane < DGC_LANES; lane++) {
                float32x4_t term = twice(job->x + sell->columns[step][lane]);
                if (weighted) {
                    term = vmulq_n_f32(term, sell->weights[step][lane]);
                }
                parts[lane] =
                    vfmaq_f32(parts[lane], factors[job->phases[step] >> 2 * lane & 3], term);
            }
        }
#pragma GCC unroll 8
        for (size_t lane = 0; lane < DGC_LANES; lane++) {
            float *sum = (float *)&job->sums[sell->rows[slice][lane]];
            vst1_f32(sum, vadd_f32(vld1_f32(sum), complete(parts[lane])));
        }
    }
}

static void sum_cell(const dgc_cell_sums *job) {
    if (job->sell->weights) {
        sum_sell(job, true);
    } else {
        sum_sell(job, false);
    }
}

void dgc_use_neon_kernels(dgc_kernels *kernels) {
    kernels->sum_cell = sum_cell;
    kernels->sum_rows_float = sum_rows_float;
    kernels->sum_rows_double = sum_rows_double;
}

#endif
