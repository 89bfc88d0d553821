#include "refine/beliefs.h"

#include "graph/tally.h"

#include <math.h>

dgc_beliefs dgc_beliefs_layout(size_t k) {
    return dgc_has_shortlists(k)
               ? (dgc_beliefs){k, DGC_SLOTS, .stride = 2 * (size_t)DGC_SLOTS}
               : (dgc_beliefs){k, dgc_whole_lanes(k), .stride = dgc_whole_lanes(k)};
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

void dgc_read_belief(const dgc_beliefs *beliefs, size_t vertex, dgc_belief_list *belief) {
    const uint16_t *record = dgc_record(beliefs, vertex);
    if (beliefs->verdicts[vertex] < DGC_IN_DOUBT) {
        belief->count = 1;
        belief->clusters[0] = beliefs->verdicts[vertex];
        belief->probabilities[0] = 1;
        return;
    }
    bool is_listed = dgc_has_shortlists(beliefs->k);
    float total = 0;
    size_t s = 0;
    for (; is_listed ? s < DGC_SLOTS && record[s] != 0 : s < beliefs->k; s++) {
        belief->clusters[s] = (dgc_label)(is_listed ? dgc_listed_cluster(record, s) : s);
        total += belief->probabilities[s] = dgc_decode_belief(record[s]);
    }
    belief->count = s;
    for (float scale = 1 / total; s-- > 0;) {
        belief->probabilities[s] *= scale;
    }
}

void dgc_write_list(const dgc_beliefs *beliefs, size_t vertex, const dgc_belief_list *belief,
                    const uint8_t *slots) {
    float total = 0;
    for (size_t s = 0; s < belief->count; s++) {
        total += belief->probabilities[s];
    }
    uint32_t items[DGC_SLOTS]; /* a code above its tag */
    for (size_t s = 0; s < belief->count; s++) {
        float probability = belief->probabilities[s] / total;
        int32_t bits;
        memcpy(&bits, &probability, sizeof bits);
        bits += (1 << (DGC_CODE_SHIFT - 1)) - DGC_CODE_BIAS;
        uint32_t code = bits < 1 << DGC_CODE_SHIFT ? 1 : (uint32_t)bits >> DGC_CODE_SHIFT;
        items[s] =
            code << 16 | (uint32_t)(slots ? slots[s] : s) << DGC_CLUSTER_BITS | belief->clusters[s];
    }
    /* Sorts by counting, since comparisons that branch would mostly be mispredicted. */
    uint16_t *record = memset(dgc_record(beliefs, vertex), 0, sizeof *record * 2 * DGC_SLOTS);
    for (size_t s = 0; s < belief->count; s++) {
        size_t place = 0;
        for (size_t t = 0; t < belief->count; t++) {
            place += items[t] > items[s];
        }
        record[place] = (uint16_t)(items[s] >> 16);
        record[DGC_SLOTS + place] = (uint16_t)items[s];
    }
    beliefs->verdicts[vertex] = (dgc_label)(dgc_listed_cluster(record, 0) + DGC_IN_DOUBT);
}

typedef struct pass {
    const dgc_beliefs *beliefs;
    const dgc_label *labels;
    const dgc_beliefs *merged;
    const dgc_block_model *model;
    const dgc_tally *tally;
} pass;

static void write_merged_dense(const dgc_beliefs *merged, size_t u, const dgc_belief_list *belief) {
    float probabilities[DGC_SLOTS] = {0};
    size_t best = 0;
    for (size_t s = 0; s < belief->count; s++) {
        size_t c = belief->clusters[s];
        probabilities[c] += belief->probabilities[s];
        best = probabilities[c] > probabilities[best] ? c : best;
    }
    dgc_write_dense(merged, u, best, probabilities);
}

static void write_merged_list(const dgc_beliefs *merged, size_t u, const dgc_belief_list *belief) {
    dgc_belief_list pooled = {0};
    for (size_t s = 0; s < belief->count; s++) {
        size_t place = 0;
        while (place < pooled.count && pooled.clusters[place] != belief->clusters[s]) {
            place++;
        }
        pooled.count += place == pooled.count;
        pooled.clusters[place] = belief->clusters[s];
        pooled.probabilities[place] += belief->probabilities[s];
    }
    if (pooled.count == 1) {
        dgc_write_sure(merged, u, pooled.clusters[0]);
    } else {
        dgc_write_list(merged, u, &pooled, NULL);
    }
}

static void merge_block(const void *job, const dgc_block *block) {
    const pass p = *(const pass *)job;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_belief_list belief;
        dgc_read_belief(p.beliefs, u, &belief);
        for (size_t s = 0; s < belief.count; s++) {
            belief.clusters[s] = p.labels[belief.clusters[s]];
        }
        if (belief.count == 1) {
            dgc_write_sure(p.merged, u, belief.clusters[0]);
        } else if (dgc_has_shortlists(p.merged->k)) {
            write_merged_list(p.merged, u, &belief);
        } else {
            write_merged_dense(p.merged, u, &belief);
        }
    }
}

