/* The end of a short list is a branch that cannot be predicted. So without weights, one loop keeps
 * a running total through many lists, and a list's sum is the difference of two totals.
 * `vectors` is always a constant: the registers in a chunk. */
#include "refine/tally_avx2.h"

#if DGC_HAVE_AVX2

enum {
    MOST_TERMS = 256, /* so that a total of beliefs fits in 16 bits */
    UNROLLED = 4
};

/* A chunk of the beliefs. */
typedef struct source {
    const uint64_t *offsets;
    const uint32_t *neighbours;
    const double *weights;
    const uint8_t *beliefs;
    size_t width;
    size_t vectors;
    bool far;
} source;

typedef struct total {
    __m256i counts[DGC_MOST_VECTORS / 2];
} total;

DGC_AVX2 DGC_INLINE const uint8_t *belief_at(source s, uint64_t e) {
    if (s.far) {
        __builtin_prefetch(s.beliefs + s.neighbours[e + DGC_LOOK_AHEAD] * s.width);
    }
    return s.beliefs + s.neighbours[e] * s.width;
}

DGC_AVX2 DGC_INLINE void add_weighted(source s, size_t list, float *sum) {
    __m256 totals[DGC_MOST_VECTORS] = {0};
    __builtin_prefetch(s.neighbours + s.offsets[list] + 256);
    for (uint64_t e = s.offsets[list]; e < s.offsets[list + 1]; e++) {
        const uint8_t *belief = belief_at(s, e);
        __m256 weight = _mm256_set1_ps((float)s.weights[e]);
        for (size_t v = 0; v < s.vectors; v++) {
            totals[v] = _mm256_fmadd_ps(weight, dgc_load_beliefs(belief + 8 * v), totals[v]);
        }
    }
    for (size_t v = 0; v < s.vectors; v++) {
        _mm256_storeu_ps(sum + 8 * v, totals[v]);
    }
}

DGC_AVX2 DGC_INLINE void count_in(source s, uint64_t e, total *running) {
    const __m128i *belief = (const __m128i *)belief_at(s, e);
    if (s.vectors == 1) {
        running->counts[0] =
            _mm256_castsi128_si256(_mm_add_epi16(_mm256_castsi256_si128(running->counts[0]),
                                                 _mm_cvtepu8_epi16(_mm_loadl_epi64(belief))));
    }
    for (size_t v = 0; v < s.vectors / 2; v++) {
        running->counts[v] =
            _mm256_add_epi16(running->counts[v], _mm256_cvtepu8_epi16(_mm_loadu_si128(belief + v)));
    }
}

DGC_AVX2 DGC_INLINE __m256 as_floats(__m128i counts) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(counts));
}

DGC_AVX2 DGC_INLINE void add_long_list(source s, size_t list, float *sum) {
    __m256 totals[DGC_MOST_VECTORS] = {0};
    for (uint64_t e = s.offsets[list], end = s.offsets[list + 1]; e < end;) {
        total running = {0};
#pragma GCC unroll 4
        for (uint64_t stop = e + MOST_TERMS < end ? e + MOST_TERMS : end; e < stop; e++) {
            count_in(s, e, &running);
        }
        for (size_t v = 0; v < s.vectors; v++) {
            __m256i both = running.counts[v / 2];
            totals[v] +=
                as_floats(v % 2 ? _mm256_extracti128_si256(both, 1) : _mm256_castsi256_si128(both));
        }
    }
    for (size_t v = 0; v < s.vectors; v++) {
        _mm256_storeu_ps(sum + 8 * v, totals[v]);
    }
}

/* For lists with at most MOST_TERMS entries together. The CSR's padding covers the overrun. */
DGC_AVX2 DGC_INLINE void add_short_lists(source s, size_t first, size_t end, float *sums) {
    _Alignas(64) __m128i totals[(MOST_TERMS + UNROLLED + 1) * DGC_MOST_VECTORS];
    total running = {0};
    uint64_t start = s.offsets[first];
    __m128i *next = totals;
    for (size_t v = 0; v < s.vectors; v++) {
        *next++ = _mm_setzero_si128();
    }
    for (uint64_t e = start, last = s.offsets[end]; e < last; e += UNROLLED) {
        __builtin_prefetch(s.neighbours + e + 256);
        for (size_t i = 0; i < UNROLLED; i++, next += s.vectors) {
            count_in(s, e + i, &running);
            if (s.vectors == 1) {
                *next = _mm256_castsi256_si128(running.counts[0]);
            }
            for (size_t v = 0; v < s.vectors / 2; v++) {
                _mm256_store_si256((__m256i *)next + v, running.counts[v]);
            }
        }
    }
    const __m128i *before = totals;
    for (size_t list = first; list < end; list++, sums += s.width) {
        const __m128i *after = totals + (s.offsets[list + 1] - start) * s.vectors;
        for (size_t v = 0; v < s.vectors; v++) {
            _mm256_storeu_ps(sums + 8 * v, as_floats(_mm_sub_epi16(after[v], before[v])));
        }
        before = after;
    }
}

DGC_AVX2 DGC_INLINE void add_lists(source s, size_t list, size_t last, float *sums) {
    while (list < last) {
        size_t end = list + 1;
        if (s.weights) {
            add_weighted(s, list, sums);
        } else if (s.offsets[end] - s.offsets[list] > MOST_TERMS / 4) {
            add_long_list(s, list, sums);
        } else {
            end = list;
            for (size_t later = list + 1; later <= last; later++) {
                end += s.offsets[later] - s.offsets[list] <= MOST_TERMS;
            }
            add_short_lists(s, list, end, sums);
        }
        sums += (end - list) * s.width;
        list = end;
    }
}

DGC_AVX2 DGC_INLINE void add_chunks(const dgc_sweep *sweep, size_t first_row, size_t rows,
                                    size_t width, size_t vectors, bool far, float *sums) {
    const dgc_csr *csr = sweep->csr;
    for (size_t chunk = 0; chunk < width; chunk += 8 * vectors) {
        source s = {csr->offsets, csr->neighbours, csr->weights, sweep->beliefs + chunk,
                    width,        vectors,         far};
        add_lists(s, 2 * first_row, 2 * (first_row + rows), sums + chunk);
    }
}

DGC_AVX2 void dgc_tally_beliefs(const dgc_sweep *sweep, size_t first_row, size_t rows,
                                float *sums) {
    if (sweep->width == 8 && !dgc_values_are_far(sweep->csr, 8)) {
        add_chunks(sweep, first_row, rows, 8, 1, false, sums);
    } else if (sweep->width == 8) {
        add_chunks(sweep, first_row, rows, 8, 1, true, sums);
    } else if (sweep->width == 16) {
        add_chunks(sweep, first_row, rows, 16, 2, true, sums);
    } else {
        add_chunks(sweep, first_row, rows, sweep->width, DGC_MOST_VECTORS, true, sums);
    }
}

#endif
