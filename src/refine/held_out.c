#include "refine/held_out.h"

enum {
    SCRATCH_ROWS = 2
};

/* An edge also reaches a vertex's belief through the degree law. This divides the message by the
 * law's chance that one more edge would point the same way. */
DGC_INLINE void forget_direction(const dgc_block_model *model, dgc_link link, size_t vertex,
                                 const dgc_strength *strengths, dgc_support support,
                                 float *message) {
    dgc_strength all = strengths[vertex];
    float alike = link.kind == DGC_OUT ? all.out - link.weight.out : all.in - link.weight.in;
    float others = all.out + all.in - link.weight.out - link.weight.in;
    float total = 0;
    for (size_t s = 0; s < support.count; s++) {
        size_t c = dgc_supported(support, s);
        float mean = (float)(link.kind == DGC_OUT ? model->laws[c].mean : 1 - model->laws[c].mean);
        float correlation = (float)model->laws[c].correlation;
        if (link.kind != DGC_TWO_WAY) {
            message[c] *= (1 - correlation + correlation * others) /
                          ((1 - correlation) * mean + correlation * alike);
        }
        total += message[c];
    }
    for (size_t s = 0; s < support.count; s++) {
        message[dgc_supported(support, s)] /= total;
    }
}

typedef struct pass {
    const dgc_posterior *posterior;
    const dgc_strength *strengths; /* for each column */
} pass;

/* A vertex that is sure sends its label. */
DGC_INLINE dgc_support finish_message(const dgc_network *network, const pass *job, dgc_link link,
                                      size_t vertex, float *message) {
    const dgc_label *verdict = &network->beliefs.verdicts[vertex];
    if (*verdict < DGC_IN_DOUBT) {
        message[*verdict] = 1;
        return (dgc_support){1, verdict};
    }
    dgc_support support = dgc_support_of(&network->beliefs, vertex);
    forget_direction(&job->posterior->model, link, vertex, job->strengths, support, message);
    return support;
}

DGC_INLINE void add_doubtful_edge(const dgc_network *network, const pass *job, dgc_link link,
                                  size_t u, uint64_t entry, const dgc_block *block) {
    const dgc_beliefs *beliefs = &network->beliefs;
    size_t v = network->factors.neighbours[entry];
    float *outgoing = block->scratch;
    float *incoming = outgoing + beliefs->width;
    uint8_t *fields = beliefs->verdicts[v] < DGC_IN_DOUBT
                          ? NULL
                          : dgc_row_fields(&network->fields, u, beliefs->width);
    const uint8_t *field =
        dgc_field_at(fields, beliefs->width, entry - *dgc_factor_offsets(&network->factors, u));
    dgc_recall_message(network, link, u, v, field, incoming, outgoing);
    dgc_reply(network, dgc_reversed(link), dgc_record(beliefs, v), outgoing,
              dgc_terms_of(network, u), incoming);
    dgc_support ours = finish_message(network, job, link, u, outgoing);
    dgc_support theirs = finish_message(network, job, dgc_reversed(link), v, incoming);
    for (size_t s = 0; s < ours.count; s++) {
        size_t i = dgc_supported(ours, s);
        for (size_t t = 0; t < theirs.count; t++) {
            size_t j = dgc_supported(theirs, t);
            block->sums[i * beliefs->k + j] += link.weight.out * outgoing[i] * incoming[j];
        }
    }
}

DGC_INLINE void add_rows(const dgc_network *network, const void *job, const dgc_block *block) {
    const dgc_label *verdicts = network->beliefs.verdicts;
    for (size_t u = block->begin; u < block->end; u++) {
        const uint64_t *offsets = dgc_factor_offsets(&network->factors, u);
        for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
            for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
                dgc_link link = dgc_link_at(network, kind, e);
                dgc_label theirs = verdicts[network->factors.neighbours[e]];
                if ((verdicts[u] | theirs) < DGC_IN_DOUBT) {
                    block->sums[verdicts[u] * network->beliefs.k + theirs] += link.weight.out;
                } else {
                    add_doubtful_edge(network, job, link, u, e, block);
                }
            }
        }
    }
}

DGC_INLINE void add_block(const void *job, const dgc_block *block) {
    dgc_call_specialised(add_rows, &((const pass *)job)->posterior->network, job, block);
}

DGC_TASK_FOR_EACH_CPU(held_out_task, add_block)

bool dgc_measure_held_out_flow(const dgc_posterior *posterior, double *flow) {
    dgc_context *ctx = posterior->ctx;
    const dgc_factors *factors = posterior->model.factors;
    const dgc_csr *csr = factors->csr;
    const dgc_beliefs *beliefs = &posterior->network.beliefs;
    dgc_strength *strengths = dgc_alloc(ctx, csr->columns, sizeof *strengths);
    if (strengths) {
        memcpy(strengths, factors->strengths, csr->rows * sizeof *strengths);
    }
    dgc_sum sum = {flow, beliefs->k * beliefs->k, SCRATCH_ROWS * beliefs->width * sizeof(float)};
    bool ok = strengths && dgc_team_exchange(ctx, csr->halo, strengths, sizeof *strengths) &&
              dgc_sum_blocks(ctx, csr->blocks, held_out_task(), &(pass){posterior, strengths}, sum);
    dgc_free(strengths);
    return ok;
}
