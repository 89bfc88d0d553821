/* The inner loop of the block model: new beliefs for a range of rows, from their neighbours' old.
 */
#ifndef DGC_REFINE_SWEEP_H
#define DGC_REFINE_SWEEP_H

#include "base/cpu.h"
#include "graph/csr.h"

/* A belief is a probability in one byte. Finer steps changed no error that we could measure, and a
 * sweep's speed is set by how many of the neighbours' beliefs the cache holds. */
#define DGC_CERTAIN 255

/* The share of the old belief that stays. Without it, two-sided structures flip back and forth. */
#define DGC_DAMPING 0.3F

/* Arrays by cluster are padded to this width, with beliefs and rates of 0. */
static inline size_t dgc_belief_width(size_t k) {
    return k <= 8 ? 8 : k <= 16 ? 16 : (k + 31) / 32 * 32;
}

/* Row u scores cluster i by
 *   priors[i] - d(u) expected[i] + the sum over j of (out[j] by_target[j][i] + in[j]
 * by_source[j][i]), where out and in add up weight * belief over its targets and its sources. */
typedef struct dgc_sweep {
    const dgc_csr *csr;
    size_t k;
    size_t width;
    const float *by_target;
    const float *by_source;
    const float *expected;
    const float *priors; /* far below any score in the padding */
    const uint8_t *beliefs;
    uint8_t *next;
    dgc_label *labels; /* the cluster with the highest score */
} dgc_sweep;

#define DGC_SWEEP_BATCH 16

/* What a kernel adds to, and its working space. */
typedef struct dgc_sweep_sums {
    float *flow;     /* width by width: the sum over rows of the old belief[i] * out[j] */
    float *sizes;    /* the sum of the old beliefs */
    float *scratch;  /* 3 * DGC_SWEEP_BATCH * width */
    uint64_t change; /* the sum of |next - belief| */
} dgc_sweep_sums;

static inline size_t dgc_sweep_room(size_t width) {
    return (width + 1 + 3 * DGC_SWEEP_BATCH) * width * sizeof(float);
}

/* Lays the sums out in that many bytes, all zero. */
dgc_sweep_sums dgc_start_sweep_sums(void *room, size_t width);

typedef void dgc_sweep_kernel(const dgc_sweep *sweep, size_t begin, size_t end,
                              dgc_sweep_sums *sums);

dgc_sweep_kernel dgc_sweep_portable;
#if DGC_HAVE_AVX2
dgc_sweep_kernel dgc_sweep_avx2;
#endif

dgc_sweep_kernel *dgc_best_sweep_kernel(void);

#endif
