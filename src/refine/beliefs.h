/* Each vertex's probability for each cluster, in 16 bits. A sweep's speed is set by how many of
 * the neighbours' beliefs the cache holds, so a vertex that is sure is known by its label alone. */
#ifndef DGC_REFINE_BELIEFS_H
#define DGC_REFINE_BELIEFS_H

#include "base/lanes.h"
#include "model/block_model.h"

enum {
    DGC_IN_DOUBT = 0x8000, /* added to the label in a verdict */
    /* Up to this width, a sum over clusters takes them all. Beyond it, a vertex lists its few. */
    DGC_WIDEST_DENSE = 16,
    DGC_MOST_SUPPORT = 32
};

typedef struct dgc_beliefs {
    size_t k;
    size_t width;        /* k in whole lanes */
    size_t most_support; /* the longest list; 0 if there are none */
    size_t stride;
    /* For each column: `width` codes and then, if there are lists, a length and that many clusters.
     * A code is a float with no sign, 5 bits of exponent and 11 of fraction, from 2^-31 to 1. */
    uint16_t *records;
    dgc_label *verdicts; /* the likeliest cluster, plus DGC_IN_DOUBT unless it is certain */
} dgc_beliefs;

/* The layout for k clusters, with no arrays. */
dgc_beliefs dgc_beliefs_layout(size_t k);

dgc_beliefs dgc_take_beliefs(dgc_pool *pool, size_t count, size_t k);

/* Makes each of `count` vertices sure of its label. */
void dgc_believe_labels(const dgc_context *ctx, const dgc_beliefs *beliefs, const dgc_label *labels,
                        size_t count);

/* Sets `merged` for `count` vertices, with cluster c of `beliefs` added to new_label[c]. */
bool dgc_merge_beliefs(dgc_context *ctx, const dgc_beliefs *beliefs, const dgc_label *new_label,
                       size_t count, const dgc_beliefs *merged);

/* Sets the model's sums over the rows, with the weights of its laws as they are. */
bool dgc_sum_degrees(dgc_context *ctx, const dgc_beliefs *beliefs, dgc_block_model *model);

/* Means over the rows. */
typedef struct dgc_certainty {
    double highest; /* belief */
    double squares; /* the belief in a label that is drawn from the beliefs */
    double given;   /* the belief in the given label */
} dgc_certainty;

/* `labels` may be NULL. */
bool dgc_measure_certainty(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                           const dgc_label *labels, dgc_certainty *certainty);

/* Sets overlaps[a * k + b] to the sum over the rows of belief(a) belief(b). */
bool dgc_measure_overlaps(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                          double *overlaps);

/* The clusters that a vertex believes in at all. */
typedef struct dgc_support {
    size_t count;
    const uint16_t *clusters; /* NULL for all from 0 */
} dgc_support;

DGC_INLINE size_t dgc_supported(dgc_support support, size_t index) {
    return support.clusters ? support.clusters[index] : index;
}

DGC_INLINE uint16_t *dgc_record(const dgc_beliefs *beliefs, size_t vertex) {
    return beliefs->records + vertex * beliefs->stride;
}

DGC_INLINE dgc_support dgc_support_of(const dgc_beliefs *beliefs, size_t vertex) {
    const uint16_t *list = dgc_record(beliefs, vertex) + beliefs->width;
    return beliefs->most_support ? (dgc_support){list[0], list + 1}
                                 : (dgc_support){beliefs->k, NULL};
}

static inline dgc_label dgc_likeliest(const dgc_beliefs *beliefs, size_t vertex) {
    return beliefs->verdicts[vertex] % DGC_IN_DOUBT;
}

enum {
    DGC_CODE_SHIFT = 12,
    DGC_CODE_BIAS = 96 << 23, /* the bits of 2^-31 */
    DGC_CODE_OF_ONE = 31 << 11
};

#define DGC_LEAST_BELIEF 0x1p-31F

typedef uint16_t dgc_code_lanes __attribute__((vector_size(16), aligned(2), may_alias));

static inline float dgc_belief_at(const dgc_beliefs *beliefs, size_t vertex, size_t cluster) {
    int32_t bits = (dgc_record(beliefs, vertex)[cluster] << DGC_CODE_SHIFT) + DGC_CODE_BIAS;
    float belief;
    memcpy(&belief, &bits, sizeof belief);
    return belief;
}

DGC_INLINE dgc_lanes dgc_decode_beliefs(const uint16_t *c) {
    dgc_int_lanes codes = {c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]};
    return (dgc_lanes)((codes << DGC_CODE_SHIFT) + DGC_CODE_BIAS);
}

DGC_INLINE void dgc_encode_beliefs(dgc_lanes beliefs, uint16_t *codes) {
    dgc_int_lanes bits = (dgc_int_lanes)beliefs - DGC_CODE_BIAS + (1 << (DGC_CODE_SHIFT - 1));
    bits &= ~(bits >> 31);
    *(dgc_code_lanes *)codes = __builtin_convertvector(bits >> DGC_CODE_SHIFT, dgc_code_lanes);
}

DGC_INLINE void dgc_write_sure(const dgc_beliefs *beliefs, size_t vertex, size_t label) {
    uint16_t *record = memset(dgc_record(beliefs, vertex), 0, beliefs->width * sizeof *record);
    record[label] = DGC_CODE_OF_ONE;
    if (beliefs->most_support) {
        record[beliefs->width] = 1;
        record[beliefs->width + 1] = (uint16_t)label;
    }
    beliefs->verdicts[vertex] = (dgc_label)label;
}

/* Lists the likeliest clusters in the vertex's record, and gives the others' probability to them.
 */
void dgc_trim_support(const dgc_beliefs *beliefs, size_t vertex, float *probabilities);

/* `probabilities` add up to 1, the highest is at `label`, and they may be changed. */
DGC_INLINE void dgc_write_doubtful(const dgc_beliefs *beliefs, size_t vertex, size_t label,
                                   float *probabilities) {
    if (beliefs->most_support) {
        dgc_trim_support(beliefs, vertex, probabilities);
    }
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        dgc_encode_beliefs(DGC_LANES_AT(probabilities + i), dgc_record(beliefs, vertex) + i);
    }
    beliefs->verdicts[vertex] = (dgc_label)(label + DGC_IN_DOUBT);
}

#endif
