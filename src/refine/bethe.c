/* Allows fused multiply-adds, which Clang uses unasked. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=fast")
#endif

#include "refine/bethe.h"

#include "refine/dense_replies.h"
#include "refine/shortlist.h"

#include <math.h>

enum {
    SINKHORN_STEPS = 2 /* after the message that was kept, which is already close */
};

typedef struct workspace {
    dgc_message_room room;
    dgc_row_tile tile;
} workspace;

/* The mean log of the fields that the rows hear, each under its belief. Renews their messages. */
DGC_INLINE dgc_lanes mean_log_at_rows(const dgc_network *network, const dgc_row_tile *tile,
                                      dgc_replies replies) {
    size_t width = network->beliefs.width;
    for (size_t m = 0; m < replies.count; m += DGC_BATCH) {
        dgc_hear_batch(network, replies, m, true, false, replies.outgoing);
    }
    dgc_lanes sum = {0};
    for (size_t m = 0; m < replies.count; m++) {
        const float *belief = tile->beliefs + dgc_listed_row(replies.listed[m]) * width;
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            dgc_lanes field = DGC_LANES_AT(replies.outgoing + m * width + i);
            sum += DGC_LANES_AT(belief + i) * dgc_lanes_log(field);
            DGC_LANES_AT(replies.outgoing + m * width + i) = DGC_LANES_AT(belief + i) / field;
        }
    }
    return sum;
}

DGC_INLINE dgc_lanes mean_log_at_neighbours(const dgc_network *network, dgc_replies replies) {
    size_t width = network->beliefs.width;
    for (size_t m = 0; m < replies.count; m += DGC_BATCH) {
        dgc_hear_batch(network, replies, m, false, false, replies.incoming);
    }
    dgc_lanes sum = {0};
    for (size_t m = 0; m < replies.count; m++) {
        const uint16_t *record = dgc_listed_record(network, replies.listed[m]);
        float scale = dgc_normaliser(&network->beliefs, record);
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            sum += scale * dgc_decode_beliefs(record + i) *
                   dgc_lanes_log(DGC_LANES_AT(replies.incoming + m * width + i));
        }
    }
    return sum;
}

/* A factor adds the mean of its log under the pair's joint belief, less the pair's mutual
 * information. The best joint belief with the given margins comes from Sinkhorn's iteration, and
 * then the term is the sum of the mean log fields at the two ends. */
DGC_INLINE double doubtful_pair_terms(const dgc_network *network, workspace *work,
                                      dgc_factor_kind kind) {
    double sum = 0;
    for (size_t first = 0; first < work->tile.listed_counts[kind]; first += DGC_MESSAGES) {
        dgc_replies replies = dgc_replies_from(&work->tile, kind, first, &work->room);
        dgc_recall_messages(network, &work->tile, replies, SINKHORN_STEPS - 1);
        dgc_take_replies(network, replies);
        dgc_lanes at_rows = mean_log_at_rows(network, &work->tile, replies);
        sum += dgc_lanes_sum(at_rows + mean_log_at_neighbours(network, replies));
    }
    return sum;
}

/* Leaves in the row's score all that its own term takes the mean of. */
DGC_INLINE void add_row(const dgc_network *network, dgc_row_tile *tile, size_t u) {
    size_t width = network->beliefs.width;
    size_t r = dgc_add_to_tile(network, tile, u);
    float *belief = tile->beliefs + r * width;
    float *score = tile->scores + r * width;
    float scale = dgc_normaliser(&network->beliefs, dgc_record(&network->beliefs, u));
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(belief + i) = scale * (DGC_LANES_AT(belief + i) - DGC_LEAST_BELIEF);
        DGC_LANES_AT(score + i) -= dgc_lanes_log(DGC_LANES_AT(belief + i) + DGC_LEAST_BELIEF);
    }
    float loop = dgc_expected_loop(network, network->factors.strengths[u]);
    for (size_t i = 0; loop > 0 && i < width; i += DGC_LANE_COUNT) {
        dgc_lanes as_if_two = dgc_rates_with(network, i, belief);
        DGC_LANES_AT(score + i) +=
            loop * (as_if_two / 2 - DGC_LANES_AT(network->tables.inside + i));
    }
}

DGC_INLINE double tile_terms(const dgc_network *network, workspace *work) {
    /* A two-way pair is met from both of its ends. */
    static const float shares[DGC_FACTOR_KINDS] = {[DGC_OUT] = 1, [DGC_TWO_WAY] = 0.5F};
    dgc_row_tile *tile = &work->tile;
    double sum = 0;
    while (dgc_list_doubtful(network, tile, shares, 0)) {
#pragma GCC unroll 1
        for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
            sum += shares[kind] * doubtful_pair_terms(network, work, kind);
        }
    }
    for (size_t i = 0; i < tile->count * network->beliefs.width; i += DGC_LANE_COUNT) {
        sum += dgc_lanes_sum(DGC_LANES_AT(tile->beliefs + i) * DGC_LANES_AT(tile->scores + i));
    }
    return sum;
}

DGC_INLINE void add_rows(const dgc_network *network, const void *job, const dgc_block *block) {
    (void)job;
    workspace *work = block->scratch;
    dgc_open_tile(&work->tile, network->beliefs.width);
    for (size_t u = block->begin; u < block->end;) {
        dgc_empty_tile(&work->tile);
        while (work->tile.count < DGC_TILE_ROWS && u < block->end) {
            add_row(network, &work->tile, u++);
        }
        block->sums[0] += tile_terms(network, work);
    }
}

DGC_INLINE void add_block(const void *job, const dgc_block *block) {
    dgc_call_specialised(add_rows, job, NULL, block);
}

DGC_TASK_FOR_EACH_CPU(bethe_task, add_block)

/* One of doubtful_pair_terms, for a row with a shortlist. */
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
    dgc_sum sum = {likelihood, 1, is_dense ? sizeof(workspace) : dgc_shortlist_bytes(k)};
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
