#include "model/factors.h"

#include <math.h>

typedef struct builder {
    dgc_factors *factors;
    uint32_t *neighbours; /* NULL if the CSR's own will do */
    double scale;
} builder;

/* The CSR's lists are in the order of the rows over all ranks, in which the ghosts of lower ranks
 * come before this rank's rows. */
static inline uint32_t order_of(const dgc_csr *csr, uint32_t column) {
    return column < csr->rows                         ? column + csr->earlier_ghosts
           : column < csr->rows + csr->earlier_ghosts ? column - csr->rows
                                                      : column;
}

static uint64_t count_pairs(const dgc_csr *csr, size_t u) {
    uint64_t out = dgc_out_begin(csr, u);
    uint64_t in = dgc_in_begin(csr, u);
    uint64_t pairs = 0;
    for (const uint64_t out_end = in, in_end = dgc_row_end(csr, u); out < out_end && in < in_end;) {
        uint32_t target = csr->neighbours[out];
        uint32_t source = csr->neighbours[in];
        if (csr->earlier_ghosts > 0) {
            target = order_of(csr, target);
            source = order_of(csr, source);
        }
        pairs += target == source;
        out += target <= source;
        in += source <= target;
    }
    return pairs;
}

/* Leaves each row's count of two-way pairs in its first offset. Sums those counts, and out-degree
 * times in-degree. */
static void count_block(const void *job, const dgc_block *block) {
    const dgc_factors *factors = job;
    const dgc_csr csr = *factors->csr;
    for (size_t u = block->begin; u < block->end; u++) {
        uint64_t pairs = factors->offsets[DGC_FACTOR_KINDS * u] = count_pairs(&csr, u);
        block->sums[0] += (double)pairs;
        block->sums[1] += (double)(dgc_in_begin(&csr, u) - dgc_out_begin(&csr, u)) *
                          (double)(dgc_row_end(&csr, u) - dgc_in_begin(&csr, u));
    }
}

static void lay_out(const dgc_csr *csr, uint64_t *offsets) {
    uint64_t start = 0;
    for (size_t u = 0; u < csr->rows; u++, offsets += DGC_FACTOR_KINDS) {
        uint64_t pairs = offsets[0];
        offsets[DGC_OUT] = start;
        offsets[DGC_IN] = start += dgc_in_begin(csr, u) - dgc_out_begin(csr, u) - pairs;
        offsets[DGC_TWO_WAY] = start += dgc_row_end(csr, u) - dgc_in_begin(csr, u) - pairs;
        start += pairs;
    }
    offsets[0] = start;
}

static float weight_of(const builder *b, uint64_t entry, float discount) {
    const double lightest = 1e-6; /* so that no row's strength is zero */
    double weight = b->scale * b->factors->csr->weights[entry];
    return discount * (float)(weight < lightest              ? lightest
                              : weight > DGC_HEAVIEST_FACTOR ? DGC_HEAVIEST_FACTOR
                                                             : weight);
}

static void sort_by_kind(const builder *b, size_t u) {
    const dgc_factors *factors = b->factors;
    const dgc_csr *csr = factors->csr;
    const uint64_t *offsets = dgc_factor_offsets(factors, u);
    uint64_t next[DGC_FACTOR_KINDS] = {offsets[DGC_OUT], offsets[DGC_IN], offsets[DGC_TWO_WAY]};
    uint64_t out = dgc_out_begin(csr, u);
    uint64_t in = dgc_in_begin(csr, u);
    for (const uint64_t out_end = in, in_end = dgc_row_end(csr, u); out < out_end || in < in_end;) {
        uint32_t target = out < out_end ? order_of(csr, csr->neighbours[out]) : UINT32_MAX;
        uint32_t source = in < in_end ? order_of(csr, csr->neighbours[in]) : UINT32_MAX;
        bool sends = target <= source;
        bool receives = source <= target;
        uint64_t entry = next[receives + (sends && receives)]++;
        if (b->neighbours) {
            b->neighbours[entry] = csr->neighbours[sends ? out : in];
        }
        if (factors->weights) {
            float discount = sends && receives ? factors->two_way_weight : 1;
            factors->weights[entry] = (dgc_strength){sends ? weight_of(b, out, discount) : 0,
                                                     receives ? weight_of(b, in, discount) : 0};
        }
        out += sends;
        in += receives;
    }
}

