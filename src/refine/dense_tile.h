/* Rows without shortlists, a few dozen at a time. Most rows are short, so a loop over each would
 * end in a mispredicted branch and wait on its own arithmetic. Only the neighbours that are sure
 * are heard row by row. The others are listed for the whole tile; see dense_replies.h. */
#ifndef DGC_REFINE_DENSE_TILE_H
#define DGC_REFINE_DENSE_TILE_H

#include "refine/messages.h"

enum {
    DGC_TILE_ROWS = 32,
    DGC_MOST_LISTED = 256, /* entries of each kind */
    DGC_BATCH = 4,         /* messages that share the loads of a factor */
    DGC_ROW_BITS = 8       /* of a listed entry, for its row's place in the tile */
};

/* Where a row has its fields. One that keeps none has a step of 0, and stand-ins. */
typedef struct dgc_tile_row {
    size_t u;
    uint64_t first_entry;
    size_t step;
    const uint8_t *heard;
    uint8_t *kept;
    uint8_t *echoes; /* NULL if it keeps none */
} dgc_tile_row;

typedef struct dgc_row_tile {
    /* These have a vector of the beliefs' width for each row. */
    float beliefs[DGC_TILE_ROWS * DGC_SLOTS];
    float scores[DGC_TILE_ROWS * DGC_SLOTS];
    float
        to_sure[DGC_TILE_ROWS * DGC_SLOTS]; /* what it sends to sure neighbours, by their cluster */

    float units[(DGC_SLOTS + 1) * DGC_SLOTS]; /* an identity matrix, and a last row of zeros */
    size_t count;
    dgc_tile_row rows[DGC_TILE_ROWS];
    size_t next_row; /* where the listing goes on */
    uint64_t next_entry;
    size_t listed_counts[DGC_FACTOR_KINDS];
    uint64_t listed[DGC_FACTOR_KINDS][DGC_MOST_LISTED + DGC_BATCH];
    uint8_t thrown_away[DGC_SLOTS];
} dgc_row_tile;

DGC_INLINE uint64_t dgc_listed_entry(uint64_t listed) {
    return listed >> DGC_ROW_BITS;
}

DGC_INLINE size_t dgc_listed_row(uint64_t listed) {
    return listed % (1 << DGC_ROW_BITS);
}

DGC_INLINE void dgc_open_tile(dgc_row_tile *tile, size_t width) {
    memset(tile->units, 0, (width + 1) * width * sizeof(float));
    for (size_t i = 0; i < width; i++) {
        tile->units[i * (width + 1)] = 1;
    }
}

DGC_INLINE void dgc_empty_tile(dgc_row_tile *tile) {
    tile->count = tile->next_row = tile->next_entry = 0;
}

/* A row that is sure sends its label, whatever field it has heard. */
DGC_INLINE dgc_tile_row dgc_find_fields(const dgc_network *network, dgc_row_tile *tile, size_t u) {
    static const uint8_t unheard[DGC_SLOTS] = {0};
    static const uint8_t even[DGC_SLOTS] = {128, 128, 128, 128, 128, 128, 128, 128,
                                            128, 128, 128, 128, 128, 128, 128, 128};
    size_t width = network->beliefs.width;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    bool is_sure = network->beliefs.verdicts[u] < DGC_IN_DOUBT;
    uint8_t *fields = is_sure ? NULL : dgc_row_fields(&network->fields, u, width);
    if (!fields) {
        return (dgc_tile_row){u, offsets[0], 0, is_sure ? even : unheard, tile->thrown_away, NULL};
    }
    __builtin_prefetch(fields);
    __builtin_prefetch(fields + 8 * width);
    uint8_t *echoes = dgc_field_at(fields, width, offsets[DGC_FACTOR_KINDS] - offsets[0]);
    return (dgc_tile_row){u, offsets[0], width, fields, fields, echoes};
}

/* Adds row u with its belief and its own score. Returns its place. */
DGC_INLINE size_t dgc_add_to_tile(const dgc_network *network, dgc_row_tile *tile, size_t u) {
    size_t width = network->beliefs.width;
    size_t r = tile->count++;
    tile->rows[r] = dgc_find_fields(network, tile, u);
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(tile->beliefs + r * width + i) =
            dgc_decode_beliefs(dgc_record(&network->beliefs, u) + i);
        DGC_LANES_AT(tile->scores + r * width + i) =
            dgc_own_score(network, network->factors.strengths[u], i);
        DGC_LANES_AT(tile->to_sure + r * width + i) = dgc_lanes_of(0);
    }
    return r;
}

