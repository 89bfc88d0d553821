#include "graph/flow.h"

#include <math.h>
#include <string.h>

static size_t cell_count(size_t k) {
    return k * k + 2 * k;
}

void dgc_flow_set_k(dgc_flow *flow, size_t k) {
    flow->k = k;
    flow->sizes = flow->between + k * k;
    flow->volumes = flow->sizes + k;
}

dgc_flow dgc_take_flow(dgc_pool *pool, size_t k) {
    dgc_flow flow = {.between = dgc_take_zero(pool, cell_count(k), sizeof(double))};
    if (flow.between) {
        dgc_flow_set_k(&flow, k);
    }
    return flow;
}

dgc_clustering dgc_take_clustering(dgc_pool *pool, const dgc_csr *csr, size_t k) {
    dgc_label *labels = dgc_take_zero(pool, csr->columns, sizeof *labels);
    return (dgc_clustering){labels, dgc_take_flow(pool, k)};
}

void dgc_flow_copy(dgc_flow *to, const dgc_flow *from) {
    dgc_flow_set_k(to, from->k);
    memcpy(to->between, from->between, cell_count(from->k) * sizeof(double));
}

void dgc_clustering_copy(const dgc_csr *csr, dgc_clustering *to, const dgc_clustering *from) {
    memcpy(to->labels, from->labels, csr->columns * sizeof *to->labels);
    dgc_flow_copy(&to->flow, &from->flow);
}

void dgc_flow_margins(const dgc_flow *flow, double *sent, double *received) {
    size_t k = flow->k;
    memset(received, 0, k * sizeof *received);
    for (size_t i = 0; i < k; i++) {
        const double *row = flow->between + i * k;
        double total = 0;
#pragma omp simd reduction(+ : total)
        for (size_t j = 0; j < k; j++) {
            total += row[j];
            received[j] += row[j];
        }
        sent[i] = total;
    }
}

void dgc_pool_flow(const dgc_flow *flow, const dgc_label *new_label, const dgc_flow *pooled) {
    for (size_t i = 0; i < flow->k; i++) {
        double *row = pooled->between + new_label[i] * pooled->k;
        pooled->sizes[new_label[i]] += flow->sizes[i];
        pooled->volumes[new_label[i]] += flow->volumes[i];
        for (size_t j = 0; j < flow->k; j++) {
            row[new_label[j]] += dgc_flow_at(flow, i, j);
        }
    }
}

/* Reads F in strips of rows, so that each line of the cache that holds their columns is read once.
 */
void dgc_flow_add_up(dgc_flow *flow) {
    const size_t strip = 8;
    size_t k = flow->k;
    memset(flow->volumes, 0, k * sizeof *flow->volumes);
    for (size_t first = 0; first < k; first += strip) {
        for (size_t j = 0; j < k; j++) {
            for (size_t i = first; i < first + strip && i < k; i++) {
                flow->volumes[i] += dgc_flow_at(flow, i, j) + dgc_flow_at(flow, j, i);
            }
        }
    }
}

/* The two directions of a pair add their weights in different orders. Rounding alone must not turn
 * a tie into a meta-edge. */
static void restore_ties(dgc_flow *flow) {
    const double rounding = 1e-13; /* some hundreds of a double's rounding errors */
    for (size_t i = 0; i < flow->k; i++) {
        for (size_t j = 0; j < i; j++) {
            double forward = dgc_flow_at(flow, i, j);
            if (forward > 0 && fabs(forward - dgc_flow_at(flow, j, i)) <= rounding * forward) {
                flow->between[j * flow->k + i] = forward;
            }
        }
    }
}

typedef struct label_pass {
    size_t rows;
    const dgc_label *labels;
    dgc_task *task;
    const void *job;
    double *totals;
} label_pass;

static void sum_clusters(const void *job, const dgc_block *clusters) {
    const label_pass pass = *(const label_pass *)job;
    dgc_block run = {
        .is_first = clusters->is_first, .sums = pass.totals, .scratch = clusters->scratch};
    for (; run.begin < pass.rows; run.begin = run.end + 1) {
        for (run.end = run.begin; run.end < pass.rows && pass.labels[run.end] - clusters->begin <
                                                             clusters->end - clusters->begin;) {
            run.end++;
        }
        if (run.begin < run.end) {
            pass.task(pass.job, &run);
            run.is_first = false;
        }
    }
}

