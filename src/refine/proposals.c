#include "refine/proposals.h"

#include "model/partners.h"
#include "refine/links.h"
#include "refine/quota.h"

enum {
    ALL_TARGETS_UP_TO = 16,
    NOMINEES = 3,
    VOTING_DEPTH = 6
};

typedef struct move_costs {
    const dgc_csr *csr;
    const dgc_goal *goal;
    const dgc_clustering *clustering;
    const dgc_proposals *proposals;
    const int8_t *orientations;
    const dgc_partner_list *partners; /* NULL if every target is weighed */
    double *totals;                   /* for each cluster, the cost of its pairs with the others */
    double *slopes;                   /* of that, by the log of its volume */
    double value;                     /* the custom objective's, now */
    double least_gain;
} move_costs;

typedef struct vertex {
    size_t home;
    double degree;
    dgc_links links;
    const double *out; /* its weight to each cluster */
    const double *in;  /* from each */
    double leaving;    /* the change in cost if it left for nowhere */
    dgc_ballot ballot;
    dgc_flow trial; /* these two are for the custom objective */
    dgc_flow scratch;
} vertex;

static inline dgc_pair pair_of(const move_costs *m, size_t cluster, size_t other) {
    const dgc_flow *f = &m->clustering->flow;
    return (dgc_pair){dgc_flow_at(f, cluster, other), dgc_flow_at(f, other, cluster),
                      f->volumes[cluster], f->volumes[other],
                      m->orientations[cluster * f->k + other]};
}

/* The cost of a cluster's pair with another, once the vertex has joined it (1) or left it (-1). */
static inline double pair_after(const move_costs *m, const vertex *v, size_t cluster, double sign,
                                size_t other) {
    dgc_pair pair = pair_of(m, cluster, other);
    pair.forward += sign * v->out[other];
    pair.backward += sign * v->in[other];
    pair.from_volume += sign * v->degree;
    return dgc_pair_cost(m->goal, pair);
}

/* The change in all of a cluster's costs if the vertex joins it or leaves it. */
static double change_at(const move_costs *m, const vertex *v, size_t cluster, double sign) {
    const dgc_flow *f = &m->clustering->flow;
    double inside = dgc_flow_at(f, cluster, cluster);
    double volume = f->volumes[cluster];
    double change = dgc_inside_cost(m->goal, inside + sign * (v->out[cluster] + v->in[cluster]),
                                    volume + sign * v->degree) -
                    dgc_inside_cost(m->goal, inside, volume);
    if (!m->partners) {
        for (size_t c = 0; c < f->k; c++) {
            change += c == cluster ? 0 : pair_after(m, v, cluster, sign, c);
        }
        return change - m->totals[cluster];
    }
    for (size_t i = 0; i < v->links.count; i++) {
        size_t c = v->links.met[i];
        dgc_pair resized = pair_of(m, cluster, c);
        resized.from_volume += sign * v->degree;
        change +=
            c == cluster ? 0 : pair_after(m, v, cluster, sign, c) - dgc_pair_cost(m->goal, resized);
    }
    return change + (volume > 0 ? m->slopes[cluster] * log1p(sign * v->degree / volume) : 0);
}

