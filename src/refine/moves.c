#include "refine/moves.h"

#include "refine/proposals.h"
#include "refine/quota.h"

enum {
    MOST_ROUNDS = 500, /* only a guard: the gains end the rounds */
    MOST_SLOW_ROUNDS = 3,
    /* Filling each cluster from all the rows does least harm, but takes a pass for each. That is
     * for so few clusters, or so few clusters times edges. */
    FEW_CLUSTERS = 16,
    LITTLE_WORK = 1 << 21
};

typedef struct mover {
    dgc_context *ctx;
    const dgc_csr *csr;
    const dgc_goal *goal;
    dgc_clustering *clustering;
    dgc_cost *cost;
    dgc_clustering trial;
    dgc_proposals proposals;
    double *allowances;
    double *quotas;
    uint64_t *cutoffs;
    dgc_label *needy;
    double moved; /* the vertices in the last batch */
} mover;

static bool open_mover(dgc_pool *pool, mover *m) {
    size_t k = m->clustering->flow.k;
    m->trial = dgc_take_clustering(pool, m->csr, k);
    m->proposals.allowances = m->allowances = dgc_take(pool, k, sizeof *m->allowances);
    m->proposals.targets = dgc_take(pool, m->csr->rows, sizeof *m->proposals.targets);
    m->proposals.keys = dgc_take(pool, m->csr->rows, sizeof *m->proposals.keys);
    m->proposals.volumes = dgc_take(pool, k, sizeof *m->proposals.volumes);
    m->quotas = dgc_take(pool, k, sizeof *m->quotas);
    m->cutoffs = dgc_take(pool, k, sizeof *m->cutoffs);
    m->proposals.needy = m->needy = dgc_take(pool, k, sizeof *m->needy);
    return pool->ok;
}

/* Makes the trial clustering: the rows whose keys reach their group's cutoff are moved. Without
 * `groups` all rows are in the first. */
static bool move_batch(mover *m, const dgc_label *groups) {
    const dgc_label *labels = m->clustering->labels;
    size_t moved = 0;
#pragma omp parallel for num_threads(dgc_threads_for(m->ctx, m->csr->rows)) reduction(+ : moved)
    for (uint32_t u = 0; u < m->csr->rows; u++) {
        uint64_t key = m->proposals.keys[u];
        bool moves = key != 0 && key >= m->cutoffs[groups ? groups[u] : 0];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only `groups` may be NULL
        m->trial.labels[u] = moves ? m->proposals.targets[u] : labels[u];
        moved += moves;
    }
    m->moved = (double)moved;
    return dgc_team_sum(m->ctx, &m->moved, 1);
}

/* Tries the best proposals within the quotas or, if none fits, the very best alone. */
static bool try_batch(mover *m, const dgc_label *groups, bool *accepted) {
    dgc_quotas quotas = {m->proposals.keys, groups, groups ? m->clustering->flow.k : 1, m->quotas};
    if (!dgc_find_cutoffs(m->ctx, m->csr, &quotas, m->cutoffs) || !move_batch(m, groups)) {
        return false;
    }
    m->cutoffs[0] = m->proposals.top_key;
    dgc_cost cost;
    if ((m->moved == 0 && !move_batch(m, NULL)) || !dgc_measure_flow(m->ctx, m->csr, &m->trial) ||
        !dgc_measure_cost(m->ctx, m->goal, &m->trial.flow, &cost)) {
        return false;
    }
    *accepted = dgc_costs_less(cost, *m->cost);
    if (*accepted) {
        dgc_clustering_copy(m->csr, m->clustering, &m->trial);
        *m->cost = cost;
    }
    return true;
}

/* Shrinks the quotas until a batch is accepted, or a lone move has failed. */
static bool find_batch(mover *m, const dgc_label *groups, double *share, bool *accepted) {
    *accepted = false;
    m->moved = INFINITY;
    while (m->proposals.top_key != 0 && !*accepted && m->moved > 1) {
        if (!dgc_keep_going(m->ctx) || !try_batch(m, groups, accepted)) {
            return false;
        }
        for (size_t c = 0; c < m->clustering->flow.k; c++) {
            m->quotas[c] /= 2;
        }
        *share = *accepted ? fmin(2 * *share, 1) : *share / 2;
    }
    return true;
}

static void allow_the_surplus(mover *m) {
    const dgc_flow *flow = &m->clustering->flow;
    double least = dgc_least_volume(m->goal, flow);
    for (size_t c = 0; c < flow->k; c++) {
        m->allowances[c] = flow->volumes[c] - least;
    }
}

/* Moves one batch of vertices into a cluster that is below the minimum volume. An empty one first
 * gets a single vertex, from any cluster. */
