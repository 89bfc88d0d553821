/* The messages between a tile's rows and their neighbours in doubt, which pass through each step of
 * messages.h in batches. */
#ifndef DGC_REFINE_DENSE_REPLIES_H
#define DGC_REFINE_DENSE_REPLIES_H

#include "refine/dense_tile.h"

enum {
    DGC_MESSAGES = 32 /* that wait between two steps; a uint32_t has a bit for each */
};

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument
#define DGC_FOR_BATCH(b) _Pragma("GCC unroll 4") for (size_t b = 0; b < DGC_BATCH; b++)

typedef struct dgc_message_room {
    float outgoing[DGC_MESSAGES * DGC_SLOTS];
    float incoming[DGC_MESSAGES * DGC_SLOTS];
    uint8_t echoing[DGC_MESSAGES];
} dgc_message_room;

/* Listed entries of one kind. The last batch is filled up with some that count for nothing. */
typedef struct dgc_replies {
    dgc_factor_kind kind;
    const uint64_t *listed;
    size_t count;
    float *outgoing;
    float *incoming;
    uint8_t *echoing;
} dgc_replies;

/* As many as there is room for, from `first`. */
DGC_INLINE dgc_replies dgc_replies_from(dgc_row_tile *tile, dgc_factor_kind kind, size_t first,
                                        dgc_message_room *room) {
    size_t left = tile->listed_counts[kind] - first;
    uint64_t *listed = tile->listed[kind] + first;
    for (size_t m = left; left < DGC_MESSAGES && m < left + DGC_BATCH; m++) {
        listed[m] = listed[0];
    }
    size_t count = left < DGC_MESSAGES ? left : DGC_MESSAGES;
    return (dgc_replies){kind, listed, count, room->outgoing, room->incoming, room->echoing};
}

DGC_INLINE const uint16_t *dgc_listed_record(const dgc_network *network, uint64_t listed) {
    return dgc_record(&network->beliefs, network->factors.neighbours[dgc_listed_entry(listed)]);
}

DGC_INLINE dgc_link dgc_listed_link(const dgc_network *network, dgc_replies replies, size_t index) {
    return dgc_link_at(network, replies.kind, dgc_listed_entry(replies.listed[index]));
}

/* dgc_hear for the batch from `first`, at the rows or else at their neighbours, into the same
 * places of `fields`. It may scale each message to add up to 1. */
DGC_INLINE void dgc_hear_batch(const dgc_network *network, dgc_replies replies, size_t first,
                               bool at_row, bool scales, float *fields) {
    size_t width = network->beliefs.width;
    const float *messages = (at_row ? replies.incoming : replies.outgoing) + first * width;
    dgc_link links[DGC_BATCH];
    dgc_lanes totals[DGC_BATCH] = {0};
    dgc_lanes sums[DGC_BATCH][DGC_SLOTS / DGC_LANE_COUNT] = {0};
    DGC_FOR_BATCH(b) {
        links[b] = dgc_listed_link(network, replies, first + b);
        links[b] = at_row ? links[b] : dgc_reversed(links[b]);
    }
    for (size_t j = 0; j < network->beliefs.k; j++) {
        DGC_FOR_BATCH(b) {
            totals[b] += messages[b * width + j];
            for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
                sums[b][i / DGC_LANE_COUNT] +=
                    messages[b * width + j] * dgc_factor(network, links[b], i, j);
            }
        }
    }
    DGC_FOR_BATCH(b) {
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            if (scales) {
                sums[b][i / DGC_LANE_COUNT] /= totals[b];
            }
            DGC_LANES_AT(fields + (first + b) * width + i) = sums[b][i / DGC_LANE_COUNT];
        }
    }
}

/* Sets the outgoing messages. One that has no field to come from gets so many steps of Sinkhorn's
 * iteration. Lists the entries that have an echo, and returns their number. */
DGC_INLINE size_t dgc_recall_messages(const dgc_network *network, const dgc_row_tile *tile,
                                      dgc_replies replies, int steps) {
    size_t width = network->beliefs.width;
    size_t echoes = 0;
    for (size_t m = 0; m < replies.count; m++) {
        uint64_t entry = dgc_listed_entry(replies.listed[m]);
        size_t r = dgc_listed_row(replies.listed[m]);
        const dgc_tile_row *row = &tile->rows[r];
        const uint8_t *field = row->heard + (entry - row->first_entry) * row->step;
        float *outgoing = replies.outgoing + m * width;
        __builtin_prefetch(dgc_listed_record(network, replies.listed[m]));
        replies.echoing[echoes] = (uint8_t)m;
        echoes += network->fields.echoes[entry] > 0;
        if (__builtin_expect(field[0] == 0, 0)) {
            dgc_link link = dgc_listed_link(network, replies, m);
            size_t v = network->factors.neighbours[entry];
            float *incoming = replies.incoming + m * width;
            dgc_recall_message(network, link, row->u, v, NULL, incoming, outgoing);
            for (int step = 0; step < steps; step++) {
                dgc_reply(network, dgc_reversed(link), dgc_record(&network->beliefs, v), outgoing,
                          incoming);
                dgc_reply(network, link, dgc_record(&network->beliefs, row->u), incoming, outgoing);
            }
            continue;
        }
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(outgoing + i) =
                DGC_LANES_AT(tile->beliefs + r * width + i) / dgc_decode_field(field + i);
        }
    }
    for (size_t m = replies.count; m % DGC_BATCH != 0; m++) {
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(replies.outgoing + m * width + i) = dgc_lanes_of(1);
        }
    }
    return echoes;
}

/* Sets the incoming messages. */
DGC_INLINE void dgc_take_replies(const dgc_network *network, dgc_replies replies) {
    size_t width = network->beliefs.width;
    for (size_t m = 0; m < replies.count; m += DGC_BATCH) {
        dgc_hear_batch(network, replies, m, false, false, replies.incoming);
        DGC_FOR_BATCH(b) {
            const uint16_t *record = dgc_listed_record(network, replies.listed[m + b]);
            float *incoming = replies.incoming + (m + b) * width;
            for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
                DGC_LANES_AT(incoming + i) =
                    dgc_decode_beliefs(record + i) / DGC_LANES_AT(incoming + i);
            }
        }
    }
}

#endif