static dgc_strength strength_of(const dgc_factors *factors, size_t u) {
    const uint64_t *offsets = dgc_factor_offsets(factors, u);
    if (!factors->weights) {
        float pairs = factors->two_way_weight * (float)(offsets[3] - offsets[2]);
        return (dgc_strength){(float)(offsets[1] - offsets[0]) + pairs,
                              (float)(offsets[2] - offsets[1]) + pairs};
    }
    double out = 0;
    double in = 0;
    for (uint64_t e = offsets[0]; e < offsets[DGC_FACTOR_KINDS]; e++) {
        out += factors->weights[e].out;
        in += factors->weights[e].in;
    }
    return (dgc_strength){(float)out, (float)in};
}

static void fill_block(const void *job, const dgc_block *block) {
    const builder *b = job;
    for (size_t u = block->begin; u < block->end; u++) {
        if (b->neighbours || b->factors->weights) {
            sort_by_kind(b, u);
        }
        b->factors->strengths[u] = strength_of(b->factors, u);
        block->sums[0] += b->factors->strengths[u].out;
    }
}

/* An edge that only answers another is no new evidence. The degrees alone would make some pairs by
 * chance, and those are two independent edges. */
static float weigh_pairs(double two_way_edges, double out_times_in, double edges) {
    double by_chance = pow(out_times_in / edges, 2);
    double answered = two_way_edges > by_chance ? 1 - by_chance / two_way_edges : 0;
    return (float)(1 / (1 + answered));
}

static bool find_strongest(dgc_context *ctx, dgc_factors *factors) {
    float strongest = 0;
    for (size_t u = 0; u < factors->csr->rows; u++) {
        float both = factors->strengths[u].out + factors->strengths[u].in;
        strongest = both > strongest ? both : strongest;
    }
    factors->strongest = strongest;
    return dgc_team_max(ctx, &factors->strongest, 1);
}

bool dgc_make_factors(dgc_pool *pool, const dgc_csr *csr, double dispersion, dgc_factors *factors) {
    dgc_context *ctx = pool->ctx;
    double edges = (double)csr->total_edges;
    double sums[2] = {0};
    *factors = (dgc_factors){csr, .neighbours = csr->neighbours};
    factors->offsets = dgc_take(pool, DGC_FACTOR_KINDS * (size_t)csr->rows + 1, sizeof(uint64_t));
    factors->strengths = dgc_take(pool, csr->rows, sizeof *factors->strengths);
    if (!pool->ok ||
        !dgc_sum_blocks(ctx, csr->blocks, count_block, factors, (dgc_sum){sums, 2, 0})) {
        return false;
    }
    lay_out(csr, factors->offsets);
    factors->two_way_share = sums[0] / edges;
    factors->two_way_weight = weigh_pairs(sums[0], sums[1], edges);

    uint64_t entries = *dgc_factor_offsets(factors, csr->rows);
    builder b = {factors, .scale = edges / csr->total_weight / dispersion};
    if (entries < dgc_entry_count(csr)) {
        factors->neighbours = b.neighbours =
            dgc_take_zero(pool, entries + DGC_CSR_PADDING, sizeof *b.neighbours);
    }
    if (csr->weights) {
        factors->weights = dgc_take(pool, entries, sizeof *factors->weights);
    }
    return pool->ok &&
           dgc_sum_blocks(ctx, csr->blocks, fill_block, &b, (dgc_sum){&factors->total, 1, 0}) &&
           find_strongest(ctx, factors);
}

typedef struct flow_pass {
    const dgc_factors *factors;
    const dgc_label *labels;
    size_t k;
} flow_pass;

static void add_flow(const void *job, const dgc_block *block) {
    const flow_pass pass = *(const flow_pass *)job;
    const dgc_factors factors = *pass.factors;
    for (size_t u = block->begin; u < block->end; u++) {
        const uint64_t *offsets = dgc_factor_offsets(&factors, u);
        double *row = block->sums + pass.labels[u] * pass.k;
        for (dgc_factor_kind kind = DGC_OUT; kind < DGC_FACTOR_KINDS; kind += DGC_TWO_WAY) {
            for (uint64_t e = offsets[kind]; e < offsets[kind + 1]; e++) {
                row[pass.labels[factors.neighbours[e]]] += dgc_factor_weight(&factors, kind, e).out;
            }
        }
        block->sums[pass.k * pass.k + pass.labels[u]] += 1;
    }
}

bool dgc_measure_factor_flow(dgc_context *ctx, const dgc_factors *factors, const dgc_label *labels,
                             dgc_flow *flow) {
    size_t k = flow->k;
    bool ok =
        dgc_sum_by_label(ctx, factors->csr->blocks, labels, k, add_flow,
                         &(flow_pass){factors, labels, k}, (dgc_sum){flow->between, k * k + k, 0});
    if (ok) {
        dgc_flow_add_up(flow);
    }
    return ok;
}
