/* The sweep for rows of 8 or 16 beliefs, which stay in registers, and of multiples of 32, which are
 * taken in chunks. `vectors` is always a constant: the registers in a chunk. */
#include "refine/tally_avx2.h"

#if DGC_HAVE_AVX2

/* A bit for each of a chunk's values that is not zero. */
DGC_AVX2 DGC_INLINE uint32_t nonzeros(const float *values, size_t vectors) {
    uint32_t bits = 0;
    for (size_t v = 0; v < vectors; v++) {
        __m256 above =
            _mm256_cmp_ps(_mm256_loadu_ps(values + 8 * v), _mm256_setzero_ps(), _CMP_GT_OQ);
        bits |= (uint32_t)_mm256_movemask_ps(above) << 8 * v;
    }
    return bits;
}

DGC_AVX2 DGC_INLINE void add_row(__m256 *totals, float factor, const float *row, size_t vectors) {
    for (size_t v = 0; v < vectors; v++) {
        totals[v] =
            _mm256_fmadd_ps(_mm256_set1_ps(factor), _mm256_loadu_ps(row + 8 * v), totals[v]);
    }
}

/* With many clusters a row meets few of them, so it pays to skip the zeros. */
DGC_AVX2 DGC_INLINE void add_sparse_rows(__m256 *totals, const float *factors, const float *rows,
                                         size_t width) {
    for (size_t chunk = 0; chunk < width; chunk += 8 * DGC_MOST_VECTORS) {
        for (uint32_t bits = nonzeros(factors + chunk, DGC_MOST_VECTORS); bits; bits &= bits - 1) {
            size_t j = chunk + (size_t)__builtin_ctz(bits);
            add_row(totals, factors[j], rows + j * width, DGC_MOST_VECTORS);
        }
    }
}

DGC_AVX2 DGC_INLINE __m256 highest_everywhere(__m256 x) {
    x = _mm256_max_ps(x, _mm256_permute2f128_ps(x, x, 1));
    x = _mm256_max_ps(x, _mm256_permute_ps(x, 0x4e));
    return _mm256_max_ps(x, _mm256_permute_ps(x, 0xb1));
}

DGC_AVX2 DGC_INLINE __m256 total_everywhere(__m256 x) {
    x += _mm256_permute2f128_ps(x, x, 1);
    x += _mm256_permute_ps(x, 0x4e);
    return x + _mm256_permute_ps(x, 0xb1);
}

/* e^x for x <= 0, to 1 part in 1000: 2^floor times a cubic for the fraction. */
DGC_AVX2 DGC_INLINE __m256 exponential(__m256 x) {
    __m256 power = _mm256_max_ps(x * 1.44269504F, _mm256_set1_ps(-40));
    __m256 whole = _mm256_floor_ps(power);
    __m256 f = power - whole;
    __m256 cubic = _mm256_fmadd_ps(f, _mm256_set1_ps(0.0781F), _mm256_set1_ps(0.2262F));
    cubic = _mm256_fmadd_ps(cubic, f, _mm256_set1_ps(0.6957F));
    cubic = _mm256_fmadd_ps(cubic, f, _mm256_set1_ps(1));
    __m256i shift = _mm256_slli_epi32(_mm256_cvtps_epi32(whole), 23);
    return _mm256_castsi256_ps(_mm256_add_epi32(_mm256_castps_si256(cubic), shift));
}

