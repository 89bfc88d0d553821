#include "refine/mean_field.h"

#include "model/fit.h"
#include "refine/merge.h"
#include "refine/sweep.h"

#include <string.h>

typedef struct model {
    dgc_sweep sweep;
    dgc_sweep_kernel *kernel;
    uint8_t *beliefs;
    dgc_flow flow; /* expected under the beliefs */
    dgc_meta_shape shape;
    int8_t *orientations;
    double *log_rates;
    float *tables;  /* by_target, by_source, expected and priors */
    double *totals; /* of a sweep: F, the sizes, and the change */
} model;

static bool open_model(dgc_pool *pool, const dgc_csr *csr, const dgc_meta *family,
                       dgc_clustering *clustering, model *m) {
    size_t k = clustering->flow.k;
    size_t width = dgc_belief_width(k);
    *m = (model){.kernel = dgc_best_sweep_kernel(), .shape = family ? family->shape : DGC_META_ANY};
    m->beliefs = dgc_take_zero(pool, csr->columns + (size_t)1, width);
    uint8_t *next = dgc_take(pool, csr->columns + (size_t)1, width);
    m->flow = dgc_take_flow(pool, k);
    m->orientations = dgc_take(pool, k * k, sizeof *m->orientations);
    m->log_rates = dgc_take(pool, k * k, sizeof *m->log_rates);
    m->tables = dgc_take_zero(pool, (2 * k + 2) * width, sizeof *m->tables);
    m->totals = dgc_take(pool, k * k + k + 1, sizeof *m->totals);
    if (!pool->ok) {
        return false;
    }
    m->sweep = (dgc_sweep){csr,
                           k,
                           width,
                           m->tables,
                           m->tables + k * width,
                           m->tables + 2 * k * width,
                           m->tables + (2 * k + 1) * width,
                           m->beliefs,
                           next,
                           clustering->labels};
    dgc_flow_copy(&m->flow, &clustering->flow);
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, csr->columns))
    for (size_t u = 0; u < csr->columns; u++) {
        m->beliefs[u * width + clustering->labels[u]] = DGC_CERTAIN;
    }
    return m->shape == DGC_META_ANY ||
           dgc_orient_pairs(pool->ctx, &(dgc_goal){.meta = *family}, &m->flow, m->orientations);
}

/* Rates are taken relative to that of a graph with no clusters. It changes no probability, and
 * keeps a hub's scores small enough for single precision. */
static void fill_tables(model *m) {
    const dgc_flow *flow = &m->flow;
    size_t k = flow->k;
    size_t width = m->sweep.width;
    double scale = dgc_weight_scale(m->sweep.csr);
    double typical = -log(4 * (double)m->sweep.csr->total_edges);
    float *by_target = m->tables;
    float *by_source = by_target + k * width;
    float *expected = by_source + k * width;
    float *priors = expected + width;
    dgc_fit_rates(flow, scale, m->shape, m->orientations, m->log_rates);
    for (size_t i = 0; i < width; i++) {
        bool alive = i < k && scale * flow->volumes[i] > 1e-6;
        priors[i] = alive ? (float)log(flow->sizes[i] + 1) : -1e30F;
        for (size_t j = 0; alive && j < k; j++) {
            double out = m->log_rates[i * k + j];
            double in = m->log_rates[j * k + i];
            by_target[j * width + i] = (float)(scale / DGC_CERTAIN * (out - typical));
            by_source[j * width + i] = (float)(scale / DGC_CERTAIN * (in - typical));
        }
        expected[i] =
            alive ? (float)(scale * (dgc_expected_weight(flow, scale, m->log_rates, i) - 1)) : 0;
    }
}

static void sweep_block(const void *job, const dgc_block *block) {
    const model *m = job;
    size_t k = m->sweep.k;
    size_t width = m->sweep.width;
    dgc_sweep_sums sums = dgc_start_sweep_sums(block->scratch, width);
    m->kernel(&m->sweep, block->begin, block->end, &sums);
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            block->sums[i * k + j] = sums.flow[i * width + j] / (DGC_CERTAIN * DGC_CERTAIN);
        }
        block->sums[k * k + i] = sums.sizes[i] / DGC_CERTAIN;
    }
    block->sums[k * k + k] = (double)sums.change / (2 * DGC_CERTAIN);
}

/* The same pass gives the flow of the beliefs that it started from, so the rates lag by a sweep. */
static bool sweep_once(dgc_context *ctx, model *m, double *moved) {
    const dgc_csr *csr = m->sweep.csr;
    size_t k = m->sweep.k;
    size_t cells = k * k + k;
    fill_tables(m);
    dgc_sum sum = {m->totals, cells + 1, dgc_sweep_room(m->sweep.width)};
    if (!dgc_keep_going(ctx) || !dgc_sum_blocks(ctx, csr->blocks, sweep_block, m, sum)) {
        return false;
    }
    memcpy(m->flow.between, m->totals, cells * sizeof *m->totals);
    dgc_flow_add_up(&m->flow);
    *moved = m->totals[cells] / csr->total_rows;
    uint8_t *updated = m->sweep.next;
    m->sweep.next = m->beliefs;
    m->sweep.beliefs = m->beliefs = updated;
    return dgc_team_exchange(ctx, csr->halo, m->beliefs, m->sweep.width);
}

/* How the last sweeps went, the latest first. */
typedef struct trend {
    double moved[3];
    double fit[3]; /* in nats an edge */
} trend;

/* On real graphs some vertices flip back and forth for ever, while the fit stays where it is. */
static bool is_circling(trend *t, const model *m, double moved) {
    const dgc_csr *csr = m->sweep.csr;
    double fit = dgc_fit(&m->flow, dgc_weight_scale(csr)) / (double)csr->total_edges;
    *t = (trend){{moved, t->moved[0], t->moved[1]}, {fit, t->fit[0], t->fit[1]}};
    return moved > 0.9 * t->moved[2] && fabs(fit - t->fit[2]) < 2e-4;
}

/* They are plain if each loses far less than one merge more would. */
static bool judge_merges(dgc_context *ctx, const dgc_flow *flow, size_t k, bool *are_plain) {
    size_t count = flow->k - k;
    dgc_merge *merges = dgc_alloc(ctx, count + 1, sizeof *merges);
    bool ok = merges && dgc_plan_merges(ctx, flow, count + 1, merges);
    *are_plain = ok;
    for (size_t i = 0; ok && i < count; i++) {
        *are_plain &= 8 * merges[i].loss < merges[count].loss;
    }
    dgc_free(merges);
    return ok;
}

bool dgc_refine_blocks(dgc_context *ctx, const dgc_csr *csr, const dgc_refinement *how,
                       dgc_clustering *clustering) {
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    model m;
    trend recent = {.moved = {INFINITY, INFINITY}};
    bool ok = open_model(&pool, csr, how->family, clustering, &m);
    for (int sweeps = 0; ok && sweeps < how->most_sweeps; sweeps++) {
        double moved = 0;
        bool are_plain = false;
        ok = sweep_once(ctx, &m, &moved) && (how->merge_to == 0 || sweeps == 0 ||
                                             judge_merges(ctx, &m.flow, how->merge_to, &are_plain));
        if (are_plain || moved < how->converged || is_circling(&recent, &m, moved)) {
            break;
        }
    }
    if (ok && how->merge_to > 0) {
        dgc_flow_copy(&clustering->flow, &m.flow);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok && (how->merge_to > 0
                      ? dgc_team_exchange(ctx, csr->halo, clustering->labels, sizeof(dgc_label))
                      : dgc_measure_flow(ctx, csr, clustering));
}
