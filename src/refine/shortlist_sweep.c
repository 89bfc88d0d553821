#include "refine/shortlist_sweep.h"

#include "refine/shortlist.h"

#include <math.h>

enum {
    LEAST_NOMINEES = 2, /* a full shortlist gives up its last clusters for so many */
    VOTES_A_ROW = 1024, /* a row reads about so many partners, and at least */
    LEAST_DEPTH = 4     /* so many for each of its ties */
};

/* A cluster is out of the running if it has this many votes less than the leader, which is about so
 * many nats, and no more than this share of them. */
#define HOPELESS_GAP 16
#define HOPELESS_SHARE 0.5F

typedef struct workspace {
    dgc_shortlist list;
    dgc_ballot ballot;
    dgc_tally_part flow;
    dgc_stage_sums sums;
    size_t out_ties; /* the ties after so many are all incoming */
    float score[DGC_SLOTS];
} workspace;

size_t dgc_shortlist_sweep_bytes(size_t k) {
    return dgc_shortlist_bytes(k) + dgc_ballot_bytes(k);
}

/* The neighbours' likeliest clusters vote for their partners, and the winners get the free slots. A
 * row with many neighbours has few plausible clusters, so one vector is enough for it. */
DGC_INLINE void nominate(workspace *work, bool has_few, size_t in_doubt) {
    dgc_shortlist *list = &work->list;
    const dgc_network *network = list->network;
    size_t depth = LEAST_DEPTH + VOTES_A_ROW / ((unsigned)list->tie_count + 1);
    for (size_t t = 0; t < list->tie_count; t++) {
        dgc_cast_votes(&work->ballot, &network->tables.partners[list->tied[t]], depth,
                       list->ties[list->tied[t]].weight);
    }
    float lead = 0;
    for (unsigned slots = list->filled; slots != 0; slots &= slots - 1) {
        size_t cluster = (size_t)list->clusters[__builtin_ctz(slots)];
        lead = work->ballot.votes[cluster] > lead ? work->ballot.votes[cluster] : lead;
        dgc_bar_from_ballot(&work->ballot, cluster);
    }
    float least = lead - HOPELESS_GAP - (float)in_doubt * network->tables.strongest_vote;
    least = least < HOPELESS_SHARE * lead ? least : HOPELESS_SHARE * lead;
    size_t held = (size_t)__builtin_popcount(list->filled);
    size_t room = has_few || held + LEAST_NOMINEES > DGC_LANE_COUNT ? DGC_SLOTS : DGC_LANE_COUNT;
    dgc_label elected[DGC_SLOTS];
    size_t count = dgc_elect(&work->ballot, room - held, least > 0 ? least : 0, elected);
    for (size_t i = 0; i < count; i++) {
        dgc_fill_slot(list, (size_t)__builtin_ctz(~list->filled), elected[i]);
    }
}

DGC_INLINE void score_alone(workspace *work) {
    const dgc_shortlist *list = &work->list;
    const dgc_network *network = list->network;
    float loop = dgc_expected_loop(network, network->factors.strengths[list->u]);
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        dgc_lanes score = dgc_own_slot_score(list, i);
        if (loop > 0) { /* see add_row in dense_sweep.c */
            score += loop * (dgc_slot_rates_with_self(list, i) -
                             dgc_gather(list, network->tables.inside, 1, i));
        }
        DGC_LANES_AT(work->score + i) = score;
    }
}

DGC_INLINE void hear_doubtful(workspace *work, dgc_factor_kind kind) {
    dgc_shortlist *list = &work->list;
    const dgc_network *network = list->network;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, list->u);
    bool has_moved = network->fields.has_moved[list->u];
    for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
        size_t v = network->factors.neighbours[e];
        uint8_t *kept = dgc_slot_field_at(list, e);
        if (network->beliefs.verdicts[v] < DGC_IN_DOUBT) {
            if (dgc_was_heard(kept)) {
                kept[0] = 0;
            }
            continue;
        }
        dgc_link link = dgc_link_at(network, kind, e);
        dgc_exchange with;
        dgc_open_exchange(list, link, v, &with);
        dgc_send(list, &with, kept, with.theirs);
        float scale = 1 / dgc_receive(list, &with);
        bool is_stale = has_moved && network->fields.echoes[e] > 0;
        for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
            dgc_lanes field = dgc_lanes_of(1);
            if (!is_stale) {
                field = scale * dgc_slot_field(&with, with.incoming, i);
            }
            DGC_LANES_AT(work->score + i) += dgc_lanes_quick_log(field);
            if (kept) {
                dgc_encode_field(dgc_clamp_field(field), kept + i);
            }
            dgc_lanes ours = link.weight.out * DGC_LANES_AT(with.outgoing + i);
            for (size_t s = 0; kind != DGC_IN && s < with.count; s++) {
                DGC_LANES_AT(with.contacts[s]->joint + i) +=
                    with.incoming[s] * ours * DGC_LANES_AT(with.factors[s] + i);
            }
        }
    }
}

