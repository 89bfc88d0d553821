#include "refine/split.h"

#include <math.h>

/* A row's value beside its label, so that a neighbour costs one cache miss. */
typedef struct member {
    float value;
    uint32_t label;
} member;

/* Of a cluster's values, weighted by the degrees inside it. */
typedef struct moments {
    double sum;
    double squares;
} moments;

typedef struct splitting {
    const dgc_csr *csr;
    const dgc_flow *flow;
    member *members;
    member *next;
    moments *before; /* for each cluster */
    moments *after;
} splitting;

static double mean_of(const splitting *s, size_t c) {
    double volume = 2 * dgc_flow_at(s->flow, c, c);
    return volume > 0 ? s->before[c].sum / volume : 0;
}

/* Averages each row's neighbours in its cluster, less the cluster's mean. The cluster's mean degree
 * is added to the row's, or dangling trees would take the lead. */
static void average_neighbours(const void *job, const dgc_block *block) {
    const splitting s = *(const splitting *)job;
    const dgc_csr csr = *s.csr;
    moments *after = (moments *)block->sums;
    for (size_t u = block->begin; u < block->end; u++) {
        uint32_t c = s.members[u].label;
        double sum = 0;
        double degree = 0;
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_row_end(&csr, u); e++) {
            member neighbour = s.members[csr.neighbours[e]];
            double weight = (neighbour.label == c) * dgc_weight_at(&csr, e);
            sum += weight * neighbour.value;
            degree += weight;
        }
        double volume = 2 * dgc_flow_at(s.flow, c, c);
        double value = s.members[u].value; /* a row with no edge inside stays at random */
        if (degree > 0 && s.before[c].squares > 0) {
            value = (sum - degree * mean_of(&s, c)) / (degree + volume / s.flow->sizes[c]) *
                    sqrt(volume / s.before[c].squares);
        }
        s.next[u] = (member){(float)value, c};
        after[c].sum += degree * value;
        after[c].squares += degree * value * value;
    }
}

static bool iterate(dgc_context *ctx, splitting *s, int passes) {
    dgc_sum sum = {NULL, 2 * s->flow->k, 0};
    for (int pass = 0; pass < passes; pass++) {
        sum.totals = (double *)s->after;
        if (!dgc_keep_going(ctx) ||
            !dgc_team_exchange(ctx, s->csr->halo, s->members, sizeof(member)) ||
            !dgc_sum_blocks(ctx, s->csr->blocks, average_neighbours, s, sum)) {
            return false;
        }
        *s = (splitting){s->csr, s->flow, s->next, s->members, s->after, s->before};
    }
    return true;
}

bool dgc_split_clusters(dgc_context *ctx, const dgc_csr *csr, int passes, dgc_random random,
                        dgc_clustering *clustering) {
    size_t k = clustering->flow.k;
    dgc_label *labels = clustering->labels;
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    splitting s = {.csr = csr, .flow = &clustering->flow};
    s.members = dgc_take(&pool, csr->columns, sizeof *s.members);
    s.next = dgc_take(&pool, csr->columns, sizeof *s.next);
    s.before = dgc_take_zero(&pool, k, sizeof *s.before);
    s.after = dgc_take(&pool, k, sizeof *s.after);
    bool ok = pool.ok;
    if (ok) {
        for (size_t c = 0; c < k; c++) {
            s.before[c].squares = 2 * dgc_flow_at(s.flow, c, c);
        }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            s.members[u] =
                (member){dgc_random_bits(random, csr->first_row + u) & 1 ? 1 : -1, labels[u]};
        }
        ok = iterate(ctx, &s, passes);
    }
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            labels[u] += (dgc_label)(s.members[u].value > mean_of(&s, labels[u]) ? k : 0);
        }
        dgc_flow_set_k(&clustering->flow, 2 * k);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok && dgc_measure_flow(ctx, csr, clustering);
}
