#include "refine/proposals.h"

#include "refine/links.h"
#include "refine/quota.h"

typedef struct move_costs {
    const dgc_csr *csr;
    const dgc_goal *goal;
    const dgc_clustering *clustering;
    const dgc_proposals *proposals;
    const int8_t *orientations;
    double *costs;  /* k by k: of each pair now, and on the diagonal of each cluster's inside */
    double *totals; /* each row of `costs`, added up */
    double value;   /* the custom objective's, now */
    double least_gain;
} move_costs;

typedef struct vertex {
    size_t home;
    double degree;
    double *out;     /* its weight to each cluster */
    double *in;      /* from each; it follows `out` in memory */
    double *leaving; /* the change in the cost of each pair with home, if it left for elsewhere */
    double left;     /* the sum of those, and of the change inside home */
    dgc_flow trial;  /* these two are for the custom objective */
    dgc_flow scratch;
} vertex;

/* The cost of a cluster's pair with another, once the vertex has joined it (1) or left it (-1). */
static inline double pair_after(const move_costs *m, const vertex *v, size_t cluster, double sign,
                                size_t other) {
    const dgc_flow *f = &m->clustering->flow;
    return dgc_pair_cost(m->goal,
                         (dgc_pair){dgc_flow_at(f, cluster, other) + sign * v->out[other],
                                    dgc_flow_at(f, other, cluster) + sign * v->in[other],
                                    f->volumes[cluster] + sign * v->degree, f->volumes[other],
                                    m->orientations[cluster * f->k + other]});
}

static double inside_after(const move_costs *m, const vertex *v, size_t cluster, double sign) {
    const dgc_flow *f = &m->clustering->flow;
    return dgc_inside_cost(
        m->goal, dgc_flow_at(f, cluster, cluster) + sign * (v->out[cluster] + v->in[cluster]),
        f->volumes[cluster] + sign * v->degree);
}

static void cost_of_leaving(const move_costs *m, vertex *v) {
    size_t k = m->clustering->flow.k;
    v->left = 0;
    for (size_t c = 0; c < k; c++) {
        double after = c == v->home ? inside_after(m, v, c, -1) : pair_after(m, v, v->home, -1, c);
        v->leaving[c] = after - m->costs[v->home * k + c];
        v->left += v->leaving[c];
    }
}

static double built_in_change(const move_costs *m, const vertex *v, size_t target) {
    const dgc_flow *f = &m->clustering->flow;
    size_t home = v->home;
    dgc_pair both = {
        dgc_flow_at(f, home, target) - v->out[target] + v->in[home],
        dgc_flow_at(f, target, home) - v->in[target] + v->out[home],
        f->volumes[home] - v->degree,
        f->volumes[target] + v->degree,
        m->orientations[home * f->k + target],
    };
    double after = dgc_pair_cost(m->goal, both) + inside_after(m, v, target, 1);
    for (size_t c = 0; c < f->k; c++) {
        after += c == home || c == target ? 0 : pair_after(m, v, target, 1, c);
    }
    return after - m->totals[target] + v->left - v->leaving[target];
}

static double custom_change(const move_costs *m, vertex *v, size_t target) {
    dgc_flow *f = &v->trial;
    dgc_flow_copy(f, &m->clustering->flow);
    for (size_t c = 0; c < f->k; c++) {
        f->between[target * f->k + c] += v->out[c];
        f->between[c * f->k + target] += v->in[c];
    }
    for (size_t c = 0; c < f->k; c++) {
        f->between[v->home * f->k + c] = fmax(f->between[v->home * f->k + c] - v->out[c], 0);
        f->between[c * f->k + v->home] = fmax(f->between[c * f->k + v->home] - v->in[c], 0);
    }
    f->volumes[v->home] -= v->degree;
    f->volumes[target] += v->degree;
    return dgc_custom_value(m->goal, f, &v->scratch) - m->value;
}

static uint64_t propose(const move_costs *m, size_t u, vertex *v) {
    const dgc_proposals *p = m->proposals;
    bool custom = m->goal->objective == DGC_OBJECTIVE_CUSTOM;
    bool any = p->target == DGC_ANY_TARGET;
    dgc_read_links(m->csr, m->clustering, u, v->out);
    if (!custom) {
        cost_of_leaving(m, v);
    }
    double best = any ? m->least_gain : -INFINITY;
    p->targets[u] = (dgc_label)(any ? v->home : p->target);
    size_t end = any ? m->clustering->flow.k : p->target + 1;
    for (size_t c = any ? 0 : p->target; c < end; c++) {
        double gain = c == v->home ? 0
                      : custom     ? -custom_change(m, v, c)
                                   : -built_in_change(m, v, c);
        if (gain > best) {
            best = gain;
            p->targets[u] = (dgc_label)c;
        }
    }
    double merit = fmin(fmax(best / m->least_gain / v->degree, -1e38), 1e38);
    return p->targets[u] == v->home ? 0 : dgc_merit_key((float)merit, m->csr->first_row + u);
}