/* Returns the highest score, in every lane. */
DGC_AVX2 DGC_INLINE __m256 score_row(const dgc_sweep *sweep, float degree, const float *out,
                                     const float *in, size_t width, size_t vectors, float *scores) {
    __m256 highest = _mm256_set1_ps(-__builtin_inff());
    for (size_t chunk = 0; chunk < width; chunk += 8 * vectors) {
        __m256 from_out[DGC_MOST_VECTORS] = {0};
        __m256 from_in[DGC_MOST_VECTORS] = {0};
        add_row(from_out, 1, sweep->priors + chunk, vectors);
        add_row(from_in, -degree, sweep->expected + chunk, vectors);
        if (vectors == DGC_MOST_VECTORS) {
            add_sparse_rows(from_out, out, sweep->by_target + chunk, width);
            add_sparse_rows(from_in, in, sweep->by_source + chunk, width);
        }
        for (size_t j = 0; vectors < DGC_MOST_VECTORS && j < sweep->k; j++) {
            add_row(from_out, out[j], sweep->by_target + j * width, vectors);
            add_row(from_in, in[j], sweep->by_source + j * width, vectors);
        }
        for (size_t v = 0; v < vectors; v++) {
            _mm256_storeu_ps(scores + chunk + 8 * v, from_out[v] + from_in[v]);
            highest = _mm256_max_ps(highest, from_out[v] + from_in[v]);
        }
    }
    return highest_everywhere(highest);
}

/* Returns their total, in every lane. */
DGC_AVX2 DGC_INLINE __m256 turn_to_odds(float *scores, __m256 highest, size_t width,
                                        dgc_label *label) {
    __m256 total = _mm256_setzero_ps();
    size_t best = 0;
    for (size_t i = width; i > 0;) {
        i -= 8;
        __m256 score = _mm256_loadu_ps(scores + i);
        unsigned top = (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(score, highest, _CMP_EQ_OQ));
        size_t here = i + (size_t)__builtin_ctz(top | 0x100);
        best ^= (best ^ here) & -(size_t)(top != 0); /* a branch here would be a coin toss */
        score = exponential(score - highest);
        _mm256_storeu_ps(scores + i, score);
        total += score;
    }
    *label = (dgc_label)best;
    return total_everywhere(total);
}

DGC_AVX2 DGC_INLINE void update_belief(const dgc_sweep *sweep, size_t u, const float *odds,
                                       __m256 total, size_t width, __m128i *change) {
    __m256 scale = (1 - DGC_DAMPING) * DGC_CERTAIN * _mm256_rcp_ps(total);
    for (size_t i = 0; i < width; i += 8) {
        __m128i old = _mm_loadl_epi64((const __m128i *)(sweep->beliefs + u * width + i));
        __m256 kept = DGC_DAMPING * _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(old));
        __m256i wide = _mm256_cvtps_epi32(_mm256_fmadd_ps(_mm256_loadu_ps(odds + i), scale, kept));
        __m128i next =
            _mm_packs_epi32(_mm256_castsi256_si128(wide), _mm256_extracti128_si256(wide, 1));
        next = _mm_packus_epi16(next, _mm_setzero_si128());
        _mm_storel_epi64((__m128i *)(sweep->next + u * width + i), next);
        *change = _mm_add_epi64(*change, _mm_sad_epu8(next, old));
    }
}

DGC_AVX2 DGC_INLINE void add_to_row(float *row, float factor, const float *values, size_t width) {
    for (size_t j = 0; j < width; j += 8) {
        __m256 term = _mm256_loadu_ps(values + j);
        _mm256_storeu_ps(row + j,
                         _mm256_fmadd_ps(_mm256_set1_ps(factor), term, _mm256_loadu_ps(row + j)));
    }
}

DGC_AVX2 DGC_INLINE void add_sparse_flow(const float *own, const float *out, size_t width,
                                         float *flow) {
    for (size_t chunk = 0; chunk < width; chunk += 8 * DGC_MOST_VECTORS) {
        for (uint32_t bits = nonzeros(own + chunk, DGC_MOST_VECTORS); bits; bits &= bits - 1) {
            size_t i = chunk + (size_t)__builtin_ctz(bits);
            add_to_row(flow + i * width, own[i], out, width);
        }
    }
}

