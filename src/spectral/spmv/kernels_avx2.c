/* There are no gather instructions here, and no AVX-512: both measured slower than plain loads. */
#include "spectral/spmv/kernels.h"

#if DGC_HAVE_AVX2

#include <immintrin.h>
#include <math.h>
#include <string.h>

/* Eight ints that start n before the middle are a mask of the first n lanes. */
static const int32_t lane_masks[16] = {-1, -1, -1, -1, -1, -1, -1, -1};

DGC_AVX2 DGC_INLINE __m256 first_lanes(size_t count) {
    return _mm256_castsi256_ps(_mm256_loadu_si256((const __m256i *)(lane_masks + 8 - count)));
}

DGC_AVX2 DGC_INLINE __m128 pair_of(const float complex *a, const float complex *b) {
    return _mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64((const __m128i *)a)), (const __m64 *)b);
}

DGC_AVX2 DGC_INLINE __m256 side_by_side(const float complex *a, const float complex *b,
                                        const float complex *c, const float complex *d) {
    return _mm256_set_m128(pair_of(c, d), pair_of(a, b));
}

DGC_AVX2 DGC_INLINE __m256 each_twice(__m128 four) {
    return _mm256_permutevar8x32_ps(_mm256_castps128_ps256(four),
                                    _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3));
}

/* weight * x for four entries. */
DGC_AVX2 DGC_INLINE __m256 four_terms(const float complex *x, const uint32_t *columns,
                                      const double *weights) {
    uint64_t pairs[2]; /* two columns a load, since loads are what this loop runs out of */
    memcpy(pairs, columns, sizeof pairs);
    __m256 terms = side_by_side(x + (uint32_t)pairs[0], x + (pairs[0] >> 32),
                                x + (uint32_t)pairs[1], x + (pairs[1] >> 32));
    if (weights) {
        terms *= each_twice(_mm256_cvtpd_ps(_mm256_loadu_pd(weights)));
    }
    return terms;
}

/* Four phases, each in the low bits of two lanes. */
DGC_AVX2 DGC_INLINE __m256i four_phases(const uint8_t *phases) {
    int32_t bytes;
    memcpy(&bytes, phases, sizeof bytes);
    return _mm256_srlv_epi32(_mm256_set1_epi32(bytes),
                             _mm256_setr_epi32(0, 0, 8, 8, 16, 16, 24, 24));
}

/* A partial complex sum: the terms times their factors' real parts, and times the imaginary parts.
 */
typedef struct partial {
    __m256 by_real;
    __m256 by_imaginary;
} partial;

DGC_AVX2 DGC_INLINE __m256 complete(partial sum) {
    return _mm256_addsub_ps(sum.by_real, _mm256_permute_ps(sum.by_imaginary, 0xb1));
}

/* Puts the four phases' factors in each 128-bit half, for _mm256_permutevar_ps to choose from. */
DGC_AVX2 DGC_INLINE partial spread_factors(const double complex *factors) {
    partial spread = {0};
    for (int lane = 0; lane < 8; lane++) {
        spread.by_real[lane] = (float)creal(factors[lane % DGC_PHASES]);
        spread.by_imaginary[lane] = (float)cimag(factors[lane % DGC_PHASES]);
    }
    return spread;
}

DGC_AVX2 DGC_INLINE void add_terms(__m256 terms, partial factors, __m256i phases, partial *sum) {
    sum->by_real =
        _mm256_fmadd_ps(_mm256_permutevar_ps(factors.by_real, phases), terms, sum->by_real);
    sum->by_imaginary = _mm256_fmadd_ps(_mm256_permutevar_ps(factors.by_imaginary, phases), terms,
                                        sum->by_imaginary);
}

typedef struct row_loop {
    const float complex *x;
    const uint32_t *neighbours;
    const double *weights; /* or NULL */
    const uint8_t *phases;
    partial factors;
    bool far;
} row_loop;

/* Adds the entries from e on, of which `mask` keeps up to four. */
DGC_AVX2 DGC_INLINE void add_four(const row_loop *loop, uint64_t e, const __m256 *mask,
                                  partial *sum) {
    for (uint64_t ahead = e + DGC_LOOK_AHEAD; loop->far && ahead < e + DGC_LOOK_AHEAD + 4;
         ahead++) {
        __builtin_prefetch(loop->x + loop->neighbours[ahead]);
    }
    __m256 terms =
        four_terms(loop->x, loop->neighbours + e, loop->weights ? loop->weights + e : NULL);
    terms = mask ? _mm256_and_ps(terms, *mask) : terms;
    add_terms(terms, loop->factors, four_phases(loop->phases + e), sum);
}

