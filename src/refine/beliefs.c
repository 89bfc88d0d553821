#include "refine/beliefs.h"

#include <math.h>

/* A listed cluster costs a row of the rates at each edge, so wider rows get shorter lists. */
enum {
    LIST_WORK = 1024,
    LEAST_SUPPORT = 8
};

/* A cluster that is less likely than this is not listed. */
#define NEGLIGIBLE 1e-5F

dgc_beliefs dgc_beliefs_layout(size_t k) {
    size_t width = (k + DGC_LANE_COUNT - 1) / DGC_LANE_COUNT * DGC_LANE_COUNT;
    if (width <= DGC_WIDEST_DENSE) {
        return (dgc_beliefs){k, width, .stride = width};
    }
    size_t most = LIST_WORK / width;
    most = most < LEAST_SUPPORT ? LEAST_SUPPORT : most > DGC_MOST_SUPPORT ? DGC_MOST_SUPPORT : most;
    most = most < k ? most : k;
    return (dgc_beliefs){k, width, most, .stride = width + 1 + most};
}

dgc_beliefs dgc_take_beliefs(dgc_pool *pool, size_t count, size_t k) {
    dgc_beliefs beliefs = dgc_beliefs_layout(k);
    beliefs.records = dgc_take_zero(pool, count, beliefs.stride * sizeof *beliefs.records);
    beliefs.verdicts = dgc_take_zero(pool, count + 1, sizeof *beliefs.verdicts);
    return beliefs;
}

void dgc_believe_labels(const dgc_context *ctx, const dgc_beliefs *beliefs, const dgc_label *labels,
                        size_t count) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, count))
    for (size_t u = 0; u < count; u++) {
        dgc_write_sure(beliefs, u, labels[u]);
    }
}

void dgc_trim_support(const dgc_beliefs *beliefs, size_t vertex, float *probabilities) {
    uint16_t *list = dgc_record(beliefs, vertex) + beliefs->width + 1;
    float kept[DGC_MOST_SUPPORT];
    size_t count = 0;
    float cutoff = NEGLIGIBLE;
    for (size_t c = 0; c < beliefs->k; c++) {
        if (probabilities[c] > cutoff) {
            size_t place = count < beliefs->most_support ? count++ : count - 1;
            for (; place > 0 && kept[place - 1] < probabilities[c]; place--) {
                kept[place] = kept[place - 1];
                list[place] = list[place - 1];
            }
            kept[place] = probabilities[c];
            list[place] = (uint16_t)c;
            cutoff = count == beliefs->most_support ? kept[count - 1] : cutoff;
        }
    }
    float total = 0;
    for (size_t i = 0; i < count; i++) {
        total += kept[i];
    }
    memset(probabilities, 0, beliefs->width * sizeof *probabilities);
    for (size_t i = 0; i < count; i++) {
        probabilities[list[i]] = kept[i] / total;
    }
    list[-1] = (uint16_t)count;
}

typedef struct pass {
    const dgc_beliefs *beliefs;
    const dgc_label *labels;
    const dgc_beliefs *merged;
    const dgc_block_model *model;
} pass;

static void merge_block(const void *job, const dgc_block *block) {
    const pass p = *(const pass *)job;
    float *probabilities = block->scratch;
    for (size_t u = block->begin; u < block->end; u++) {
        size_t best = p.labels[dgc_likeliest(p.beliefs, u)];
        if (p.beliefs->verdicts[u] < DGC_IN_DOUBT) {
            dgc_write_sure(p.merged, u, best);
            continue;
        }
        memset(probabilities, 0, p.merged->width * sizeof *probabilities);
        dgc_support support = dgc_support_of(p.beliefs, u);
        for (size_t s = 0; s < support.count; s++) {
            size_t c = dgc_supported(support, s);
            probabilities[p.labels[c]] += dgc_belief_at(p.beliefs, u, c);
            best = probabilities[p.labels[c]] > probabilities[best] ? p.labels[c] : best;
        }
        dgc_write_doubtful(p.merged, u, best, probabilities);
    }
}

bool dgc_merge_beliefs(dgc_context *ctx, const dgc_beliefs *beliefs, const dgc_label *new_label,
                       size_t count, const dgc_beliefs *merged) {
    return dgc_for_blocks_with_scratch(ctx, dgc_even_blocks(count, beliefs->width), merge_block,
                                       &(pass){beliefs, new_label, .merged = merged},
                                       merged->width * sizeof(float));
}

