/* The first step of a sweep: adds up weight * belief over each list of neighbours. */
#ifndef DGC_REFINE_TALLY_AVX2_H
#define DGC_REFINE_TALLY_AVX2_H

#include "refine/sweep.h"

#if DGC_HAVE_AVX2

#include <immintrin.h>

/* The registers that hold a chunk of a row of beliefs, as floats. */
#define DGC_MOST_VECTORS 4

DGC_AVX2 DGC_INLINE __m256 dgc_load_beliefs(const uint8_t *beliefs) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)beliefs)));
}

/* `sums` gets `width` floats for each row's targets, and then as many for its sources. */
void dgc_tally_beliefs(const dgc_sweep *sweep, size_t first_row, size_t rows, float *sums);

#endif

#endif