DGC_AVX2 DGC_INLINE void sum_rows(const dgc_row_sums *job, size_t begin, size_t end,
                                  const double *weights, bool far) {
    const dgc_row_sums sums = *job;
    const dgc_csr csr = *job->csr;
    const dgc_component component = *job->component;
    row_loop loop = {sums.x, csr.neighbours, weights, sums.phases, spread_factors(sums.factors),
                     far};
    for (size_t i = begin; i < end; i++) {
        size_t u = dgc_component_row(&component, i);
        uint64_t e = dgc_out_begin(&csr, u);
        uint64_t row_end = dgc_row_end(&csr, u);
        dgc_prefetch_rows(&csr, u);
        __builtin_prefetch(sums.phases + e + 512);
        __builtin_prefetch(sums.scale + u + 64);
        __builtin_prefetch(sums.y + i + 32, 1);
        partial sum = {0};
        for (; e + 4 < row_end; e += 4) {
            add_four(&loop, e, NULL, &sum);
        }
        __m256 rest = first_lanes(2 * (row_end - e));
        add_four(&loop, e, &rest, &sum);

        __m256 four = complete(sum);
        __m128 two = _mm256_castps256_ps128(four) + _mm256_extractf128_ps(four, 1);
        __m128d one = _mm_cvtps_pd(two + _mm_movehl_ps(two, two));
        _mm_storeu_pd((double *)&sums.y[i], one * _mm_set1_pd(sums.scale[u]));
    }
}

DGC_AVX2 static void sum_rows_float(const dgc_row_sums *sums, size_t begin, size_t end) {
    bool far = dgc_values_are_far(sums->csr, sizeof(float complex));
    if (sums->csr->weights) {
        sum_rows(sums, begin, end, sums->csr->weights, far);
    } else if (far) {
        sum_rows(sums, begin, end, NULL, true);
    } else {
        sum_rows(sums, begin, end, NULL, false);
    }
}

DGC_AVX2 static void sum_rows_double(const dgc_row_sums *sums, size_t begin, size_t end) {
    const dgc_csr csr = *sums->csr;
    const double *x = sums->x;
    const uint8_t *phases = sums->phases;
    __m256d factors[DGC_PHASES]; /* the real part twice, then the imaginary part twice */
    for (int phase = 0; phase < DGC_PHASES; phase++) {
        factors[phase] = _mm256_set_m128d(_mm_set1_pd(cimag(sums->factors[phase])),
                                          _mm_set1_pd(creal(sums->factors[phase])));
    }
    for (size_t i = begin; i < end; i++) {
        size_t u = dgc_component_row(sums->component, i);
        __m256d parts = _mm256_setzero_pd();
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_row_end(&csr, u); e++) {
            __m256d twice = _mm256_broadcast_pd((const __m128d *)&x[2 * (size_t)csr.neighbours[e]]);
            __m256d factor = factors[phases[e]];
            if (csr.weights) {
                factor *= _mm256_set1_pd(csr.weights[e]);
            }
            parts = _mm256_fmadd_pd(factor, twice, parts);
        }
        sums->y[i] = sums->scale[u] * dgc_complex(parts[0] - parts[3], parts[1] + parts[2]);
    }
}

DGC_AVX2 DGC_INLINE void add_to_row(float complex *sum, __m128 term) {
    _mm_storel_pi((__m64 *)sum, term + _mm_castsi128_ps(_mm_loadl_epi64((const __m128i *)sum)));
}

/* One by one, since two runs of a long row may lie side by side. */
DGC_AVX2 DGC_INLINE void add_to_rows(float complex *sums, const uint16_t *rows, __m256 four) {
    __m128 low = _mm256_castps256_ps128(four);
    __m128 high = _mm256_extractf128_ps(four, 1);
    add_to_row(sums + rows[0], low);
    add_to_row(sums + rows[1], _mm_movehl_ps(low, low));
    add_to_row(sums + rows[2], high);
    add_to_row(sums + rows[3], _mm_movehl_ps(high, high));
}

/* weight * x for four lanes of a step. */
DGC_AVX2 DGC_INLINE __m256 lane_terms(const float complex *x, const uint16_t *columns,
                                      const float *weights) {
    __m256 terms = side_by_side(x + columns[0], x + columns[1], x + columns[2], x + columns[3]);
    if (weights) {
        terms *= each_twice(_mm_loadu_ps(weights));
    }
    return terms;
}