bool dgc_sum_by_label(dgc_context *ctx, dgc_blocks rows, const dgc_label *labels, size_t k,
                      dgc_task *task, const void *job, dgc_sum sum) {
    const size_t most_to_copy = 4096; /* for each block, beside the work in it */
    if (sum.width <= most_to_copy) {
        return dgc_sum_blocks(ctx, rows, task, job, sum);
    }
    memset(sum.totals, 0, sum.width * sizeof *sum.totals);
    dgc_blocks clusters = {.count = rows.count > 1 ? (size_t)ctx->threads : 1, .items = k};
    return dgc_for_blocks_with_scratch(ctx, clusters, sum_clusters,
                                       &(label_pass){rows.items, labels, task, job, sum.totals},
                                       sum.scratch_bytes) &&
           dgc_team_sum(ctx, sum.totals, sum.width);
}

typedef struct flow_pass {
    const dgc_csr *csr;
    const dgc_label *labels;
    size_t k;
} flow_pass;

static void add_flow(const void *job, const dgc_block *block) {
    enum {
        ROWS_AHEAD = 4,
        TARGETS_AHEAD = 12 /* a fixed count, since a loop over the true one would be mispredicted */
    };
    const flow_pass *pass = job;
    const dgc_csr csr = *pass->csr;
    const dgc_label *labels = pass->labels;
    bool far = dgc_values_are_far(&csr, sizeof *labels);
    double *sizes = block->sums + pass->k * pass->k;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_prefetch_rows(&csr, u);
        if (far && u + ROWS_AHEAD < csr.rows) {
            const uint32_t *later = csr.neighbours + dgc_out_begin(&csr, u + ROWS_AHEAD);
            for (size_t i = 0; i < TARGETS_AHEAD; i++) {
                __builtin_prefetch(&labels[later[i]]);
            }
        }
        double *row = block->sums + labels[u] * pass->k;
        for (uint64_t e = dgc_out_begin(&csr, u); e < dgc_in_begin(&csr, u); e++) {
            row[labels[csr.neighbours[e]]] += dgc_weight_at(&csr, e);
        }
        sizes[labels[u]] += 1;
    }
}

bool dgc_measure_flow(dgc_context *ctx, const dgc_csr *csr, dgc_clustering *clustering) {
    dgc_flow *flow = &clustering->flow;
    flow_pass pass = {csr, clustering->labels, flow->k};
    dgc_sum sum = {flow->between, flow->k * flow->k + flow->k, 0};
    double began = dgc_phase_begin(ctx);
    bool ok = dgc_team_exchange(ctx, csr->halo, clustering->labels, sizeof(dgc_label)) &&
              dgc_sum_by_label(ctx, csr->blocks, clustering->labels, flow->k, add_flow, &pass, sum);
    if (ok) {
        restore_ties(flow);
        dgc_flow_add_up(flow);
    }
    dgc_phase_end(ctx, DGC_PHASE_SCORE, began);
    return ok;
}

void dgc_label_at_random(const dgc_context *ctx, const dgc_csr *csr, dgc_random random, uint32_t k,
                         dgc_label *labels) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
    for (uint32_t u = 0; u < csr->rows; u++) {
        labels[u] = (dgc_label)dgc_random_below(random, csr->first_row + u, k);
    }
    /* Gives each cluster one of k evenly spaced rows, so that none is empty. */
    uint64_t rows = csr->total_rows;
    uint64_t offset = dgc_random_below(random, rows, csr->total_rows);
    for (uint32_t c = 0; c < k; c++) {
        uint64_t seed_row = (offset + c * rows / k) % rows;
        if (dgc_owns_row(csr, seed_row)) {
            labels[seed_row - csr->first_row] = (dgc_label)c;
        }
    }
}

bool dgc_cluster_at_random(dgc_context *ctx, const dgc_csr *csr, dgc_random random,
                           dgc_clustering *clustering) {
    dgc_label_at_random(ctx, csr, random, (uint32_t)clustering->flow.k, clustering->labels);
    return dgc_measure_flow(ctx, csr, clustering);
}

bool dgc_relabel(dgc_context *ctx, const dgc_csr *csr, const dgc_label *new_label, size_t k,
                 dgc_clustering *clustering) {
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_flow merged = dgc_take_flow(&pool, k);
    if (merged.between) {
        dgc_pool_flow(&clustering->flow, new_label, &merged);
        dgc_flow_copy(&clustering->flow, &merged);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->columns))
        for (uint32_t u = 0; u < csr->columns; u++) {
            clustering->labels[u] = new_label[clustering->labels[u]];
        }
    }
    dgc_pool_close(&pool);
    return pool.ok;
}