/* The pair of home and target is changed from both of its ends. */
static double built_in_change(const move_costs *m, const vertex *v, size_t target) {
    size_t home = v->home;
    dgc_pair now = pair_of(m, home, target);
    dgc_pair both = {now.forward - v->out[target] + v->in[home],
                     now.backward - v->in[target] + v->out[home], now.from_volume - v->degree,
                     now.to_volume + v->degree, now.orientation};
    return v->leaving + change_at(m, v, target, 1) + dgc_pair_cost(m->goal, both) +
           dgc_pair_cost(m->goal, now) - pair_after(m, v, home, -1, target) -
           pair_after(m, v, target, 1, home);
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

static size_t list_targets(const move_costs *m, size_t u, vertex *v, dgc_label *targets) {
    const dgc_proposals *p = m->proposals;
    size_t k = v->links.k;
    if (p->needy_count > 0) {
        targets[0] = p->needy[dgc_random_below(dgc_random_seeded(p->needy_count),
                                               m->csr->first_row + u, (uint32_t)p->needy_count)];
        return 1;
    }
    if (!m->partners) {
        for (size_t c = 0; c < k; c++) {
            targets[c] = (dgc_label)c;
        }
        return k;
    }
    for (size_t i = 0; i < 2 * v->links.count; i++) {
        size_t place = i % 2 * k + v->links.met[i / 2];
        if (v->links.weights[place] > 0) {
            dgc_cast_votes(&v->ballot, &m->partners[place], VOTING_DEPTH,
                           (float)(v->links.weights[place] / v->degree));
        }
    }
    dgc_bar_from_ballot(&v->ballot, v->home);
    return dgc_elect(&v->ballot, NOMINEES, 0, targets);
}

static uint64_t propose(const move_costs *m, size_t u, vertex *v) {
    const dgc_proposals *p = m->proposals;
    bool custom = m->goal->objective == DGC_OBJECTIVE_CUSTOM;
    dgc_read_links(m->csr, m->clustering->labels, u, &v->links);
    v->leaving = custom ? 0 : change_at(m, v, v->home, -1);
    dgc_label targets[ALL_TARGETS_UP_TO];
    double best = p->needy_count > 0 ? -INFINITY : m->least_gain;
    p->targets[u] = (dgc_label)v->home;
    for (size_t i = 0, count = list_targets(m, u, v, targets); i < count; i++) {
        double gain = targets[i] == v->home ? -INFINITY
                      : custom              ? fmax(-custom_change(m, v, targets[i]), -DBL_MAX)
                                            : -built_in_change(m, v, targets[i]);
        if (gain > best) {
            best = gain;
            p->targets[u] = targets[i];
        }
    }
    dgc_forget_links(&v->links);
    double merit = fmin(fmax(best / m->least_gain / v->degree, -1e38), 1e38);
    return p->targets[u] == v->home ? 0 : dgc_merit_key((float)merit, m->csr->first_row + u);
}

static size_t custom_bytes(const dgc_goal *goal, size_t k) {
    return goal->objective == DGC_OBJECTIVE_CUSTOM ? 2 * (k * k + 2 * k) * sizeof(double) : 0;
}

static void propose_for_rows(const void *job, const dgc_block *block) {
    const move_costs *m = job;
    const dgc_proposals *p = m->proposals;
    const dgc_flow *flow = &m->clustering->flow;
    size_t k = flow->k;
    char *room = (char *)block->scratch + dgc_links_bytes(k);
    vertex v = {.links = dgc_open_links(block, k),
                .ballot = dgc_open_ballot(room + custom_bytes(m->goal, k), k, block->is_first)};
    v.out = v.links.weights;
    v.in = v.out + k;
    if (m->goal->objective == DGC_OBJECTIVE_CUSTOM) {
        v.trial.between = (double *)room;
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

static void add_up_pairs(const void *job, const dgc_block *block) {
    const double step = 1e-3;
    const move_costs *m = job;
    for (size_t i = block->begin; i < block->end; i++) {
        for (size_t j = 0; j < m->clustering->flow.k; j++) {
            dgc_pair pair = pair_of(m, i, j);
            double cost = i == j ? 0 : dgc_pair_cost(m->goal, pair);
            pair.from_volume *= 1 + step;
            m->totals[i] += cost;
            m->slopes[i] += cost != 0 ? (dgc_pair_cost(m->goal, pair) - cost) / step : 0;
        }
    }
}

static void measure_costs(dgc_pool *pool, move_costs *m) {
    const dgc_flow *f = &m->clustering->flow;
    double scale = 0;
    if (m->goal->objective == DGC_OBJECTIVE_CUSTOM) {
        dgc_flow scratch = dgc_take_flow(pool, f->k);
        m->value = pool->ok ? dgc_custom_value(m->goal, f, &scratch) : 0;
        scale = isfinite(m->value) ? fabs(m->value) : 1;
    } else {
        dgc_for_blocks(pool->ctx, dgc_even_blocks(f->k, f->k), add_up_pairs, m);
        for (size_t c = 0; c < f->k; c++) {
            scale += fabs(m->totals[c] + dgc_cell_cost(m->goal, f, m->orientations, c, c));
        }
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
    dgc_partner_list *partners =
        k > ALL_TARGETS_UP_TO ? dgc_take(&pool, 2 * k, sizeof *partners) : NULL;
    move_costs m = {csr, goal, clustering, proposals, orientations, partners, .value = 0};
    m.totals = dgc_take_zero(&pool, k, sizeof *m.totals);
    m.slopes = dgc_take_zero(&pool, k, sizeof *m.slopes);
    bool ok = pool.ok && dgc_keep_going(ctx) &&
              dgc_orient_pairs(ctx, goal, &clustering->flow, orientations) &&
              (!partners || dgc_list_partners(ctx, &clustering->flow, partners));
    if (ok) {
        measure_costs(&pool, &m);
        /* A caller's function need not be safe for threads. */
        int threads = ctx->threads;
        ctx->threads = goal->objective == DGC_OBJECTIVE_CUSTOM ? 1 : threads;
        size_t scratch = dgc_links_bytes(k) + custom_bytes(goal, k) + dgc_ballot_bytes(k);
        ok = pool.ok && dgc_sum_blocks(ctx, csr->blocks, propose_for_rows, &m,
                                       (dgc_sum){proposals->volumes, k, scratch});
        ctx->threads = threads;
    }
    dgc_pool_close(&pool);
    return ok && find_top_key(ctx, csr, proposals);
}
