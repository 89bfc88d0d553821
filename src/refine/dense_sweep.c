/* Allows fused multiply-adds, which Clang uses unasked. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=fast")
#endif

#include "refine/dense_sweep.h"

enum {
    /* Neighbours in doubt are heard so many at a time, step by step, so that the CPU can overlap
     * their long chains of arithmetic. A product of so many fields still fits in a float. */
    BATCH = 8,
    MOST_WAITING = 128
};

/* A thread's sums and working space. All but the tallies are one row of the beliefs' width. */
typedef struct workspace {
    float *by_own;   /* F, by the row's cluster and then the neighbour's */
    float *by_other; /* more of F, transposed, with a last row that is thrown away */
    float *sent;
    float *received;
    float *change;
    float *belief; /* the row's, before */
    float *score;
    float *product;
    float *outgoing; /* BATCH messages each */
    float *incoming;
} workspace;

size_t dgc_dense_sweep_bytes(size_t width) {
    return (2 * width + 7 + 2 * (size_t)BATCH) * width * sizeof(float);
}

DGC_INLINE workspace open_workspace(float *scratch, size_t width) {
    float *rows = scratch + (2 * width + 1) * width;
    memset(scratch, 0, (2 * width + 4) * width * sizeof *scratch);
    return (workspace){scratch,
                       scratch + width * width,
                       rows,
                       rows + width,
                       rows + 2 * width,
                       rows + 3 * width,
                       rows + 4 * width,
                       rows + 5 * width,
                       rows + 6 * width,
                       rows + (6 + BATCH) * width};
}

/* The row that is being updated, and its entries whose neighbours are in doubt. */
typedef struct visit {
    size_t u;
    dgc_label verdict;
    uint64_t offsets[DGC_FACTOR_KINDS + 1];
    uint8_t *fields;
    size_t waiting;
    uint64_t *entries; /* each times 4, plus its kind */
} visit;

/* One of those neighbours. */
typedef struct neighbour {
    size_t v;
    uint64_t entry;
    dgc_link link;
} neighbour;

DGC_INLINE neighbour neighbour_at(const dgc_network *network, uint64_t waiting) {
    uint64_t entry = waiting / 4;
    return (neighbour){network->factors.neighbours[entry], entry,
                       dgc_link_at(network, (dgc_factor_kind)(waiting % 4), entry)};
}

DGC_INLINE float total_of(const dgc_network *network, const float *message) {
    dgc_lanes total = DGC_LANES_AT(message);
    for (size_t i = DGC_LANE_COUNT; i < network->beliefs.width; i += DGC_LANE_COUNT) {
        total += DGC_LANES_AT(message + i);
    }
    return dgc_lanes_sum(total);
}

/* A row that is sure sends its label, so the neighbour's field is one row of the factor. */
DGC_INLINE void reply_to_sure_row(const dgc_network *network, const workspace *work, size_t label,
                                  neighbour to, float *incoming) {
    size_t width = network->beliefs.width;
    for (size_t j = 0; j < width; j += DGC_LANE_COUNT) {
        dgc_lanes belief = dgc_decode_beliefs(dgc_record(&network->beliefs, to.v) + j);
        DGC_LANES_AT(incoming + j) = belief / dgc_factor(network, dgc_reversed(to.link), j, label);
        DGC_LANES_AT(work->by_own + label * width + j) += to.link.weight.out * belief;
    }
}

DGC_INLINE void tally_joint(const dgc_network *network, const workspace *work, dgc_link link,
                            const float *outgoing, const float *incoming) {
    size_t width = network->beliefs.width;
    for (size_t j = 0; j < width; j += DGC_LANE_COUNT) {
        dgc_lanes theirs = link.weight.out * DGC_LANES_AT(incoming + j);
        for (size_t i = 0; i < network->beliefs.k; i++) {
            DGC_LANES_AT(work->by_own + i * width + j) +=
                outgoing[i] * dgc_factor(network, dgc_reversed(link), j, i) * theirs;
        }
    }
}