void dgc_merge_beliefs(const dgc_context *ctx, const dgc_beliefs *beliefs,
                       const dgc_label *new_label, size_t count, const dgc_beliefs *merged) {
    dgc_for_blocks(ctx, dgc_even_blocks(count, beliefs->width), merge_block,
                   &(pass){beliefs, new_label, .merged = merged});
}

DGC_INLINE void sum_rows(const dgc_beliefs *beliefs, const dgc_block_model *model, size_t begin,
                         size_t count, double *sums) {
    float scales[DGC_ROWS_A_FLUSH];
    for (size_t r = 0; r < count; r++) {
        scales[r] = dgc_normaliser(beliefs, dgc_record(beliefs, begin + r));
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

static void sum_listed(const void *job, const dgc_block *block) {
    const pass *p = job;
    dgc_degree_sums *sums = (dgc_degree_sums *)block->sums;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_belief_list belief;
        dgc_read_belief(p->beliefs, u, &belief);
        for (size_t s = 0; s < belief.count; s++) {
            size_t c = belief.clusters[s];
            dgc_add_degrees_to(&sums[c], p->model->laws[c].correlation, belief.probabilities[s],
                               p->model->factors->strengths[u]);
        }
    }
}

bool dgc_sum_degrees(dgc_context *ctx, const dgc_beliefs *beliefs, dgc_block_model *model) {
    size_t rows = model->factors->csr->rows;
    dgc_blocks blocks = dgc_even_blocks(rows, DGC_LANE_COUNT);
    size_t most = rows / (4 * beliefs->k) + 1; /* since each block clears all clusters' sums */
    blocks.count = blocks.count < most ? blocks.count : most;
    return dgc_sum_blocks(ctx, blocks, dgc_has_shortlists(beliefs->k) ? sum_listed : sum_task(),
                          &(pass){beliefs, .model = model},
                          (dgc_sum){(double *)model->sums, beliefs->k * DGC_DEGREE_SUMS, 0});
}

static void add_certainty(const void *job, const dgc_block *block) {
    const pass p = *(const pass *)job;
    dgc_certainty sums = {0};
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_belief_list belief;
        dgc_read_belief(p.beliefs, u, &belief);
        for (size_t s = 0; s < belief.count; s++) {
            sums.squares += belief.probabilities[s] * belief.probabilities[s];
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
    const pass *p = job;
    dgc_tally_part overlaps = dgc_part_of_tally(p->tally);
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_belief_list belief;
        dgc_read_belief(p->beliefs, u, &belief);
        for (size_t s = 0; s < belief.count; s++) {
            for (size_t t = 0; t <= s; t++) {
                size_t a = belief.clusters[s];
                size_t b = belief.clusters[t];
                dgc_tally_add(overlaps, a < b ? a * p->beliefs->k + b : b * p->beliefs->k + a,
                              belief.probabilities[s] * belief.probabilities[t]);
            }
        }
    }
}

bool dgc_measure_overlaps(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                          double *overlaps) {
    dgc_tally tally;
    bool ok = dgc_tally_open(ctx, overlaps, beliefs->k * beliefs->k, &tally);
    if (ok) {
        dgc_for_blocks(ctx, dgc_even_blocks(csr->rows, DGC_LANE_COUNT), add_overlaps,
                       &(pass){beliefs, .tally = &tally});
    }
    return dgc_tally_close(ctx, &tally, ok);
}
