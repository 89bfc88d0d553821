#include "refine/held_out.h"

#include "graph/tally.h"
#include "refine/shortlist.h"

enum {
    MOST_WAITING = 32 /* edges, whose far ends are fetched together */
};

typedef struct pass {
    const dgc_network *network;
    const dgc_strength *strengths; /* for each column */
    const float *means;            /* of the degree laws, in whole lanes */
    const float *correlations;
    const dgc_tally *flow;
} pass;

/* An edge also reaches a vertex's belief through the degree law. This is the law's chance that one
 * more edge would point the same way. */
DGC_INLINE dgc_lanes chance_of_direction(dgc_link link, dgc_strength all, dgc_lanes mean,
                                         dgc_lanes correlation) {
    float alike = link.kind == DGC_OUT ? all.out - link.weight.out : all.in - link.weight.in;
    float others = all.out + all.in - link.weight.out - link.weight.in;
    if (link.kind == DGC_TWO_WAY) {
        return dgc_lanes_of(1);
    }
    if (link.kind == DGC_IN) {
        mean = 1 - mean;
    }
    return ((1 - correlation) * mean + correlation * alike) /
           (1 - correlation + correlation * others);
}

/* Takes that out of a message of so many values, and returns its sum. `clusters` is NULL if they
 * are in order. */
DGC_INLINE float forget_direction(const pass *job, dgc_link link, size_t vertex,
                                  const int32_t *clusters, size_t count, float *message) {
    dgc_lanes total = {0};
    for (size_t i = 0; i < count; i += DGC_LANE_COUNT) {
        dgc_lanes mean =
            clusters ? dgc_gather_at(clusters + i, job->means, 1) : DGC_LANES_AT(job->means + i);
        dgc_lanes correlation = clusters ? dgc_gather_at(clusters + i, job->correlations, 1)
                                         : DGC_LANES_AT(job->correlations + i);
        total += DGC_LANES_AT(message + i) /=
            chance_of_direction(link, job->strengths[vertex], mean, correlation);
    }
    return dgc_lanes_sum(total);
}

/* A vertex that is sure sends its label. */
DGC_INLINE float finish_dense(const dgc_network *network, const pass *job, dgc_link link,
                              size_t vertex, float *message) {
    const dgc_beliefs *beliefs = &network->beliefs;
    if (beliefs->verdicts[vertex] >= DGC_IN_DOUBT) {
        return forget_direction(job, link, vertex, NULL, beliefs->width, message);
    }
    for (size_t i = 0; i < beliefs->width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(message + i) =
            dgc_decode_beliefs(dgc_record(beliefs, vertex) + i) - DGC_LEAST_BELIEF;
    }
    return 1;
}

DGC_INLINE void add_dense_edge(const dgc_network *network, const pass *job, dgc_link link, size_t u,
                               uint64_t entry, float flow[][DGC_SLOTS]) {
    const dgc_beliefs *beliefs = &network->beliefs;
    size_t v = network->factors.neighbours[entry];
    float outgoing[DGC_SLOTS] = {0};
    float incoming[DGC_SLOTS];
    uint8_t *fields = beliefs->verdicts[v] < DGC_IN_DOUBT
                          ? NULL
                          : dgc_row_fields(&network->fields, u, beliefs->width);
    const uint8_t *field =
        dgc_field_at(fields, beliefs->width, entry - *dgc_factor_offsets(&network->factors, u));
    dgc_recall_message(network, link, u, v, field, incoming, outgoing);
    dgc_reply(network, dgc_reversed(link), dgc_record(beliefs, v), outgoing, incoming);
    float weight = link.weight.out / finish_dense(network, job, link, u, outgoing) /
                   finish_dense(network, job, dgc_reversed(link), v, incoming);
    for (size_t j = 0; j < beliefs->width; j += DGC_LANE_COUNT) {
        dgc_lanes theirs = weight * DGC_LANES_AT(incoming + j);
        for (size_t i = 0; i < beliefs->k; i++) {
            DGC_LANES_AT(flow[i] + j) += outgoing[i] * theirs;
        }
    }
}

DGC_INLINE void add_listed_edge(dgc_shortlist *list, const pass *job, dgc_link link, uint64_t entry,
                                dgc_tally_part flow) {
    size_t v = list->network->factors.neighbours[entry];
    dgc_exchange with;
    memset(with.incoming, 0, sizeof with.incoming);
    dgc_open_exchange(list, link, v, &with);
    dgc_send(list, &with, dgc_slot_field_at(list, entry), with.theirs);
    dgc_receive(list, &with);
    int32_t theirs[DGC_SLOTS] = {0};
    for (size_t s = 0; s < with.count; s++) {
        theirs[s] = with.contacts[s]->cluster;
    }
    float weight =
        link.weight.out /
        forget_direction(job, link, list->u, list->clusters, list->width, with.outgoing) /
        forget_direction(job, dgc_reversed(link), v, theirs, with.count, with.incoming);
    for (unsigned slots = list->filled; slots != 0; slots &= slots - 1) {
        size_t slot = (size_t)__builtin_ctz(slots);
        size_t row = (size_t)list->clusters[slot] * list->network->beliefs.k;
        for (size_t s = 0; s < with.count; s++) {
            dgc_tally_add(flow, row + (size_t)theirs[s],
                          weight * with.outgoing[slot] * with.incoming[s]);
        }
    }
}

/* An edge with an end in doubt. */
typedef struct edge {
    uint64_t entry;
    uint32_t row;
    dgc_factor_kind kind;
} edge;