/* A neighbour in the same stage has not heard `outgoing` yet. Its belief holds the field that was
 * kept for it, which the new one then replaces. */
DGC_INLINE void swap_echo(const dgc_network *network, const uint16_t *record, const float *outgoing,
                          uint8_t *echo, float *incoming) {
    bool was_heard = dgc_was_heard(echo);
    float scale = 1 / total_of(network, outgoing);
    for (size_t j = 0; j < network->beliefs.width; j += DGC_LANE_COUNT) {
        dgc_lanes belief = dgc_decode_beliefs(record + j);
        dgc_lanes next = scale * belief / DGC_LANES_AT(incoming + j);
        if (was_heard) {
            DGC_LANES_AT(incoming + j) = belief / dgc_decode_field(echo + j);
        }
        dgc_encode_field(dgc_clamp_field(next), echo + j);
    }
}

DGC_INLINE void reply_to_doubtful_row(const dgc_network *network, const workspace *work,
                                      const visit *row, const uint64_t *entries, size_t count) {
    const dgc_beliefs *beliefs = &network->beliefs;
    size_t width = beliefs->width;
    for (size_t b = 0; b < count; b++) {
        neighbour to = neighbour_at(network, entries[b]);
        dgc_recall_message(network, to.link, row->u, to.v,
                           dgc_field_at(row->fields, width, to.entry - row->offsets[0]),
                           work->incoming + b * width, work->outgoing + b * width);
    }
    for (size_t b = 0; b < count; b++) {
        neighbour to = neighbour_at(network, entries[b]);
        const uint16_t *record = dgc_record(beliefs, to.v);
        const float *outgoing = work->outgoing + b * width;
        float *incoming = work->incoming + b * width;
        dgc_reply(network, dgc_reversed(to.link), record, outgoing, incoming);
        if (to.link.kind != DGC_IN) {
            tally_joint(network, work, to.link, outgoing, incoming);
        }
        size_t echo = network->fields.echoes[to.entry];
        if (echo > 0 && row->fields) {
            size_t length = row->offsets[DGC_FACTOR_KINDS] - row->offsets[0];
            swap_echo(network, record, outgoing,
                      dgc_field_at(row->fields, width, length + echo - 1), incoming);
        }
    }
}

/* Adds the log of the fields that the incoming messages make to the score, and keeps the fields. */
DGC_INLINE void hear_batch(const dgc_network *network, const workspace *work, const visit *row,
                           const uint64_t *entries, size_t count) {
    size_t width = network->beliefs.width;
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(work->product + i) = dgc_lanes_of(1);
    }
    for (size_t b = 0; b < count; b++) {
        const float *incoming = work->incoming + b * width;
        neighbour from = neighbour_at(network, entries[b]);
        uint8_t *kept = dgc_field_at(row->fields, width, from.entry - row->offsets[0]);
        float scale = 1 / total_of(network, incoming);
        for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
            dgc_lanes field = scale * dgc_hear(network, from.link, i, incoming);
            if (kept) {
                dgc_encode_field(network->weighted ? dgc_clamp_field(field) : field, kept + i);
            }
            if (network->weighted) {
                DGC_LANES_AT(work->score + i) += dgc_lanes_log(field);
            } else {
                DGC_LANES_AT(work->product + i) *= field;
            }
        }
    }
    for (size_t i = 0; !network->weighted && i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(work->score + i) += dgc_lanes_log(DGC_LANES_AT(work->product + i));
    }
}