/* The rows of F that a vertex has a part in. */
typedef struct senders {
    size_t count;
    size_t slots[DGC_SLOTS];
    size_t rows[DGC_SLOTS];
} senders;

/* Adds `scale` times what each slot sends to one cluster. */
DGC_INLINE void tally_column(const workspace *work, const senders *from, size_t to, float scale,
                             const float *sent) {
    float terms[DGC_SLOTS] = {0};
    for (size_t i = 0; i < work->list.width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(terms + i) = dgc_tally_terms(scale * DGC_LANES_AT(sent + i));
    }
    dgc_tally_part column = {work->flow.cells + to, work->flow.is_shared};
    for (size_t s = 0; s < from->count; s++) {
        dgc_tally_add_rounded(column, from->rows[s], terms[from->slots[s]]);
    }
}

DGC_INLINE void tally_flow(const workspace *work) {
    const dgc_shortlist *list = &work->list;
    size_t k = list->network->beliefs.k;
    senders from;
    from.count = 0;
    for (unsigned slots = list->filled; slots != 0; slots &= slots - 1) {
        size_t slot = (size_t)__builtin_ctz(slots);
        if (list->belief[slot] > 0) {
            from.slots[from.count] = slot;
            from.rows[from.count++] = (size_t)list->clusters[slot] * k;
        }
    }
    for (size_t t = 0; t < work->out_ties; t++) {
        size_t to = list->tied[t];
        if (to < k && list->ties[to].sure_weight > 0) {
            tally_column(work, &from, to, list->ties[to].sure_weight, list->belief);
        }
    }
    for (const dgc_contact *with = list->contacts; with < list->contacts + list->contact_count;
         with++) {
        if (with->kind != DGC_IN) {
            tally_column(work, &from, with->cluster, 1, with->joint);
        }
    }
}

/* Turns the scores into the row's new belief, at `place` of the stage's. */
DGC_INLINE void decide(workspace *work, float doubt, const dgc_beliefs *updated, size_t place) {
    const dgc_shortlist *list = &work->list;
    float *score = work->score;
    size_t best = (size_t)__builtin_ctz(list->filled);
    for (unsigned slots = list->filled; slots != 0; slots &= slots - 1) {
        size_t slot = (size_t)__builtin_ctz(slots);
        best = score[slot] > score[best] ? slot : best;
    }
    float top = score[best];
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(score + i) =
            dgc_lanes_exp(dgc_lanes_clamp(DGC_LANES_AT(score + i) - top, -40, 0));
    }
    dgc_belief_list belief;
    uint8_t slots_of[DGC_SLOTS];
    belief.count = 0;
    for (unsigned slots = list->filled; slots != 0; slots &= slots - 1) {
        size_t slot = (size_t)__builtin_ctz(slots);
        if (slot == best || score[slot] > doubt / 2) {
            slots_of[belief.count] = (uint8_t)slot;
            belief.clusters[belief.count] = (dgc_label)list->clusters[slot];
            belief.probabilities[belief.count++] = score[slot];
        }
    }
    if (belief.count == 1) {
        dgc_write_sure(updated, place, (size_t)list->clusters[best]);
    } else {
        dgc_write_list(updated, place, &belief, slots_of);
    }
}

