/* Belief propagation among many clusters. A row weighs only the few on its shortlist, each in a
 * slot, and reads the rates between those and its neighbours' clusters once. So an edge costs the
 * same at any k. The messages are those of messages.h, with a field for each slot. */
#ifndef DGC_REFINE_SHORTLIST_H
#define DGC_REFINE_SHORTLIST_H

#include "refine/messages.h"

/* The row's edges to one cluster, or from it. */
typedef struct dgc_tie {
    float weight;      /* of those whose neighbour is likeliest to be in the cluster */
    float sure_weight; /* and sure of it */
} dgc_tie;

/* What the row has to do with neighbours that may be in one cluster, over links of one kind. */
typedef struct dgc_contact {
    float factor[DGC_SLOTS]; /* by slot; its log if the edges have weights */
    float joint[DGC_SLOTS];  /* these edges' part of F */
    dgc_label cluster;
    uint8_t kind;
} dgc_contact;

typedef struct dgc_shortlist {
    const dgc_network *network;
    size_t u;
    size_t width;    /* the slots in use, in whole lanes */
    unsigned filled; /* a bit for each slot */
    int32_t clusters[DGC_SLOTS];
    float belief[DGC_SLOTS];
    dgc_tie *ties;  /* [j] with the cluster j that it sends to, and [k + j] that it receives from */
    uint16_t *tied; /* the places of those that have weight */
    size_t tie_count;
    dgc_contact *contacts;
    size_t contact_count;
    uint16_t *places; /* of the contacts, by kind and cluster, from 1; 0 for none */
} dgc_shortlist;

static inline size_t dgc_shortlist_bytes(size_t k) {
    return k *
           (2 * sizeof(dgc_tie) + DGC_FACTOR_KINDS * sizeof(dgc_contact) + 6 * sizeof(uint16_t));
}

/* For the rows of one block. The scratch begins with dgc_shortlist_bytes of room. */
DGC_INLINE dgc_shortlist dgc_open_shortlist(const dgc_network *network, const dgc_block *block) {
    size_t k = network->beliefs.k;
    dgc_shortlist list = {network, .ties = block->scratch};
    list.contacts = (dgc_contact *)(list.ties + 2 * k);
    list.places = (uint16_t *)(list.contacts + DGC_FACTOR_KINDS * k);
    list.tied = list.places + DGC_FACTOR_KINDS * k;
    if (block->is_first) {
        memset(list.ties, 0, 2 * k * sizeof *list.ties);
        memset(list.places, 0, DGC_FACTOR_KINDS * k * sizeof *list.places);
    }
    return list;
}

DGC_INLINE void dgc_fill_slot(dgc_shortlist *list, size_t slot, size_t cluster) {
    list->clusters[slot] = (int32_t)cluster;
    list->filled |= 1U << slot;
    list->width = slot < DGC_LANE_COUNT ? list->width : DGC_SLOTS;
}

/* Begins a row with the likeliest `most` of its clusters, each in the slot that it had. */
DGC_INLINE void dgc_begin_row(dgc_shortlist *list, size_t u, size_t most) {
    const uint16_t *record = dgc_record(&list->network->beliefs, u);
    list->u = u;
    list->width = DGC_LANE_COUNT;
    list->filled = 0;
    memset(list->clusters, 0, sizeof list->clusters);
    memset(list->belief, 0, sizeof list->belief);
    float total = 0;
    for (size_t s = 0; s < most && record[s] != 0; s++) {
        size_t slot = record[DGC_SLOTS + s] >> DGC_CLUSTER_BITS;
        dgc_fill_slot(list, slot, dgc_listed_cluster(record, s));
        total += list->belief[slot] = dgc_decode_belief(record[s]);
    }
    for (size_t i = 0; i < DGC_SLOTS; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(list->belief + i) *= 1 / total;
    }
}

DGC_INLINE void dgc_end_row(dgc_shortlist *list) {
    for (size_t c = 0; c < list->contact_count; c++) {
        list->places[list->contacts[c].kind * list->network->beliefs.k +
                     list->contacts[c].cluster] = 0;
    }
    for (size_t t = 0; t < list->tie_count; t++) {
        list->ties[list->tied[t]] = (dgc_tie){0};
    }
    list->contact_count = list->tie_count = 0;
}

/* With no branch, since whether a tie is new cannot be predicted. */
DGC_INLINE void dgc_add_tie(dgc_shortlist *list, size_t place, float weight, float sure) {
    dgc_tie *tie = &list->ties[place];
    int32_t bits;
    memcpy(&bits, &tie->weight, sizeof bits);
    list->tied[list->tie_count] = (uint16_t)place;
    list->tie_count += bits == 0;
    tie->weight += list->network->weighted ? weight + FLT_MIN : weight;
    tie->sure_weight += sure * weight;
}

