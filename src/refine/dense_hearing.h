/* What a sweep makes of the replies: the rows' new fields and scores, and the edges' share of F. */
#ifndef DGC_REFINE_DENSE_HEARING_H
#define DGC_REFINE_DENSE_HEARING_H

#include "refine/dense_replies.h"

/* Adds left[i] times `right` to row i of `sums`, for a batch of each. */
DGC_INLINE void dgc_add_outer_products(const dgc_network *network, const float *left,
                                       const float *right, float *sums) {
    size_t width = network->beliefs.width;
    for (size_t j = 0; j < width; j += DGC_LANE_COUNT) {
        dgc_lanes rights[DGC_BATCH];
        DGC_FOR_BATCH(b) {
            rights[b] = DGC_LANES_AT(right + b * width + j);
        }
        for (size_t i = 0; i < network->beliefs.k; i++) {
            dgc_lanes sum = left[i] * rights[0];
            for (size_t b = 1; b < DGC_BATCH; b++) {
                sum += left[b * width + i] * rights[b];
            }
            DGC_LANES_AT(sums + i * width + j) += sum;
        }
    }
}

/* Adds the pairs' joint beliefs to `flow`, by the row's cluster and then the neighbour's. Without
 * weights all pairs have one factor, which is left for the caller to multiply by. */
DGC_INLINE void dgc_tally_replies(const dgc_network *network, dgc_replies replies, float *flow) {
    size_t width = network->beliefs.width;
    for (size_t m = replies.count; m % DGC_BATCH != 0; m++) {
        memset(replies.outgoing + m * width, 0, width * sizeof(float));
    }
    for (size_t m = 0; !network->weighted && m < replies.count; m += DGC_BATCH) {
        dgc_add_outer_products(network, replies.outgoing + m * width, replies.incoming + m * width,
                               flow);
    }
    for (size_t m = 0; network->weighted && m < replies.count; m++) {
        dgc_link link = dgc_listed_link(network, replies, m);
        for (size_t j = 0; j < width; j += DGC_LANE_COUNT) {
            dgc_lanes theirs = link.weight.out * DGC_LANES_AT(replies.incoming + m * width + j);
            for (size_t i = 0; i < network->beliefs.k; i++) {
                DGC_LANES_AT(flow + i * width + j) +=
                    replies.outgoing[m * width + i] *
                    dgc_factor(network, dgc_reversed(link), j, i) * theirs;
            }
        }
    }
}

/* A neighbour in the same stage has not heard the outgoing message yet. Its belief holds the field
 * that was kept for it, which the new one then replaces. Returns whether it had one. */
DGC_INLINE bool dgc_swap_echo(const dgc_network *network, const dgc_row_tile *tile,
                              dgc_replies replies, size_t m) {
    size_t width = network->beliefs.width;
    uint8_t *echoes = tile->rows[dgc_listed_row(replies.listed[m])].echoes;
    size_t place = network->fields.echoes[dgc_listed_entry(replies.listed[m])];
    if (!echoes || place == DGC_NO_ECHO) {
        return false;
    }
    uint8_t *echo = echoes + (place - 1) * width;
    bool was_heard = dgc_was_heard(echo);
    dgc_lanes total = {0};
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        total += DGC_LANES_AT(replies.outgoing + m * width + i);
    }
    float sum = dgc_lanes_sum(total);
    for (size_t j = 0; j < width; j += DGC_LANE_COUNT) {
        float *incoming = replies.incoming + m * width + j;
        dgc_lanes belief = dgc_decode_beliefs(dgc_listed_record(network, replies.listed[m]) + j);
        dgc_lanes next = belief / (sum * DGC_LANES_AT(incoming));
        if (was_heard) {
            DGC_LANES_AT(incoming) = belief / dgc_decode_field(echo + j);
        }
        dgc_encode_field(dgc_clamp_field(next), echo + j);
    }
    return was_heard;
}

/* For so many entries that are listed as echoing. Returns a bit for each that is not to be heard.
 */
DGC_INLINE uint32_t dgc_swap_echoes(const dgc_network *network, const dgc_row_tile *tile,
                                    dgc_replies replies, size_t count) {
    uint32_t stale = 0;
    for (const uint8_t *m = replies.echoing; m < replies.echoing + count; m++) {
        bool has_moved =
            network->fields.has_moved[tile->rows[dgc_listed_row(replies.listed[*m])].u];
        stale |= (uint32_t)(!dgc_swap_echo(network, tile, replies, *m) && has_moved) << *m;
    }
    return stale;
}

/* Keeps the fields that the incoming messages make, and adds their logs to the scores. */
DGC_INLINE void dgc_hear_replies(const dgc_network *network, dgc_row_tile *tile,
                                 dgc_replies replies, uint32_t stale) {
    size_t width = network->beliefs.width;
    for (size_t m = 0; m < replies.count; m += DGC_BATCH) {
        dgc_hear_batch(network, replies, m, true, true, replies.outgoing);
    }
    for (; stale != 0; stale &= stale - 1) {
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(replies.outgoing + (size_t)__builtin_ctz(stale) * width + i) =
                dgc_lanes_of(1);
        }
    }
    for (size_t m = 0; m < replies.count; m++) {
        size_t r = dgc_listed_row(replies.listed[m]);
        const dgc_tile_row *row = &tile->rows[r];
        uint8_t *kept =
            row->kept + (dgc_listed_entry(replies.listed[m]) - row->first_entry) * row->step;
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            dgc_lanes field = DGC_LANES_AT(replies.outgoing + m * width + i);
            dgc_encode_field(network->weighted ? dgc_clamp_field(field) : field, kept + i);
            DGC_LANES_AT(tile->scores + r * width + i) += dgc_lanes_quick_log(field);
        }
    }
}

/* Hears the tile's list of one kind. `flow` is NULL, or as for dgc_tally_replies. */
DGC_INLINE void dgc_hear_listed(const dgc_network *network, dgc_row_tile *tile,
                                dgc_factor_kind kind, dgc_message_room *room, float *flow) {
    for (size_t first = 0; first < tile->listed_counts[kind]; first += DGC_MESSAGES) {
        dgc_replies replies = dgc_replies_from(tile, kind, first, room);
        size_t echoes = dgc_recall_messages(network, tile, replies, 0);
        dgc_take_replies(network, replies);
        if (flow) {
            dgc_tally_replies(network, replies, flow);
        }
        dgc_hear_replies(network, tile, replies, dgc_swap_echoes(network, tile, replies, echoes));
    }
}

#endif