/* The edges of some rows. F has a spare column, for what is not counted at once. */
typedef struct dense_edges {
    float sure[DGC_SLOTS][DGC_SLOTS + 1];
    float doubtful[DGC_SLOTS][DGC_SLOTS];
    edge waiting[MOST_WAITING];
} dense_edges;

DGC_INLINE void add_waiting(const dgc_network *network, const pass *job, dense_edges *edges,
                            size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t v = network->factors.neighbours[edges->waiting[i].entry];
        __builtin_prefetch(dgc_record(&network->beliefs, v));
        __builtin_prefetch(job->strengths + v);
    }
    for (const edge *at = edges->waiting; at < edges->waiting + count; at++) {
        add_dense_edge(network, job, dgc_link_at(network, at->kind, at->entry), at->row, at->entry,
                       edges->doubtful);
    }
}

/* Counts the edges between sure vertices and lists the others, with no branch on which they are.
 * Returns how many are then waiting. */
DGC_INLINE size_t add_dense_row(const dgc_network *network, const pass *job, size_t u,
                                dense_edges *edges, size_t count) {
    const dgc_label *verdicts = network->beliefs.verdicts;
    const uint32_t *neighbours = network->factors.neighbours;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
    float *sent = edges->sure[verdicts[u] % DGC_IN_DOUBT];
    size_t own_doubt = verdicts[u] & DGC_IN_DOUBT;
    for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
        for (uint64_t e = offsets[kind], end = offsets[kind + 1]; e < end; e++) {
            __builtin_prefetch(&verdicts[neighbours[e + DGC_LOOK_AHEAD]]);
            size_t verdict = verdicts[neighbours[e]] | own_doubt;
            sent[verdict < DGC_SLOTS ? verdict : DGC_SLOTS] +=
                dgc_link_at(network, kind, e).weight.out;
            edges->waiting[count] = (edge){e, (uint32_t)u, kind};
            count += verdict / DGC_IN_DOUBT;
            if (count == MOST_WAITING) {
                add_waiting(network, job, edges, count);
                count = 0;
            }
        }
    }
    return count;
}

DGC_INLINE void add_dense_rows(const dgc_network *network, const void *job,
                               const dgc_block *block) {
    dgc_tally_part flow = dgc_part_of_tally(((const pass *)job)->flow);
    size_t k = network->beliefs.k;
    for (size_t u = block->begin; u < block->end;) {
        dense_edges edges = {0};
        size_t count = 0;
        for (size_t end = u + DGC_ROWS_A_FLUSH; u < end && u < block->end; u++) {
            count = add_dense_row(network, job, u, &edges, count);
        }
        add_waiting(network, job, &edges, count);
        for (size_t i = 0; i < k; i++) {
            for (size_t j = 0; j < k; j++) {
                dgc_tally_add(flow, i * k + j, edges.sure[i][j] + edges.doubtful[i][j]);
            }
        }
    }
}

DGC_INLINE void add_listed_row(dgc_shortlist *list, const pass *job, dgc_tally_part flow) {
    const dgc_network *network = job->network;
    const dgc_label *verdicts = network->beliefs.verdicts;
    const uint64_t *offsets = dgc_factor_offsets(&network->factors, list->u);
    for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
        for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
            dgc_link link = dgc_link_at(network, kind, e);
            size_t v = network->factors.neighbours[e];
            __builtin_prefetch(&verdicts[network->factors.neighbours[e + DGC_LOOK_AHEAD]]);
            if ((verdicts[list->u] | verdicts[v]) < DGC_IN_DOUBT) {
                dgc_tally_add(flow, verdicts[list->u] * network->beliefs.k + verdicts[v],
                              link.weight.out);
            } else {
                add_listed_edge(list, job, link, e, flow);
            }
        }
    }
}

DGC_INLINE void add_block(const void *data, const dgc_block *block) {
    const pass *job = data;
    if (!dgc_has_shortlists(job->network->beliefs.k)) {
        dgc_call_specialised(add_dense_rows, job->network, job, block);
        return;
    }
    dgc_tally_part flow = dgc_part_of_tally(job->flow);
    dgc_shortlist list = dgc_open_shortlist(job->network, block);
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_begin_row(&list, u, DGC_SLOTS);
        add_listed_row(&list, job, flow);
        dgc_end_row(&list);
    }
}

DGC_TASK_FOR_EACH_CPU(held_out_task, add_block)

bool dgc_measure_held_out_flow(const dgc_posterior *posterior, double *flow) {
    dgc_context *ctx = posterior->ctx;
    const dgc_factors *factors = posterior->model.factors;
    const dgc_csr *csr = factors->csr;
    size_t k = dgc_posterior_k(posterior);
    size_t width = dgc_whole_lanes(k);
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_strength *strengths = dgc_take(&pool, csr->columns, sizeof *strengths);
    float *laws = dgc_take(&pool, 2 * width, sizeof *laws);
    for (size_t c = 0; pool.ok && c < width; c++) {
        laws[c] = (float)posterior->model.laws[c < k ? c : 0].mean;
        laws[width + c] = (float)posterior->model.laws[c < k ? c : 0].correlation;
    }
    dgc_tally tally = {0};
    bool ok =
        pool.ok && dgc_tally_open(ctx, flow, k * k, &tally) &&
        dgc_team_exchange(ctx, csr->halo,
                          memcpy(strengths, factors->strengths, csr->rows * sizeof *strengths),
                          sizeof *strengths) &&
        dgc_for_blocks_with_scratch(
            ctx, csr->blocks, held_out_task(),
            &(pass){&posterior->network, strengths, laws, laws + width, &tally},
            dgc_shortlist_bytes(k));
    dgc_pool_close(&pool);
    return dgc_tally_close(ctx, &tally, ok);
}