DGC_INLINE void hear_doubtful(const dgc_network *network, const workspace *work, visit *row) {
    /* Where this row has neighbours in doubt, the next one has too. */
    const uint32_t *next = network->factors.neighbours + row->offsets[DGC_FACTOR_KINDS];
    for (size_t b = 0; b < row->waiting && b < DGC_LOOK_AHEAD; b++) {
        __builtin_prefetch(dgc_record(&network->beliefs, next[b]));
        // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): hear_sure has listed so many
        __builtin_prefetch(dgc_record(&network->beliefs, neighbour_at(network, row->entries[b]).v));
    }
    for (size_t first = 0; first < row->waiting; first += BATCH) {
        const uint64_t *entries = row->entries + first;
        size_t count = row->waiting - first < BATCH ? row->waiting - first : BATCH;
        if (row->verdict >= DGC_IN_DOUBT) {
            reply_to_doubtful_row(network, work, row, entries, count);
        }
        for (size_t b = 0; row->verdict < DGC_IN_DOUBT && b < count; b++) {
            reply_to_sure_row(network, work, row->verdict, neighbour_at(network, entries[b]),
                              work->incoming + b * network->beliefs.width);
        }
        hear_batch(network, work, row, entries, count);
    }
    row->waiting = 0;
}

/* Hears the neighbours that are sure and lists the others, with no branch that depends on which
 * they are: those in doubt get the tables' neutral row. */
DGC_INLINE void hear_sure(const dgc_network *network, const workspace *work, visit *row,
                          dgc_factor_kind kind, uint64_t begin, uint64_t end) {
    const dgc_beliefs *beliefs = &network->beliefs;
    const uint32_t *neighbours = network->factors.neighbours;
    size_t width = beliefs->width;
    begin = begin > row->offsets[kind] ? begin : row->offsets[kind];
    end = end < row->offsets[kind + 1] ? end : row->offsets[kind + 1];
    dgc_lanes first = DGC_LANES_AT(work->score); /* in a register */
    for (uint64_t e = begin; e < end; e++) {
        __builtin_prefetch(&beliefs->verdicts[neighbours[e + DGC_LOOK_AHEAD]]);
        size_t verdict = beliefs->verdicts[neighbours[e]];
        size_t j = verdict < width ? verdict : width;
        dgc_link link = dgc_link_at(network, kind, e);
        row->entries[row->waiting] = 4 * e + kind;
        row->waiting += verdict / DGC_IN_DOUBT;
        first += dgc_log_factor(network, link, 0, j);
        for (size_t i = DGC_LANE_COUNT; i < width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(work->score + i) += dgc_log_factor(network, link, i, j);
        }
        float *tally = work->by_other + j * width;
        for (size_t i = 0; kind != DGC_IN && i < width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(tally + i) += link.weight.out * DGC_LANES_AT(work->belief + i);
        }
    }
    DGC_LANES_AT(work->score) = first;
}

/* Turns the scores into the row's new belief, at `place` of the stage's. */
DGC_INLINE void decide(const dgc_network *network, const workspace *work, float doubt,
                       const dgc_beliefs *updated, size_t place) {
    size_t width = network->beliefs.width;
    float *score = work->score;
    dgc_lanes tops = DGC_LANES_AT(score);
    for (size_t i = DGC_LANE_COUNT; i < width; i += DGC_LANE_COUNT) {
        tops = dgc_lanes_max(tops, DGC_LANES_AT(score + i));
    }
    float top = dgc_lanes_highest(tops);
    dgc_lanes places = {0, 1, 2, 3, 4, 5, 6, 7};
    dgc_lanes best = {0};
    dgc_lanes rest = {0};
    dgc_lanes all = {0};
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT, places += DGC_LANE_COUNT) {
        dgc_lanes below = DGC_LANES_AT(score + i) - top;
        dgc_int_lanes is_lower = (dgc_int_lanes)below >> 31;
        dgc_lanes odds = dgc_lanes_exp(dgc_lanes_max(below, dgc_lanes_of(-40)));
        best = dgc_lanes_where(is_lower, best, places);
        rest += dgc_lanes_where(is_lower, odds, dgc_lanes_of(0));
        all += DGC_LANES_AT(score + i) = odds;
    }
    size_t label = (size_t)(int)dgc_lanes_highest(best);
    float total = dgc_lanes_sum(all);
    bool is_tied = total > 1.5F && doubt < 1;
    if (dgc_lanes_sum(rest) < doubt && !is_tied) {
        dgc_write_sure(updated, place, label);
        return;
    }
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(score + i) *= 1 / total;
    }
    dgc_write_dense(updated, place, label, score);
}