static size_t scratch_doubles(const dgc_goal *goal, size_t k) {
    return 3 * k + (goal->objective == DGC_OBJECTIVE_CUSTOM ? 2 * (k * k + 2 * k) : 0);
}

static void propose_for_rows(const void *job, const dgc_block *block) {
    const move_costs *m = job;
    const dgc_proposals *p = m->proposals;
    const dgc_flow *flow = &m->clustering->flow;
    size_t k = flow->k;
    double *room = block->scratch;
    vertex v = {.out = room, .in = room + k, .leaving = room + 2 * k};
    if (m->goal->objective == DGC_OBJECTIVE_CUSTOM) {
        v.trial.between = room + 3 * k;
        v.scratch.between = v.trial.between + k * k + 2 * k;
        dgc_flow_set_k(&v.scratch, k);
    }
    for (size_t u = block->begin; u < block->end; u++) {
        v.home = m->clustering->labels[u];
        v.degree = m->csr->degrees[u];
        bool may_leave = flow->sizes[v.home] > 1 && v.degree <= p->allowances[v.home] &&
                         !(m->goal->pins && m->goal->pins[u] == v.home);
        p->keys[u] = may_leave ? propose(m, u, &v) : 0;
        block->sums[v.home] += p->keys[u] ? v.degree : 0;
    }
}

static void measure_pair_costs(move_costs *m, dgc_flow *scratch) {
    const dgc_flow *f = &m->clustering->flow;
    double scale = 0;
    if (m->goal->objective == DGC_OBJECTIVE_CUSTOM) {
        m->value = dgc_custom_value(m->goal, f, scratch);
        scale = isfinite(m->value) ? fabs(m->value) : 1;
    }
    for (size_t i = 0; m->goal->objective != DGC_OBJECTIVE_CUSTOM && i < f->k; i++) {
        for (size_t j = 0; j < f->k; j++) {
            m->costs[i * f->k + j] = dgc_cell_cost(m->goal, f, m->orientations, i, j);
            m->totals[i] += m->costs[i * f->k + j];
        }
        scale += fabs(m->totals[i]);
    }
    m->least_gain = scale > 0 ? 1e-12 * scale : 1e-12; /* above rounding */
}

static bool find_top_key(dgc_context *ctx, const dgc_csr *csr, dgc_proposals *proposals) {
    uint64_t top = 0;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows)) reduction(max : top)
    for (uint32_t u = 0; u < csr->rows; u++) {
        top = proposals->keys[u] > top ? proposals->keys[u] : top;
    }
    double shared = (double)top;
    bool ok = dgc_team_max(ctx, &shared, 1);
    proposals->top_key = (uint64_t)shared;
    return ok;
}

bool dgc_propose_moves(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                       const dgc_clustering *clustering, dgc_proposals *proposals) {
    size_t k = clustering->flow.k;
    dgc_pool pool = dgc_pool_open(ctx);
    int8_t *orientations = dgc_take(&pool, k * k, sizeof *orientations);
    dgc_flow scratch = dgc_take_flow(&pool, k);
    move_costs m = {csr, goal, clustering, proposals, orientations, .value = 0};
    m.costs = dgc_take(&pool, k * k, sizeof *m.costs);
    m.totals = dgc_take_zero(&pool, k, sizeof *m.totals);
    bool ok = pool.ok && dgc_keep_going(ctx) &&
              dgc_orient_pairs(ctx, goal, &clustering->flow, orientations);
    if (ok) {
        measure_pair_costs(&m, &scratch);
        /* A caller's function need not be safe for threads. */
        int threads = ctx->threads;
        ctx->threads = goal->objective == DGC_OBJECTIVE_CUSTOM ? 1 : threads;
        ok = dgc_sum_blocks(
            ctx, csr->blocks, propose_for_rows, &m,
            (dgc_sum){proposals->volumes, k, scratch_doubles(goal, k) * sizeof(double)});
        ctx->threads = threads;
    }
    dgc_pool_close(&pool);
    return ok && find_top_key(ctx, csr, proposals);
}