DGC_INLINE void note_change(const workspace *work, const uint16_t *before, const uint16_t *after,
                            dgc_strength strength) {
    float kept = 0;
    for (size_t s = 0; s < DGC_SLOTS && before[s] != 0; s++) {
        size_t cluster = dgc_listed_cluster(before, s);
        work->sums.sent[cluster] -= strength.out * dgc_decode_belief(before[s]);
        work->sums.received[cluster] -= strength.in * dgc_decode_belief(before[s]);
    }
    for (size_t s = 0; s < DGC_SLOTS && after[s] != 0; s++) {
        size_t cluster = dgc_listed_cluster(after, s);
        size_t slot = after[DGC_SLOTS + s] >> DGC_CLUSTER_BITS;
        float belief = dgc_decode_belief(after[s]);
        work->sums.sent[cluster] += strength.out * belief;
        work->sums.received[cluster] += strength.in * belief;
        float was = after[1] == 0 ? dgc_listed_belief(before, cluster) : work->list.belief[slot];
        kept += was < belief ? was : belief;
    }
    *work->sums.change += kept < 1 ? 1 - kept : 0;
}

DGC_INLINE void update_row(workspace *work, const dgc_sweep *sweep, size_t u, size_t place) {
    dgc_shortlist *list = &work->list;
    const dgc_network *network = list->network;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    size_t length = offsets[DGC_FACTOR_KINDS] - offsets[0];
    bool has_few = dgc_has_few_neighbours(network, u);
    bool was_sure = network->beliefs.verdicts[u] < DGC_IN_DOUBT;
    dgc_begin_row(list, u, DGC_SLOTS - LEAST_NOMINEES);
    size_t in_doubt = dgc_meet_neighbours(list, DGC_OUT);
    in_doubt += dgc_meet_neighbours(list, DGC_TWO_WAY);
    work->out_ties = list->tie_count;
    in_doubt += dgc_meet_neighbours(list, DGC_IN);
    nominate(work, has_few, in_doubt);
    bool is_unopposed = was_sure && list->filled == 1;
    if (!is_unopposed) {
        score_alone(work);
        dgc_hear_sure_ties(list, work->score);
    }
    bool hears = !was_sure || (in_doubt > 0 && (!is_unopposed || sweep->flow));
    for (dgc_factor_kind kind = DGC_OUT; hears && kind < DGC_FACTOR_KINDS;
         kind += 1 + is_unopposed) {
        hear_doubtful(work, kind);
    }
    if (sweep->flow) {
        tally_flow(work);
    }
    if (sweep->pins && sweep->pins[u] != DGC_IN_DOUBT) {
        dgc_write_sure(&sweep->updated, place, sweep->pins[u]);
    } else if (is_unopposed) {
        dgc_write_sure(&sweep->updated, place, (size_t)list->clusters[0]);
    } else {
        decide(work, has_few ? network->tables.doubt_with_few : network->tables.doubt,
               &sweep->updated, place);
    }
    uint8_t *fields = dgc_row_fields(&network->fields, u, DGC_SLOTS);
    for (size_t e = 0;
         fields && was_sure && sweep->updated.verdicts[place] >= DGC_IN_DOUBT && e < length; e++) {
        fields[e * DGC_SLOTS] = 0; /* they were for other slots */
    }
    if (!was_sure || sweep->updated.verdicts[place] != network->beliefs.verdicts[u]) {
        note_change(work, dgc_record(&network->beliefs, u), dgc_record(&sweep->updated, place),
                    network->factors.strengths[u]);
    }
    dgc_note_move(sweep, u, place);
    dgc_end_row(list);
}

DGC_INLINE void update_rounds(const void *job, const dgc_block *block) {
    const dgc_sweep *sweep = job;
    const dgc_network network = *sweep->network;
    size_t k = network.beliefs.k;
    char *votes = (char *)block->scratch + dgc_shortlist_bytes(k);
    workspace work = {dgc_open_shortlist(&network, block),
                      dgc_open_ballot(votes, k, block->is_first),
                      .sums = dgc_stage_sums_in(block->sums, k)};
    if (sweep->flow) {
        work.flow = dgc_part_of_tally(sweep->flow);
    }
    for (size_t round = block->begin; round < block->end; round++) {
        dgc_run_of_rows rows = dgc_rows_of_round(network.factors.csr, sweep->stage, round);
        for (size_t u = rows.begin; u < rows.end; u++) {
            update_row(&work, sweep, u, rows.place + u - rows.begin);
        }
    }
}

DGC_TASK_FOR_EACH_CPU(update_task, update_rounds)

dgc_task *dgc_shortlist_sweep_task(void) {
    return update_task();
}