static bool fill(mover *m, size_t small, bool *filled) {
    const dgc_flow *flow = &m->clustering->flow;
    bool empty = flow->sizes[small] == 0;
    allow_the_surplus(m);
    double lack = -m->allowances[small];
    double most = 0;
    for (size_t c = 0; c < flow->k; c++) {
        most = fmax(most, m->allowances[c]);
    }
    /* One quota serves all sources, so only those that could bear all of it take part. */
    double wanted = fmin(lack, most);
    for (size_t c = 0; c < flow->k; c++) {
        m->allowances[c] = empty ? INFINITY : m->allowances[c] >= wanted ? m->allowances[c] : 0;
    }
    m->quotas[0] = empty ? 0 : wanted;
    m->needy[0] = (dgc_label)small;
    m->proposals.needy_count = 1;
    double share = 1;
    return dgc_propose_moves(m->ctx, m->csr, m->goal, m->clustering, &m->proposals) &&
           find_batch(m, NULL, &share, filled);
}

/* Each needy cluster takes the best of its own part of the rows, all in one pass. It may take
 * `slack` more than it lacks, since a vertex cannot be cut to fit. */
static bool fill_together(mover *m, double slack, bool *filled) {
    const dgc_flow *flow = &m->clustering->flow;
    allow_the_surplus(m);
    m->proposals.needy_count = 0;
    for (size_t c = 0; c < flow->k; c++) {
        m->quotas[c] = slack - m->allowances[c] * 16 / 15; /* see dgc_find_cutoffs */
        if (flow->sizes[c] == 0 || m->allowances[c] < 0) {
            m->needy[m->proposals.needy_count++] = (dgc_label)c;
        }
    }
    double share = 1;
    *filled = false;
    return m->proposals.needy_count == 0 ||
           (dgc_propose_moves(m->ctx, m->csr, m->goal, m->clustering, &m->proposals) &&
            find_batch(m, m->proposals.targets, &share, filled));
}

static bool fill_all(mover *m) {
    const dgc_flow *flow = &m->clustering->flow;
    double least = dgc_least_volume(m->goal, flow);
    double mean_degree = m->goal->volume / m->csr->total_rows;
    bool ok = true;
    bool goes_on = flow->k > FEW_CLUSTERS && flow->k * m->csr->total_edges > LITTLE_WORK;
    for (int round = 1; ok && goes_on && round < MOST_ROUNDS; round++) {
        ok = fill_together(m, round * mean_degree, &goes_on);
    }
    /* An empty cluster may take its first vertex from one that was just filled, hence two turns. */
    for (size_t turn = 0; ok && turn < 2 * flow->k; turn++) {
        size_t c = turn % flow->k;
        bool filled = true;
        for (int round = 0; ok && filled && round < MOST_ROUNDS &&
                            (flow->sizes[c] == 0 || flow->volumes[c] < least);
             round++) {
            ok = fill(m, c, &filled);
        }
    }
    return ok;
}

/* A round is slow if it gains less than this share of the value. The share grows with the graph, so
 * a large one skips its long tail of tiny gains and a small one goes on to the last move. It was
 * tuned on the real graphs of the quality benchmark. */
static double slow_gain(const dgc_csr *csr) {
    return fmin(1e-8 * (double)csr->total_edges, 2e-3);
}

static bool improve(mover *m) {
    double share = 1;
    bool accepted = true;
    for (int slow = 0, round = 0; accepted && round < MOST_ROUNDS && slow < MOST_SLOW_ROUNDS;
         round++) {
        allow_the_surplus(m);
        if (!dgc_propose_moves(m->ctx, m->csr, m->goal, m->clustering, &m->proposals)) {
            return false;
        }
        for (size_t c = 0; c < m->clustering->flow.k; c++) {
            m->quotas[c] = fmin(share * m->proposals.volumes[c], fmax(m->allowances[c], 0));
        }
        double before = m->cost->value;
        if (!find_batch(m, m->clustering->labels, &share, &accepted)) {
            return false;
        }
        slow = before - m->cost->value < slow_gain(m->csr) * fabs(before) ? slow + 1 : 0;
    }
    return true;
}

static bool run(mover m, bool (*work)(mover *m)) {
    double began = dgc_phase_begin(m.ctx);
    dgc_pool pool = dgc_pool_open(m.ctx);
    bool ok = open_mover(&pool, &m) && work(&m);
    dgc_pool_close(&pool);
    dgc_phase_end(m.ctx, DGC_PHASE_MOVES, began);
    return ok;
}

bool dgc_enforce_min_volume(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                            dgc_clustering *clustering, dgc_cost *cost) {
    return dgc_measure_cost(ctx, goal, &clustering->flow, cost) &&
           (cost->shortfall == 0 ||
            run((mover){ctx, csr, goal, clustering, cost, .moved = 0}, fill_all));
}

bool dgc_improve_by_moves(dgc_context *ctx, const dgc_csr *csr, const dgc_goal *goal,
                          dgc_clustering *clustering, dgc_cost *cost) {
    return run((mover){ctx, csr, goal, clustering, cost, .moved = 0}, improve);
}
