/* The messages of belief propagation (Decelle, Krzakala, Moore and Zdeborová 2011).
 *
 * The message from u to v is u's belief without their factor K. It is not stored. Instead u keeps
 * the field g that it last heard from v, and the rest follows from the two beliefs:
 *
 *     to v = belief(u) / g        v's field h = K^T (to v)
 *     from v = belief(v) / h      the new g = K (from v)
 *
 * That h is the one in v's belief if v was updated after u. If they are updated together, u keeps
 * h as well. So a row reads no other row's messages, and ranks trade beliefs alone. A vertex that
 * is sure sends its label, and needs no field. */
#ifndef DGC_REFINE_MESSAGES_H
#define DGC_REFINE_MESSAGES_H

#include "model/partners.h"
#include "refine/fields.h"

enum {
    DGC_FEW_NEIGHBOURS = 8 /* see dgc_tables */
};

/* The model in single precision. */
typedef struct dgc_tables {
    size_t columns; /* k in whole lanes, which is the length of each row */
    /* With shortlists, the model's own rates, and its partners. */
    const float *rates;
    float *two_way; /* the factor of a link both ways; NULL without any, or with weights */
    dgc_partner_list *partners;
    float strongest_vote;
    /* Without, row kind * (width + 1) + j has the factor with a neighbour in cluster j, by the
     * row's own cluster. The last row of each kind is neutral. */
    float *factors;
    float *logs;
    float *priors;  /* log shares; far below any score in the padding */
    float *per_out; /* the score for each unit of out-degree */
    float *per_in;
    float *inside; /* R[i][i] */
    float highest_rate;
    float *laws; /* see dgc_tabulate_degree_law; NULL if all clusters' are 0 */
    size_t knots;
    /* A vertex is sure if its other clusters together are less likely than this. For one with few
     * neighbours, they must still be unlikely without any one of them. */
    float doubt;
    float doubt_with_few;
    float *law_room;
    double *expected; /* working space */
} dgc_tables;

dgc_tables dgc_take_tables(dgc_pool *pool, const dgc_factors *factors, size_t k);
bool dgc_tabulate(dgc_context *ctx, const dgc_block_model *model, dgc_tables *tables);

/* Sets per_out and per_in. With `sums`, they include what the vertex pays for the edges that it
 * does not have. */
void dgc_tabulate_degrees(const dgc_block_model *model, const dgc_degree_sums *sums,
                          const dgc_tables *tables);

/* All that the kernels read. They copy it, so that its width and `weighted` can be constants. */
typedef struct dgc_network {
    dgc_factors factors;
    dgc_beliefs beliefs;
    dgc_tables tables;
    dgc_fields fields;
    bool weighted;
} dgc_network;

typedef void dgc_network_kernel(const dgc_network *network, const void *job,
                                const dgc_block *block);

DGC_INLINE void dgc_call_at_width(dgc_network_kernel *kernel, dgc_network network, size_t width,
                                  const void *job, const dgc_block *block) {
    network.beliefs.width = network.beliefs.stride = width;
    if (network.weighted) {
        network.weighted = true;
        kernel(&network, job, block);
    } else {
        network.weighted = false;
        kernel(&network, job, block);
    }
}

/* Compiles an inline kernel anew for one vector and for two. The beliefs have no shortlists. */
DGC_INLINE void dgc_call_specialised(dgc_network_kernel *kernel, const dgc_network *network,
                                     const void *job, const dgc_block *block) {
    if (network->beliefs.width == DGC_SLOTS) {
        dgc_call_at_width(kernel, *network, DGC_SLOTS, job, block);
    } else {
        dgc_call_at_width(kernel, *network, DGC_LANE_COUNT, job, block);
    }
}

DGC_INLINE bool dgc_has_few_neighbours(const dgc_network *network, size_t u) {
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    return offsets[DGC_FACTOR_KINDS] - offsets[0] < DGC_FEW_NEIGHBOURS;
}

/* One factor, as one of its ends sees it. */
typedef struct dgc_link {
    dgc_factor_kind kind;
    dgc_strength weight;
} dgc_link;

DGC_INLINE dgc_link dgc_link_at(const dgc_network *network, dgc_factor_kind kind, uint64_t entry) {
    return (dgc_link){kind, network->weighted ? network->factors.weights[entry]
                                              : dgc_unit_weight(&network->factors, kind)};
}

DGC_INLINE dgc_link dgc_reversed(dgc_link link) {
    return (dgc_link){link.kind ^ (link.kind != DGC_TWO_WAY), {link.weight.in, link.weight.out}};
}

DGC_INLINE size_t dgc_table_row(const dgc_network *network, dgc_factor_kind kind, size_t cluster) {
    return (kind * (network->beliefs.width + 1) + cluster) * network->beliefs.width;
}