/* The codes are rounded, so their sum is not quite 1. */
DGC_INLINE float normaliser(const dgc_beliefs *beliefs, size_t u) {
    dgc_lanes total = {0};
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        total += dgc_decode_beliefs(dgc_record(beliefs, u) + i);
    }
    return 1 / dgc_lanes_sum(total);
}

DGC_INLINE void sum_rows(const dgc_beliefs *beliefs, const dgc_block_model *model, size_t begin,
                         size_t count, double *sums) {
    float scales[DGC_ROWS_A_FLUSH];
    for (size_t r = 0; r < count; r++) {
        scales[r] = normaliser(beliefs, begin + r);
    }
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        float correlations[DGC_LANE_COUNT] = {0};
        for (size_t c = i; c < beliefs->k && c < i + DGC_LANE_COUNT; c++) {
            correlations[c - i] = (float)model->laws[c].correlation;
        }
        dgc_degree_lanes lanes = {0};
        for (size_t r = 0; r < count; r++) {
            dgc_lanes belief =
                dgc_decode_beliefs(dgc_record(beliefs, begin + r) + i) - DGC_LEAST_BELIEF;
            dgc_add_degrees(&lanes, DGC_LANES_AT(correlations), scales[r] * belief,
                            model->factors->strengths[begin + r]);
        }
        dgc_flush_degrees(&lanes, beliefs->k - i, sums + i * DGC_DEGREE_SUMS);
    }
}

DGC_INLINE void sum_block(const void *job, const dgc_block *block) {
    const pass *p = job;
    for (size_t u = block->begin; u < block->end; u += DGC_ROWS_A_FLUSH) {
        size_t count = block->end - u < DGC_ROWS_A_FLUSH ? block->end - u : DGC_ROWS_A_FLUSH;
        sum_rows(p->beliefs, p->model, u, count, block->sums);
    }
}

DGC_TASK_FOR_EACH_CPU(sum_task, sum_block)

bool dgc_sum_degrees(dgc_context *ctx, const dgc_beliefs *beliefs, dgc_block_model *model) {
    dgc_sum sum = {(double *)model->sums, beliefs->k * DGC_DEGREE_SUMS, 0};
    return dgc_sum_blocks(ctx, dgc_even_blocks(model->factors->csr->rows, DGC_LANE_COUNT),
                          sum_task(), &(pass){beliefs, .model = model}, sum);
}

static void add_certainty(const void *job, const dgc_block *block) {
    const pass p = *(const pass *)job;
    dgc_certainty sums = {0};
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_support support = dgc_support_of(p.beliefs, u);
        for (size_t s = 0; s < support.count; s++) {
            double belief = dgc_belief_at(p.beliefs, u, dgc_supported(support, s));
            sums.squares += belief * belief;
        }
        sums.highest += dgc_belief_at(p.beliefs, u, dgc_likeliest(p.beliefs, u));
        sums.given += p.labels ? dgc_belief_at(p.beliefs, u, p.labels[u]) : 0;
    }
    memcpy(block->sums, &sums, sizeof sums);
}

bool dgc_measure_certainty(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                           const dgc_label *labels, dgc_certainty *certainty) {
    double sums[3] = {0};
    bool ok = dgc_sum_blocks(ctx, dgc_even_blocks(csr->rows, 4), add_certainty,
                             &(pass){beliefs, .labels = labels}, (dgc_sum){sums, 3, 0});
    double rows = csr->total_rows;
    *certainty = (dgc_certainty){sums[0] / rows, sums[1] / rows, sums[2] / rows};
    return ok;
}

static void add_overlaps(const void *job, const dgc_block *block) {
    const dgc_beliefs *beliefs = job;
    for (size_t u = block->begin; u < block->end; u++) {
        uint16_t label = dgc_likeliest(beliefs, u);
        dgc_support support = beliefs->verdicts[u] < DGC_IN_DOUBT ? (dgc_support){1, &label}
                                                                  : dgc_support_of(beliefs, u);
        for (size_t s = 0; s < support.count; s++) {
            size_t a = dgc_supported(support, s);
            double belief = dgc_belief_at(beliefs, u, a);
            for (size_t t = 0; t < support.count; t++) {
                size_t b = dgc_supported(support, t);
                block->sums[a * beliefs->k + b] += belief * dgc_belief_at(beliefs, u, b);
            }
        }
    }
}

bool dgc_measure_overlaps(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                          double *overlaps) {
    return dgc_sum_blocks(ctx, dgc_even_blocks(csr->rows, DGC_LANE_COUNT), add_overlaps, beliefs,
                          (dgc_sum){overlaps, beliefs->k * beliefs->k, 0});
}