/* Adds `share` of the sure neighbours' log factors to the score, and lists the others. No branch
 * depends on which they are: those in doubt get the tables' neutral row. Returns the entry at which
 * the list may be full, or else `end`. */
DGC_INLINE uint64_t dgc_hear_sure(const dgc_network *network, dgc_row_tile *tile, size_t r,
                                  dgc_factor_kind kind, float share, size_t look_ahead,
                                  uint64_t begin, uint64_t end) {
    const dgc_label *verdicts = network->beliefs.verdicts;
    const uint32_t *neighbours = network->factors.neighbours;
    size_t width = network->beliefs.width;
    size_t count = tile->listed_counts[kind];
    end = end - begin > DGC_MOST_LISTED - count ? begin + DGC_MOST_LISTED - count : end;
    dgc_lanes score[DGC_SLOTS / DGC_LANE_COUNT] = {0};
    dgc_lanes sent[DGC_SLOTS / DGC_LANE_COUNT] = {0};
    uint64_t listed = begin << DGC_ROW_BITS | r;
    for (uint64_t e = begin; e < end; e++, listed += 1 << DGC_ROW_BITS) {
        __builtin_prefetch(&verdicts[neighbours[e + look_ahead]]);
        size_t verdict = verdicts[neighbours[e]];
        size_t j = verdict < width ? verdict : width;
        dgc_link link = dgc_link_at(network, kind, e);
        tile->listed[kind][count] = listed;
        count += verdict >= width;
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            score[i / DGC_LANE_COUNT] += dgc_log_factor(network, link, i, j);
            sent[i / DGC_LANE_COUNT] += link.weight.out * DGC_LANES_AT(tile->units + j * width + i);
        }
    }
    tile->listed_counts[kind] = count;
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(tile->scores + r * width + i) += share * score[i / DGC_LANE_COUNT];
        if (kind != DGC_IN) {
            DGC_LANES_AT(tile->to_sure + r * width + i) += sent[i / DGC_LANE_COUNT];
        }
    }
    return end;
}

/* Fetches the entries of the row that is so far on, and what locates them for one twice as far. */
DGC_INLINE void dgc_fetch_row_ahead(const dgc_network *network, size_t u, size_t distance) {
    const dgc_factors *factors = &network->factors;
    const size_t per_line = 16;
    size_t near = u + distance;
    size_t far = near + distance;
    if (far >= factors->csr->rows) {
        return;
    }
    __builtin_prefetch(dgc_factor_offsets(factors, far));
    __builtin_prefetch(dgc_factor_offsets(factors, far + 1));
    __builtin_prefetch(factors->strengths + near);
    __builtin_prefetch(network->fields.starts + near);
    __builtin_prefetch(dgc_record(&network->beliefs, near));
    uint64_t begin = *dgc_factor_offsets(factors, near);
    uint64_t end = *dgc_factor_offsets(factors, near + 1);
    __builtin_prefetch(network->fields.echoes + begin);
    for (uint64_t e = begin; e < begin + 4 * per_line; e += per_line) {
        __builtin_prefetch(factors->neighbours + (e < end ? e : end));
    }
}

/* Goes on through the tile with dgc_hear_sure until a list is full, with a share for each kind. A
 * kind with none is left out. Returns false if no rows were left. `fetch_distance` may be 0. */
DGC_INLINE bool dgc_list_doubtful(const dgc_network *network, dgc_row_tile *tile,
                                  const float *shares, size_t fetch_distance) {
    size_t r = tile->next_row;
    if (r == tile->count) {
        return false;
    }
    size_t look_ahead =
        fetch_distance > 0 ? 0 : DGC_LOOK_AHEAD; /* else into rows that are skipped */
    memset(tile->listed_counts, 0, sizeof tile->listed_counts);
    for (uint64_t from = tile->next_entry; r < tile->count; r++) {
        const uint64_t *offsets = dgc_factor_offsets(&network->factors, tile->rows[r].u);
        if (fetch_distance > 0) {
            dgc_fetch_row_ahead(network, tile->rows[r].u, fetch_distance);
        }
#pragma GCC unroll 3
        for (dgc_factor_kind kind = 0; kind < DGC_FACTOR_KINDS; kind++) {
            uint64_t begin = from > offsets[kind] ? from : offsets[kind];
            uint64_t end = offsets[kind + 1];
            uint64_t reached =
                shares[kind] > 0 && begin < end
                    ? dgc_hear_sure(network, tile, r, kind, shares[kind], look_ahead, begin, end)
                    : end;
            if (reached < end) {
                tile->next_row = r;
                tile->next_entry = reached;
                return true;
            }
        }
    }
    tile->next_row = r;
    return true;
}

#endif