/* log K, for the own clusters from i and the neighbour's cluster j. */
DGC_INLINE dgc_lanes dgc_log_factor(const dgc_network *network, dgc_link link, size_t i, size_t j) {
    const float *logs = network->tables.logs + i;
    if (!network->weighted) {
        return DGC_LANES_AT(logs + dgc_table_row(network, link.kind, j));
    }
    return link.weight.out * DGC_LANES_AT(logs + dgc_table_row(network, DGC_OUT, j)) +
           link.weight.in * DGC_LANES_AT(logs + dgc_table_row(network, DGC_IN, j));
}

DGC_INLINE dgc_lanes dgc_factor(const dgc_network *network, dgc_link link, size_t i, size_t j) {
    const float most = 20; /* so that K times two messages stays a normal float */
    if (!network->weighted) {
        return DGC_LANES_AT(network->tables.factors + dgc_table_row(network, link.kind, j) + i);
    }
    return dgc_lanes_exp(dgc_lanes_clamp(dgc_log_factor(network, link, i, j), -most, most));
}

/* K times the neighbour's message, for the own clusters from i. */
DGC_INLINE dgc_lanes dgc_hear(const dgc_network *network, dgc_link link, size_t i,
                              const float *message) {
    /* A whole vector needs no loop, which pays unless each term costs an exponential. The factors'
     * rows beyond k are 0 for that. */
    if (!network->weighted) {
        dgc_lanes even = message[0] * dgc_factor(network, link, i, 0);
        dgc_lanes odd = message[1] * dgc_factor(network, link, i, 1);
#pragma GCC unroll 8
        for (size_t j = 2; j < network->beliefs.width; j += 2) {
            even += message[j] * dgc_factor(network, link, i, j);
            odd += message[j + 1] * dgc_factor(network, link, i, j + 1);
        }
        return even + odd;
    }
    dgc_lanes field = {0};
    for (size_t j = 0; j < network->beliefs.k; j++) {
        field += message[j] * dgc_factor(network, link, i, j);
    }
    return field;
}

/* Sets `reply` to a vertex's belief over the field that it hears from `message`. The link is as
 * that vertex sees it. Then K, the message and the reply multiply to the pair's joint belief. */
DGC_INLINE void dgc_reply(const dgc_network *network, dgc_link link, const uint16_t *record,
                          const float *message, float *reply) {
    for (size_t i = 0; i < network->beliefs.width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(reply + i) =
            dgc_decode_beliefs(record + i) / dgc_hear(network, link, i, message);
    }
}

/* Sets the message from u to its neighbour v. If u has kept no field, v's belief stands in for its
 * message, and `spare` is overwritten. */
DGC_INLINE void dgc_recall_message(const dgc_network *network, dgc_link link, size_t u, size_t v,
                                   const uint8_t *field, float *spare, float *outgoing) {
    const dgc_beliefs *beliefs = &network->beliefs;
    const uint16_t *own = dgc_record(beliefs, u);
    if (dgc_was_heard(field)) {
        for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
            DGC_LANES_AT(outgoing + i) = dgc_decode_beliefs(own + i) / dgc_decode_field(field + i);
        }
        return;
    }
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(spare + i) = dgc_decode_beliefs(dgc_record(beliefs, v) + i);
    }
    dgc_reply(network, link, own, spare, outgoing);
}

/* A row's score before it hears its neighbours, for the clusters from i. */
DGC_INLINE dgc_lanes dgc_own_score(const dgc_network *network, dgc_strength strength, size_t i) {
    const dgc_tables *tables = &network->tables;
    size_t width = network->beliefs.width;
    dgc_lanes score = DGC_LANES_AT(tables->priors + i) +
                      strength.out * DGC_LANES_AT(tables->per_out + i) +
                      strength.in * DGC_LANES_AT(tables->per_in + i);
    float arguments[DGC_LAW_TABLES] = {strength.out, strength.in, strength.out + strength.in};
    for (size_t t = 0; tables->laws && t < DGC_LAW_TABLES; t++) {
        dgc_knot knot = dgc_knot_at(arguments[t]);
        const float *at = tables->laws + (t * tables->knots + knot.index) * width + i;
        score += DGC_LANES_AT(at) + knot.fraction * (DGC_LANES_AT(at + width) - DGC_LANES_AT(at));
    }
    return score;
}

/* A row's out-degree times its in-degree, over m: the loop that R = 1 expects of it. It is 0 where
 * no rate could make that matter, as for all rows but the hubs of a large graph. */
DGC_INLINE float dgc_expected_loop(const dgc_network *network, dgc_strength strength) {
    const float negligible = 0.01F;
    float loop = strength.out * strength.in / (float)network->factors.total;
    return loop * network->tables.highest_rate > negligible ? loop : 0;
}

/* The rates both ways between the clusters from i and a vertex with this belief. */
DGC_INLINE dgc_lanes dgc_rates_with(const dgc_network *network, size_t i, const float *belief) {
    const float *rates = network->tables.factors + i;
    dgc_lanes sum = {0};
    for (size_t j = 0; j < network->beliefs.k; j++) {
        sum += belief[j] * (DGC_LANES_AT(rates + dgc_table_row(network, DGC_OUT, j)) +
                            DGC_LANES_AT(rates + dgc_table_row(network, DGC_IN, j)));
    }
    return sum;
}

#endif
