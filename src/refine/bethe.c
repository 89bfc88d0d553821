#include "refine/bethe.h"

enum {
    SINKHORN_STEPS = 2, /* after the message that was kept, which is already close */
    SCRATCH_ROWS = 3
};

/* Sets `belief` to the vertex's, scaled to add up to 1 exactly. */
DGC_INLINE void read_belief(const dgc_beliefs *beliefs, size_t vertex, float *belief) {
    dgc_lanes total = {0};
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        const uint16_t *codes = dgc_record(beliefs, vertex) + i;
        total += DGC_LANES_AT(belief + i) = dgc_decode_beliefs(codes) - DGC_LEAST_BELIEF;
    }
    float scale = 1 / dgc_lanes_sum(total);
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(belief + i) *= scale;
    }
}

/* The mean log of the field that a vertex hears from a message, under the vertex's belief. */
DGC_INLINE float mean_log_field(const dgc_network *network, dgc_link link, size_t vertex,
                                const float *message, dgc_support support, float *reply) {
    dgc_lanes sum = {0};
    dgc_lanes total = {0};
    for (size_t i = 0; i < network->beliefs.width; i += DGC_LANE_COUNT) {
        dgc_lanes belief = dgc_decode_beliefs(dgc_record(&network->beliefs, vertex) + i);
        dgc_lanes field = dgc_hear(network, link, i, message, support);
        DGC_LANES_AT(reply + i) = belief / field;
        sum += belief * dgc_lanes_log(field);
        total += belief;
    }
    return dgc_lanes_sum(sum) / dgc_lanes_sum(total);
}

/* A factor adds the mean of its log under the pair's joint belief, less the pair's mutual
 * information. The best joint belief with the given margins comes from Sinkhorn's iteration, and
 * then the term is the sum of the mean log fields at the two ends. */
DGC_INLINE float doubtful_pair_term(const dgc_network *network, dgc_link link, size_t u,
                                    uint64_t entry, float *outgoing, float *incoming) {
    const dgc_beliefs *beliefs = &network->beliefs;
    size_t v = network->factors.neighbours[entry];
    dgc_support ours = dgc_terms_of(network, u);
    dgc_support theirs = dgc_terms_of(network, v);
    dgc_link back = dgc_reversed(link);
    const uint8_t *field =
        dgc_field_at(dgc_row_fields(&network->fields, u, beliefs->width), beliefs->width,
                     entry - *dgc_factor_offsets(&network->factors, u));
    dgc_recall_message(network, link, u, v, field, incoming, outgoing);
    dgc_reply(network, back, dgc_record(beliefs, v), outgoing, ours, incoming);
    for (int step = dgc_was_heard(field) ? 1 : 0; step < SINKHORN_STEPS - 1; step++) {
        dgc_reply(network, link, dgc_record(beliefs, u), incoming, theirs, outgoing);
        dgc_reply(network, back, dgc_record(beliefs, v), outgoing, ours, incoming);
    }
    float at_u = mean_log_field(network, link, u, incoming, theirs, outgoing);
    return at_u + mean_log_field(network, back, v, outgoing, ours, incoming);
}

/* The mean of log K, where one end has this belief and the other is surely in a cluster. */
DGC_INLINE dgc_lanes mean_log_factor(const dgc_network *network, dgc_link link, const float *belief,
                                     size_t cluster) {
    dgc_lanes sum = {0};
    for (size_t i = 0; i < network->beliefs.width; i += DGC_LANE_COUNT) {
        sum += DGC_LANES_AT(belief + i) * dgc_log_factor(network, link, i, cluster);
    }
    return sum;
}

DGC_INLINE double factor_terms(const dgc_network *network, size_t u, dgc_factor_kind kind,
                               float *scratch) {
    const dgc_beliefs *beliefs = &network->beliefs;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    float *other = scratch + beliefs->width;
    double sum = 0;
    for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
        size_t v = network->factors.neighbours[e];
        dgc_link link = dgc_link_at(network, kind, e);
        if (beliefs->verdicts[v] < DGC_IN_DOUBT) {
            sum += dgc_lanes_sum(mean_log_factor(network, link, scratch, beliefs->verdicts[v]));
        } else if (beliefs->verdicts[u] < DGC_IN_DOUBT) {
            read_belief(beliefs, v, other);
            sum += dgc_lanes_sum(
                mean_log_factor(network, dgc_reversed(link), other, beliefs->verdicts[u]));
        } else {
            sum += doubtful_pair_term(network, link, u, e, other, other + beliefs->width);
        }
    }
    return sum;
}

DGC_INLINE void add_rows(const dgc_network *network, const void *job, const dgc_block *block) {
    (void)job;
    float *belief = block->scratch;
    double sum = 0;
    for (size_t u = block->begin; u < block->end; u++) {
        read_belief(&network->beliefs, u, belief);
        dgc_lanes own = {0};
        for (size_t i = 0; i < network->beliefs.width; i += DGC_LANE_COUNT) {
            dgc_lanes lanes = DGC_LANES_AT(belief + i);
            own += lanes * (dgc_own_score(network, network->factors.strengths[u], i) -
                            dgc_lanes_log(lanes + DGC_LEAST_BELIEF));
        }
        float loop = dgc_expected_loop(network, network->factors.strengths[u]);
        for (size_t i = 0; loop > 0 && i < network->beliefs.width; i += DGC_LANE_COUNT) {
            dgc_lanes as_if_two =
                dgc_rates_with(network, i, belief, dgc_support_of(&network->beliefs, u));
            own += loop * DGC_LANES_AT(belief + i) *
                   (as_if_two / 2 - DGC_LANES_AT(network->tables.inside + i));
        }
        /* A two-way pair is met from both of its ends. */
        sum += dgc_lanes_sum(own) + factor_terms(network, u, DGC_OUT, belief) +
               factor_terms(network, u, DGC_TWO_WAY, belief) / 2;
    }
    block->sums[0] = sum;
}

DGC_INLINE void add_block(const void *job, const dgc_block *block) {
    dgc_call_specialised(add_rows, job, NULL, block);
}

DGC_TASK_FOR_EACH_CPU(bethe_task, add_block)

bool dgc_bethe_likelihood(dgc_context *ctx, const dgc_network *network,
                          const dgc_block_model *model, double *likelihood) {
    size_t k = model->flow.k;
    double *per_out = network->tables.expected;
    dgc_tabulate_degrees(model, NULL, &network->tables);
    dgc_sum sum = {likelihood, 1, SCRATCH_ROWS * network->beliefs.width * sizeof(float)};
    if (!dgc_sum_blocks(ctx, network->factors.csr->blocks, bethe_task(), network, sum)) {
        return false;
    }
    /* The pairs with no edge pay the weight that was expected of them. */
    dgc_expect_weights(model, model->sums, per_out, per_out + k);
    for (size_t i = 0; i < k; i++) {
        *likelihood -= model->sums[i].sent * (per_out[i] - 1);
    }
    return true;
}
