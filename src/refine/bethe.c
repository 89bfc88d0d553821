#include "refine/bethe.h"

#include "refine/shortlist.h"

#include <math.h>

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
                                const float *message, float *reply) {
    dgc_lanes sum = {0};
    dgc_lanes total = {0};
    for (size_t i = 0; i < network->beliefs.width; i += DGC_LANE_COUNT) {
        dgc_lanes belief = dgc_decode_beliefs(dgc_record(&network->beliefs, vertex) + i);
        dgc_lanes field = dgc_hear(network, link, i, message);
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
    dgc_link back = dgc_reversed(link);
    const uint8_t *field =
        dgc_field_at(dgc_row_fields(&network->fields, u, beliefs->width), beliefs->width,
                     entry - *dgc_factor_offsets(&network->factors, u));
    dgc_recall_message(network, link, u, v, field, incoming, outgoing);
    dgc_reply(network, back, dgc_record(beliefs, v), outgoing, incoming);
    for (int step = dgc_was_heard(field) ? 1 : 0; step < SINKHORN_STEPS - 1; step++) {
        dgc_reply(network, link, dgc_record(beliefs, u), incoming, outgoing);
        dgc_reply(network, back, dgc_record(beliefs, v), outgoing, incoming);
    }
    float at_u = mean_log_field(network, link, u, incoming, outgoing);
    return at_u + mean_log_field(network, back, v, outgoing, incoming);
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
            dgc_lanes as_if_two = dgc_rates_with(network, i, belief);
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

/* doubtful_pair_term, for a row with a shortlist. */
DGC_INLINE float listed_pair_term(dgc_shortlist *list, dgc_factor_kind kind, uint64_t entry) {
    const dgc_network *network = list->network;
    const uint8_t *field = dgc_slot_field_at(list, entry);
    dgc_exchange with;
    dgc_open_exchange(list, dgc_link_at(network, kind, entry), network->factors.neighbours[entry],
                      &with);
    dgc_send(list, &with, field, with.theirs);
    for (int step = dgc_was_heard(field) ? 1 : 0; step < SINKHORN_STEPS; step++) {
        dgc_receive(list, &with);
        dgc_send(list, &with, NULL, with.incoming);
    }
    dgc_lanes sum = {0};
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        sum +=
            DGC_LANES_AT(list->belief + i) * dgc_lanes_log(dgc_slot_field(&with, with.incoming, i));
    }
    dgc_receive(list, &with);
    float at_v = 0;
    float total = 0;
    for (size_t s = 0; s < with.count; s++) {
        at_v += with.theirs[s] * logf(with.theirs[s] / with.incoming[s]);
        total += with.theirs[s];
    }
    return dgc_lanes_sum(sum) + at_v / total;
}

/* A two-way pair is met from both of its ends. If it is in doubt each takes half, and if not, the
 * edge that leaves it. */
DGC_INLINE double listed_factor_terms(dgc_shortlist *list, dgc_factor_kind kind) {
    const dgc_network *network = list->network;
    const dgc_label *verdicts = network->beliefs.verdicts;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, list->u);
    double sum = 0;
    for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
        dgc_label verdict = verdicts[network->factors.neighbours[e]];
        if ((kind == DGC_OUT ? verdict : verdict | verdicts[list->u]) < DGC_IN_DOUBT) {
            dgc_add_tie(list, verdict, dgc_link_at(network, kind, e).weight.out, 1);
        } else {
            sum += listed_pair_term(list, kind, e);
        }
    }
    return kind == DGC_TWO_WAY ? sum / 2 : sum;
}

DGC_INLINE void add_listed_rows(const void *job, const dgc_block *block) {
    const dgc_network network = *(const dgc_network *)job;
    dgc_shortlist list = dgc_open_shortlist(&network, block);
    double sum = 0;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_begin_row(&list, u, DGC_SLOTS);
        for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
            sum += listed_factor_terms(&list, kind);
        }
        float score[DGC_SLOTS] = {0};
        float loop = dgc_expected_loop(&network, network.factors.strengths[u]);
        dgc_hear_sure_ties(&list, score);
        for (size_t i = 0; i < list.width; i += DGC_LANE_COUNT) {
            dgc_lanes belief = DGC_LANES_AT(list.belief + i);
            dgc_lanes own = dgc_own_slot_score(&list, i) - dgc_lanes_log(belief + DGC_LEAST_BELIEF);
            if (loop > 0) {
                own += loop * (dgc_slot_rates_with_self(&list, i) / 2 -
                               dgc_gather(&list, network.tables.inside, 1, i));
            }
            sum += dgc_lanes_sum(belief * (own + DGC_LANES_AT(score + i)));
        }
        dgc_end_row(&list);
    }
    block->sums[0] = sum;
}

DGC_TASK_FOR_EACH_CPU(listed_bethe_task, add_listed_rows)

bool dgc_bethe_likelihood(dgc_context *ctx, const dgc_network *network,
                          const dgc_block_model *model, double *likelihood) {
    size_t k = model->flow.k;
    double *per_out = network->tables.expected;
    dgc_tabulate_degrees(model, NULL, &network->tables);
    bool is_dense = !dgc_has_shortlists(k);
    dgc_sum sum = {likelihood, 1,
                   is_dense ? SCRATCH_ROWS * network->beliefs.width * sizeof(float)
                            : dgc_shortlist_bytes(k)};
    if (!dgc_sum_blocks(ctx, network->factors.csr->blocks,
                        is_dense ? bethe_task() : listed_bethe_task(), network, sum)) {
        return false;
    }
    *likelihood -= dgc_log_tilt_totals(model->census, k, model->shares, model->tilts);
    /* The pairs with no edge pay the weight that was expected of them. */
    dgc_expect_weights(model, model->sums, per_out, per_out + k);
    for (size_t i = 0; i < k; i++) {
        *likelihood -= model->sums[i].sent * (per_out[i] - 1);
    }
    return true;
}