/* For the `count` rows from `first`. */
DGC_AVX2 DGC_INLINE void add_flow(const dgc_sweep *sweep, size_t first, size_t count,
                                  const float *out, size_t width, size_t vectors, float *own,
                                  const dgc_sweep_sums *sums) {
    for (size_t at = 0; at < count * width; at += 8) {
        _mm256_storeu_ps(own + at, dgc_load_beliefs(sweep->beliefs + first * width + at));
    }
    for (size_t r = 0; r < count; r++) {
        add_to_row(sums->sizes, 1, own + r * width, width);
        if (vectors == DGC_MOST_VECTORS) {
            add_sparse_flow(own + r * width, out + 2 * r * width, width, sums->flow);
        }
    }
    /* Four rows of F at a time stay in registers. The beliefs' padding rounds k up. */
    for (size_t i = 0; vectors < DGC_MOST_VECTORS && i < sweep->k; i += 4) {
        __m256 rows[4][DGC_MOST_VECTORS] = {0};
        for (size_t r = 0; r < count; r++) {
            for (size_t n = 0; n < 4; n++) {
                add_row(rows[n], own[r * width + i + n], out + 2 * r * width, vectors);
            }
        }
        for (size_t n = 0; n < 4; n++) {
            for (size_t v = 0; v < vectors; v++) {
                float *cells = sums->flow + (i + n) * width + 8 * v;
                _mm256_storeu_ps(cells, _mm256_loadu_ps(cells) + rows[n][v]);
            }
        }
    }
}

DGC_AVX2 DGC_INLINE void prefetch_ahead(const dgc_sweep *sweep, size_t u, size_t width) {
    __builtin_prefetch(sweep->csr->offsets + 2 * (u + 64));
    __builtin_prefetch(sweep->csr->degrees + u + 64);
    __builtin_prefetch(sweep->beliefs + (u + 32) * width);
    __builtin_prefetch(sweep->next + (u + 32) * width, 1);
}

/* Each step of a row waits for the one before. So a step is taken for a batch of rows, whose waits
 * then overlap. */
DGC_AVX2 DGC_INLINE void sweep_rows(const dgc_sweep *job, size_t begin, size_t end,
                                    dgc_sweep_sums *totals, size_t width, size_t vectors) {
    const dgc_sweep sweep = *job; /* copies, which the stores cannot be thought to change */
    const double *degrees = job->csr->degrees;
    const dgc_sweep_sums sums = *totals;
    float *out = sums.scratch;
    float *in = out + width; /* the two take turns */
    float *scores = out + DGC_SWEEP_BATCH * width * 2;
    __m256 summary[DGC_SWEEP_BATCH]; /* a row's highest score, and then the total of its odds */
    __m128i change = _mm_setzero_si128();
    for (size_t first = begin; first < end; first += DGC_SWEEP_BATCH) {
        size_t count = end - first < DGC_SWEEP_BATCH ? end - first : DGC_SWEEP_BATCH;
        dgc_tally_beliefs(job, first, count, out);
        add_flow(&sweep, first, count, out, width, vectors, scores, &sums);
        for (size_t r = 0; r < count; r++) {
            summary[r] = score_row(&sweep, (float)degrees[first + r], out + 2 * r * width,
                                   in + 2 * r * width, width, vectors, scores + r * width);
        }
        for (size_t r = 0; r < count; r++) {
            summary[r] =
                turn_to_odds(scores + r * width, summary[r], width, &sweep.labels[first + r]);
        }
        for (size_t r = 0; r < count; r++) {
            prefetch_ahead(&sweep, first + r, width);
            update_belief(&sweep, first + r, scores + r * width, summary[r], width, &change);
        }
    }
    totals->change += (uint64_t)_mm_cvtsi128_si64(change);
}

DGC_AVX2 void dgc_sweep_avx2(const dgc_sweep *sweep, size_t begin, size_t end,
                             dgc_sweep_sums *sums) {
    if (sweep->width == 8) {
        sweep_rows(sweep, begin, end, sums, 8, 1);
    } else if (sweep->width == 16) {
        sweep_rows(sweep, begin, end, sums, 16, 2);
    } else {
        sweep_rows(sweep, begin, end, sums, sweep->width, DGC_MOST_VECTORS);
    }
}

#endif
