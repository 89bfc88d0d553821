/* Each vertex's probability for each cluster, in 16 bits. A sweep's speed is set by how many of
 * the neighbours' beliefs the cache holds, so a vertex that is sure is known by its label alone. */
#ifndef DGC_REFINE_BELIEFS_H
#define DGC_REFINE_BELIEFS_H

#include "base/lanes.h"
#include "model/block_model.h"

enum {
    DGC_IN_DOUBT = 0x8000, /* added to the label in a verdict */
    /* Up to so many clusters, a vertex weighs them all. Beyond, it has a shortlist of as many. */
    DGC_SLOTS = 16,
    DGC_CLUSTER_BITS = 12
};

_Static_assert(2 * DGC_MAX_CLUSTERS <= 1 << DGC_CLUSTER_BITS,
               "halves of all clusters fit in a tag");

static inline bool dgc_has_shortlists(size_t k) {
    return k > DGC_SLOTS;
}

static inline size_t dgc_whole_lanes(size_t count) {
    return (count + DGC_LANE_COUNT - 1) / DGC_LANE_COUNT * DGC_LANE_COUNT;
}

typedef struct dgc_beliefs {
    size_t k;
    size_t width; /* the codes of a record: k in whole lanes, or DGC_SLOTS */
    size_t stride;
    /* For each column, `width` codes. A code is a float with no sign, 5 bits of exponent and 11 of
     * fraction, from 2^-31 to 1. On a shortlist they fall, a 0 ends them, and as many tags follow:
     * each has the code's slot above its cluster. */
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
void dgc_merge_beliefs(const dgc_context *ctx, const dgc_beliefs *beliefs,
                       const dgc_label *new_label, size_t count, const dgc_beliefs *merged);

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

/* Sets overlaps[a * k + b], for a <= b, to the sum over the rows of belief(a) belief(b). */
bool dgc_measure_overlaps(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                          double *overlaps);

/* The clusters that a vertex believes in at all. */
typedef struct dgc_belief_list {
    size_t count;
    dgc_label clusters[DGC_SLOTS];
    float probabilities[DGC_SLOTS];
} dgc_belief_list;

/* In either layout. The probabilities add up to 1. */
void dgc_read_belief(const dgc_beliefs *beliefs, size_t vertex, dgc_belief_list *belief);

/* Writes a shortlist in doubt, from probabilities in any order and at any scale. `slots` may be
 * NULL. */
void dgc_write_list(const dgc_beliefs *beliefs, size_t vertex, const dgc_belief_list *belief,
                    const uint8_t *slots);

DGC_INLINE uint16_t *dgc_record(const dgc_beliefs *beliefs, size_t vertex) {
    return beliefs->records + vertex * beliefs->stride;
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

DGC_INLINE float dgc_decode_belief(uint16_t code) {
    int32_t bits = (code << DGC_CODE_SHIFT) + DGC_CODE_BIAS;
    float belief;
    memcpy(&belief, &bits, sizeof belief);
    return belief;
}

DGC_INLINE size_t dgc_listed_cluster(const uint16_t *record, size_t index) {
    return record[DGC_SLOTS + index] % (1U << DGC_CLUSTER_BITS);
}

DGC_INLINE float dgc_listed_belief(const uint16_t *record, size_t cluster) {
    for (size_t s = 0; s < DGC_SLOTS && record[s] != 0; s++) {
        if (dgc_listed_cluster(record, s) == cluster) {
            return dgc_decode_belief(record[s]);
        }
    }
    return 0;
}

/* 0 for a cluster beyond k, as after merges. */
static inline float dgc_belief_at(const dgc_beliefs *beliefs, size_t vertex, size_t cluster) {
    if (cluster >= beliefs->k) {
        return 0;
    }
    const uint16_t *record = dgc_record(beliefs, vertex);
    return dgc_has_shortlists(beliefs->k) ? dgc_listed_belief(record, cluster)
                                          : dgc_decode_belief(record[cluster]);
}

DGC_INLINE dgc_lanes dgc_decode_beliefs(const uint16_t *c) {
    dgc_int_lanes codes = {c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]};
    return (dgc_lanes)((codes << DGC_CODE_SHIFT) + DGC_CODE_BIAS);
}

/* For a record without shortlists. Its codes are rounded, so their sum is not quite 1. */
DGC_INLINE float dgc_normaliser(const dgc_beliefs *beliefs, const uint16_t *record) {
    dgc_lanes total = {0};
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        total += dgc_decode_beliefs(record + i);
    }
    return 1 / dgc_lanes_sum(total);
}

DGC_INLINE void dgc_encode_beliefs(dgc_lanes beliefs, uint16_t *codes) {
    dgc_int_lanes bits = (dgc_int_lanes)beliefs - DGC_CODE_BIAS + (1 << (DGC_CODE_SHIFT - 1));
    bits &= ~(bits >> 31);
    *(dgc_code_lanes *)codes = __builtin_convertvector(bits >> DGC_CODE_SHIFT, dgc_code_lanes);
}

DGC_INLINE void dgc_write_sure(const dgc_beliefs *beliefs, size_t vertex, size_t label) {
    uint16_t *record = dgc_record(beliefs, vertex);
    if (beliefs->stride > beliefs->width) {
        memset(record, 0, sizeof *record * 2 * DGC_SLOTS);
        record[0] = DGC_CODE_OF_ONE;
        record[DGC_SLOTS] = (uint16_t)label;
    } else {
        memset(record, 0, beliefs->width * sizeof *record);
        record[label] = DGC_CODE_OF_ONE;
    }
    beliefs->verdicts[vertex] = (dgc_label)label;
}

/* Without shortlists. `probabilities` add up to 1, and the highest is at `label`. */
DGC_INLINE void dgc_write_dense(const dgc_beliefs *beliefs, size_t vertex, size_t label,
                                const float *probabilities) {
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        dgc_encode_beliefs(DGC_LANES_AT(probabilities + i), dgc_record(beliefs, vertex) + i);
    }
    beliefs->verdicts[vertex] = (dgc_label)(label + DGC_IN_DOUBT);
}

#endif