/* Notes the row's links of one kind. Returns how many of those neighbours are in doubt. */
DGC_INLINE size_t dgc_meet_neighbours(dgc_shortlist *list, dgc_factor_kind kind) {
    const dgc_network *network = list->network;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, list->u);
    const uint32_t *neighbours = network->factors.neighbours;
    const dgc_label *verdicts = network->beliefs.verdicts;
    size_t in_doubt = 0;
    for (uint64_t e = offsets[kind], end = offsets[kind + 1]; e < end; e++) {
        static const float sureness[] = {1, 0};
        __builtin_prefetch(&verdicts[neighbours[e + DGC_LOOK_AHEAD]]);
        size_t verdict = verdicts[neighbours[e]];
        float sure = sureness[verdict / DGC_IN_DOUBT];
        dgc_strength weight = dgc_link_at(network, kind, e).weight;
        in_doubt += verdict / DGC_IN_DOUBT;
        __builtin_prefetch(dgc_record(&network->beliefs, neighbours[e] * (verdict / DGC_IN_DOUBT)));
        if (kind != DGC_IN) {
            dgc_add_tie(list, verdict % DGC_IN_DOUBT, weight.out, sure);
        }
        if (kind != DGC_OUT) {
            dgc_add_tie(list, network->beliefs.k + verdict % DGC_IN_DOUBT, weight.in, sure);
        }
    }
    return in_doubt;
}

/* The values of a table that has `stride` between clusters, for eight clusters. */
DGC_INLINE dgc_lanes dgc_gather_at(const int32_t *c, const float *table, size_t stride) {
    return (dgc_lanes){table[(size_t)c[0] * stride], table[(size_t)c[1] * stride],
                       table[(size_t)c[2] * stride], table[(size_t)c[3] * stride],
                       table[(size_t)c[4] * stride], table[(size_t)c[5] * stride],
                       table[(size_t)c[6] * stride], table[(size_t)c[7] * stride]};
}

/* The same for the slots from i. */
DGC_INLINE dgc_lanes dgc_gather(const dgc_shortlist *list, const float *table, size_t stride,
                                size_t i) {
    return dgc_gather_at(list->clusters + i, table, stride);
}

/* The rates from the slots to a cluster, or back, or the factor of a link both ways. */
DGC_INLINE dgc_lanes dgc_slot_rates(const dgc_shortlist *list, dgc_factor_kind kind, size_t cluster,
                                    size_t i) {
    size_t k = list->network->beliefs.k;
    const dgc_tables *tables = &list->network->tables;
    return kind == DGC_OUT
               ? dgc_gather(list, tables->rates + cluster, k, i)
               : dgc_gather(list, (kind == DGC_IN ? tables->rates : tables->two_way) + cluster * k,
                            1, i);
}

DGC_INLINE dgc_contact *dgc_contact_with(dgc_shortlist *list, dgc_factor_kind kind,
                                         size_t cluster) {
    const dgc_network *network = list->network;
    uint16_t *place = &list->places[kind * network->beliefs.k + cluster];
    if (*place != 0) {
        return &list->contacts[*place - 1];
    }
    dgc_contact *contact = &list->contacts[list->contact_count];
    *place = (uint16_t)++list->contact_count;
    contact->cluster = (dgc_label)cluster;
    contact->kind = (uint8_t)kind;
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        dgc_lanes rates = dgc_slot_rates(list, kind, cluster, i);
        DGC_LANES_AT(contact->factor + i) = network->weighted ? dgc_lanes_log(rates) : rates;
        DGC_LANES_AT(contact->joint + i) = dgc_lanes_of(0);
    }
    return contact;
}

/* Adds what the sure neighbours say for each slot. */
DGC_INLINE void dgc_hear_sure_ties(const dgc_shortlist *list, float *score) {
    size_t k = list->network->beliefs.k;
    const float *rates = list->network->tables.rates;
    for (size_t t = 0; t < list->tie_count; t++) {
        size_t place = list->tied[t];
        float weight = list->ties[place].sure_weight;
        const float *table = rates + (place < k ? place : (place - k) * k);
        for (size_t i = 0; weight > 0 && i < list->width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(score + i) +=
                weight * dgc_lanes_log(dgc_gather(list, table, place < k ? k : 1, i));
        }
    }
}

/* As dgc_own_score, for the slots from i. */
DGC_INLINE dgc_lanes dgc_own_slot_score(const dgc_shortlist *list, size_t i) {
    const dgc_tables *tables = &list->network->tables;
    dgc_strength strength = list->network->factors.strengths[list->u];
    dgc_lanes score = dgc_gather(list, tables->priors, 1, i) +
                      strength.out * dgc_gather(list, tables->per_out, 1, i) +
                      strength.in * dgc_gather(list, tables->per_in, 1, i);
    float arguments[DGC_LAW_TABLES] = {strength.out, strength.in, strength.out + strength.in};
    for (size_t t = 0; tables->laws && t < DGC_LAW_TABLES; t++) {
        dgc_knot knot = dgc_knot_at(arguments[t]);
        const float *at = tables->laws + (t * tables->knots + knot.index) * tables->columns;
        dgc_lanes below = dgc_gather(list, at, 1, i);
        score += below;
        if (knot.fraction > 0) {
            score += knot.fraction * (dgc_gather(list, at + tables->columns, 1, i) - below);
        }
    }
    return score;
}

