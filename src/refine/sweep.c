#include "refine/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_beliefs(const dgc_sweep *sweep, uint64_t begin, uint64_t end, float *restrict sum) {
    size_t width = sweep->width;
    for (size_t j = 0; j < width; j++) {
        sum[j] = 0;
    }
    for (uint64_t e = begin; e < end; e++) {
        const uint8_t *belief = sweep->beliefs + sweep->csr->neighbours[e] * width;
        float weight = (float)dgc_weight_at(sweep->csr, e);
#pragma omp simd
        for (size_t j = 0; j < width; j++) {
            sum[j] += weight * (float)belief[j];
        }
    }
}

static void add_multiple(float *restrict to, float factor, const float *restrict from,
                         size_t width) {
    if (factor != 0) {
#pragma omp simd
        for (size_t j = 0; j < width; j++) {
            to[j] += factor * from[j];
        }
    }
}

static void update_belief(const dgc_sweep *sweep, size_t u, float *scores, dgc_sweep_sums *sums) {
    size_t best = 0;
    for (size_t i = 1; i < sweep->k; i++) {
        best = scores[i] > scores[best] ? i : best;
    }
    sweep->labels[u] = (dgc_label)best;
    float highest = scores[best];
    float total = 0;
    for (size_t i = 0; i < sweep->width; i++) {
        scores[i] = scores[i] - highest > -16 ? expf(scores[i] - highest) : 0;
        total += scores[i];
    }
    for (size_t i = 0; i < sweep->width; i++) {
        uint8_t old = sweep->beliefs[u * sweep->width + i];
        float mixed =
            DGC_DAMPING * (float)old + (1 - DGC_DAMPING) * DGC_CERTAIN * scores[i] / total;
        uint8_t next = (uint8_t)lrintf(mixed);
        sweep->next[u * sweep->width + i] = next;
        sums->change += (uint64_t)abs(next - old);
    }
}

void dgc_sweep_portable(const dgc_sweep *sweep, size_t begin, size_t end, dgc_sweep_sums *sums) {
    const dgc_csr *csr = sweep->csr;
    size_t width = sweep->width;
    float *out = sums->scratch;
    float *in = out + width;
    float *scores = in + width;
    for (size_t u = begin; u < end; u++) {
        add_beliefs(sweep, dgc_out_begin(csr, u), dgc_in_begin(csr, u), out);
        add_beliefs(sweep, dgc_in_begin(csr, u), dgc_row_end(csr, u), in);
        for (size_t i = 0; i < width; i++) {
            scores[i] = sweep->priors[i] - (float)csr->degrees[u] * sweep->expected[i];
        }
        for (size_t j = 0; j < sweep->k; j++) {
            float belief = sweep->beliefs[u * width + j];
            add_multiple(scores, out[j], sweep->by_target + j * width, width);
            add_multiple(scores, in[j], sweep->by_source + j * width, width);
            add_multiple(sums->flow + j * width, belief, out, width);
            sums->sizes[j] += belief;
        }
        update_belief(sweep, u, scores, sums);
    }
}

dgc_sweep_sums dgc_start_sweep_sums(void *room, size_t width) {
    float *floats = memset(room, 0, (width + 1) * width * sizeof *floats);
    return (dgc_sweep_sums){floats, floats + width * width, floats + (width + 1) * width, 0};
}

dgc_sweep_kernel *dgc_best_sweep_kernel(void) {
#if DGC_HAVE_AVX2
    if (dgc_cpu_has_avx2()) {
        return dgc_sweep_avx2;
    }
#endif
    return dgc_sweep_portable;
}