/* The phases of the four lanes from `first`, each in the low bits of two floats' places. */
DGC_AVX2 DGC_INLINE __m256i lane_phases(const uint16_t *step_phases, int first) {
    int32_t bits; /* with the next step's, since 16 bits take longer to broadcast */
    memcpy(&bits, step_phases, sizeof bits);
    int at = 2 * first;
    return _mm256_srlv_epi32(
        _mm256_set1_epi32(bits),
        _mm256_setr_epi32(at, at, at + 2, at + 2, at + 4, at + 4, at + 6, at + 6));
}

DGC_AVX2 DGC_INLINE void sum_sell(const dgc_cell_sums *job, bool weighted) {
    const dgc_sell *sell = job->sell;
    const float complex *x = job->x;
    const partial factors = spread_factors(job->factors);
    float complex *sums = job->sums;
    const float complex *next_sums = sums + job->rows; /* the next block's, fetched meanwhile */
    const uint16_t *columns = sell->columns[job->cell->step];
    const float *weights = weighted ? sell->weights[job->cell->step] : NULL;
    const uint16_t *phases = &job->phases[job->cell->step];
    const uint16_t *rows = sell->rows[job->cell->slice];
    const uint8_t *last = &sell->lengths[job->cell[1].slice];
    for (const uint8_t *length = &sell->lengths[job->cell->slice]; length < last; length++) {
        partial low = {0};
        partial high = {0};
        const uint16_t *end = phases + *length;
        do {
            __builtin_prefetch(columns + 512);
            add_terms(lane_terms(x, columns, weights), factors, lane_phases(phases, 0), &low);
            add_terms(lane_terms(x, columns + 4, weighted ? weights + 4 : NULL), factors,
                      lane_phases(phases, 4), &high);
            if (weighted) {
                __builtin_prefetch(weights + 256);
                weights += DGC_LANES;
            }
            columns += DGC_LANES;
        } while (++phases < end);
        __builtin_prefetch(phases + 128);
        __builtin_prefetch(rows + 256);
        __builtin_prefetch(next_sums, 1, 2);
        __builtin_prefetch(next_sums + 8, 1, 2);
        next_sums += 12; /* a slice for every 12 rows, where most rows have a run */
        add_to_rows(sums, rows, complete(low));
        add_to_rows(sums, rows + 4, complete(high));
        rows += DGC_LANES;
    }
}

DGC_AVX2 static void sum_cell(const dgc_cell_sums *job) {
    if (job->sell->weights) {
        sum_sell(job, true);
    } else {
        sum_sell(job, false);
    }
}

DGC_AVX2 static void find_nearest(const float *tile, size_t dimensions, const float *centres,
                                  size_t k, dgc_label *nearest, float *distances) {
    enum {
        VECTORS = DGC_TILE / 8
    };
    __m256 least[VECTORS];
    __m256i labels[VECTORS];
    for (size_t v = 0; v < VECTORS; v++) {
        least[v] = _mm256_set1_ps(INFINITY);
        labels[v] = _mm256_setzero_si256();
    }
    for (size_t c = 0; c < k; c++) {
        __m256 squares[VECTORS] = {0};
        for (size_t d = 0; d < dimensions; d++) {
            __m256 centre = _mm256_set1_ps(centres[c * dimensions + d]);
            for (size_t v = 0; v < VECTORS; v++) {
                __m256 difference = centre - _mm256_loadu_ps(tile + d * DGC_TILE + 8 * v);
                squares[v] = _mm256_fmadd_ps(difference, difference, squares[v]);
            }
        }
        for (size_t v = 0; v < VECTORS; v++) {
            __m256i nearer = _mm256_castps_si256(_mm256_cmp_ps(squares[v], least[v], _CMP_LT_OQ));
            labels[v] = _mm256_max_epi32(labels[v], nearer & _mm256_set1_epi32((int)c));
            least[v] = _mm256_min_ps(squares[v], least[v]);
        }
    }
    for (size_t v = 0; v < VECTORS; v++) {
        __m128i narrow = _mm_packus_epi32(_mm256_castsi256_si128(labels[v]),
                                          _mm256_extracti128_si256(labels[v], 1));
        _mm_storeu_si128((__m128i *)(nearest + 8 * v), narrow);
        _mm256_storeu_ps(distances + 8 * v, least[v]);
    }
}

void dgc_use_avx2_kernels(dgc_kernels *kernels) {
    kernels->sum_cell = sum_cell;
    kernels->sum_rows_float = sum_rows_float;
    kernels->sum_rows_double = sum_rows_double;
    kernels->find_nearest = find_nearest;
}

#endif