/* As dgc_rates_with, for the row's own belief. */
DGC_INLINE dgc_lanes dgc_slot_rates_with_self(const dgc_shortlist *list, size_t i) {
    dgc_lanes sum = {0};
    for (size_t slot = 0; slot < list->width; slot++) {
        size_t cluster = (size_t)list->clusters[slot];
        if (list->belief[slot] > 0) {
            sum += list->belief[slot] * (dgc_slot_rates(list, DGC_OUT, cluster, i) +
                                         dgc_slot_rates(list, DGC_IN, cluster, i));
        }
    }
    return sum;
}

/* The row and one neighbour, whose clusters are in the order of its record. */
typedef struct dgc_exchange {
    size_t count;
    float theirs[DGC_SLOTS];          /* the neighbour's belief */
    const float *factors[DGC_SLOTS];  /* for each of its clusters, by the row's slot */
    dgc_contact *contacts[DGC_SLOTS]; /* that tally the joint belief */
    float outgoing[DGC_SLOTS];
    float incoming[DGC_SLOTS];
    float weighted_factors[DGC_SLOTS][DGC_SLOTS];
} dgc_exchange;

DGC_INLINE void dgc_weigh_factor(dgc_shortlist *list, dgc_link link, size_t cluster,
                                 dgc_exchange *with, size_t s) {
    const float most = 20; /* as in dgc_factor */
    dgc_factor_kind first = link.kind == DGC_IN ? DGC_IN : DGC_OUT;
    with->contacts[s] = dgc_contact_with(list, first, cluster);
    const float *out = with->contacts[s]->factor;
    const float *in =
        link.kind == DGC_TWO_WAY ? dgc_contact_with(list, DGC_IN, cluster)->factor : out;
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        dgc_lanes log =
            link.weight.out * DGC_LANES_AT(out + i) + link.weight.in * DGC_LANES_AT(in + i);
        DGC_LANES_AT(with->weighted_factors[s] + i) =
            dgc_lanes_exp(dgc_lanes_clamp(log, -most, most));
    }
    with->factors[s] = with->weighted_factors[s];
}

DGC_INLINE void dgc_open_exchange(dgc_shortlist *list, dgc_link link, size_t v,
                                  dgc_exchange *with) {
    const uint16_t *record = dgc_record(&list->network->beliefs, v);
    size_t s = 0;
    for (; s < DGC_SLOTS && record[s] != 0; s++) {
        size_t cluster = dgc_listed_cluster(record, s);
        with->theirs[s] = dgc_decode_belief(record[s]);
        if (list->network->weighted) {
            dgc_weigh_factor(list, link, cluster, with, s);
        } else {
            with->contacts[s] = dgc_contact_with(list, link.kind, cluster);
            with->factors[s] = with->contacts[s]->factor;
        }
    }
    with->count = s;
}

/* K times a message from the neighbour, for the slots from i. */
DGC_INLINE dgc_lanes dgc_slot_field(const dgc_exchange *with, const float *message, size_t i) {
    dgc_lanes field = {0};
    for (size_t s = 0; s < with->count; s++) {
        field += message[s] * DGC_LANES_AT(with->factors[s] + i);
    }
    return field;
}

/* Sets the outgoing message from the field that the row has kept, or else from `message`. */
DGC_INLINE void dgc_send(const dgc_shortlist *list, dgc_exchange *with, const uint8_t *field,
                         const float *message) {
    for (size_t i = 0; i < list->width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(with->outgoing + i) =
            DGC_LANES_AT(list->belief + i) /
            (dgc_was_heard(field) ? dgc_decode_field(field + i) : dgc_slot_field(with, message, i));
    }
}

/* Sets the incoming message from the outgoing one, and returns its sum. With K, the two then
 * multiply to the pair's joint belief. */
DGC_INLINE float dgc_receive(const dgc_shortlist *list, dgc_exchange *with) {
    float total = 0;
    for (size_t s = 0; s < with->count; s++) {
        dgc_lanes heard = DGC_LANES_AT(with->outgoing) * DGC_LANES_AT(with->factors[s]);
        if (list->width > DGC_LANE_COUNT) {
            heard += DGC_LANES_AT(with->outgoing + DGC_LANE_COUNT) *
                     DGC_LANES_AT(with->factors[s] + DGC_LANE_COUNT);
        }
        total += with->incoming[s] = with->theirs[s] / dgc_lanes_sum(heard);
    }
    return total;
}

/* The field that the row keeps for an entry, or NULL. A row that is sure keeps none. */
DGC_INLINE uint8_t *dgc_slot_field_at(const dgc_shortlist *list, uint64_t entry) {
    const dgc_network *network = list->network;
    if (network->beliefs.verdicts[list->u] < DGC_IN_DOUBT) {
        return NULL;
    }
    return dgc_field_at(dgc_row_fields(&network->fields, list->u, DGC_SLOTS), DGC_SLOTS,
                        entry - *dgc_factor_offsets(&network->factors, list->u));
}

#endif