DGC_INLINE void note_change(const workspace *work, size_t width, const uint16_t *record,
                            dgc_strength strength) {
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        dgc_lanes change = dgc_decode_beliefs(record + i) - DGC_LANES_AT(work->belief + i);
        DGC_LANES_AT(work->sent + i) += strength.out * change;
        DGC_LANES_AT(work->received + i) += strength.in * change;
        DGC_LANES_AT(work->change + i) += dgc_lanes_max(change, dgc_lanes_of(0));
    }
}

DGC_INLINE void update_row(const dgc_network *network, const workspace *work,
                           const dgc_sweep *sweep, size_t u, size_t place) {
    size_t width = network->beliefs.width;
    dgc_strength strength = network->factors.strengths[u];
    uint64_t entries[MOST_WAITING];
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    visit row = {u,
                 network->beliefs.verdicts[u],
                 {offsets[0], offsets[1], offsets[2], offsets[3]},
                 .entries = entries};
    row.fields = row.verdict < DGC_IN_DOUBT ? NULL : dgc_row_fields(&network->fields, u, width);
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(work->belief + i) = dgc_decode_beliefs(dgc_record(&network->beliefs, u) + i);
        DGC_LANES_AT(work->score + i) = dgc_own_score(network, strength, i);
    }
    /* What the clusters send and receive includes the row where it is now. Without this a hub would
     * join a small cluster, pay for its own degree there, and leave again. */
    float loop = dgc_expected_loop(network, strength);
    for (size_t i = 0; loop > 0 && i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(work->score + i) += loop * (dgc_rates_with(network, i, work->belief) -
                                                 DGC_LANES_AT(network->tables.inside + i));
    }
    for (uint64_t e = row.offsets[0]; e < row.offsets[DGC_FACTOR_KINDS]; e += MOST_WAITING) {
        hear_sure(network, work, &row, DGC_OUT, e, e + MOST_WAITING);
        hear_sure(network, work, &row, DGC_IN, e, e + MOST_WAITING);
        hear_sure(network, work, &row, DGC_TWO_WAY, e, e + MOST_WAITING);
        hear_doubtful(network, work, &row);
    }
    dgc_beliefs updated = network->beliefs;
    updated.records = sweep->updated.records;
    updated.verdicts = sweep->updated.verdicts;
    if (sweep->pins && sweep->pins[u] != DGC_IN_DOUBT) {
        dgc_write_sure(&updated, place, sweep->pins[u]);
    } else {
        bool has_few = offsets[DGC_FACTOR_KINDS] - offsets[0] < DGC_FEW_NEIGHBOURS;
        decide(network, work, has_few ? network->tables.doubt_with_few : network->tables.doubt,
               &updated, place);
    }
    note_change(work, width, dgc_record(&updated, place), strength);
}

DGC_INLINE void update_rounds(const dgc_network *network, const void *job, const dgc_block *block) {
    const dgc_sweep *sweep = job;
    const dgc_csr *csr = network->factors.csr;
    size_t k = network->beliefs.k;
    size_t width = network->beliefs.width;
    const workspace work = open_workspace(block->scratch, width);
    for (size_t round = block->begin; round < block->end; round++) {
        dgc_run_of_rows rows = dgc_rows_of_round(csr, sweep->stage, round);
        for (size_t u = rows.begin; u < rows.end; u++) {
            update_row(network, &work, sweep, u, rows.place + u - rows.begin);
        }
    }
    dgc_stage_sums sums = dgc_stage_sums_in(block->sums, k);
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            sums.flow[i * k + j] = work.by_own[i * width + j] + work.by_other[j * width + i];
        }
        sums.sent[i] = work.sent[i];
        sums.received[i] = work.received[i];
        *sums.change += work.change[i];
    }
}

DGC_INLINE void update_block(const void *job, const dgc_block *block) {
    dgc_call_specialised(update_rounds, ((const dgc_sweep *)job)->network, job, block);
}

DGC_TASK_FOR_EACH_CPU(update_task, update_block)

dgc_task *dgc_dense_sweep_task(void) {
    return update_task();
}
