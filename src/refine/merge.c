#include "refine/merge.h"

#include "model/merge_loss.h"

/* Beliefs leave specks of an edge in most cells of F. */
#define LEAST_WEIGHT 1e-3

enum {
    ONE_A_ROUND_UP_TO = 16
};

/* The arrays follow the clusters' numbers as they are after the rounds so far. */
typedef struct merging {
    const dgc_block_model *model;
    dgc_merge_request request;
    dgc_sparse_flow flow;
    dgc_degree_sums *sums;
    dgc_label *originals; /* each cluster's number in the model */
    dgc_label *roots;     /* a forest of the pairs that a round has met */
    dgc_label *new_label;
    bool *is_taken;
} merging;

static bool open_merging(dgc_pool *pool, merging *m) {
    size_t k = m->model->flow.k;
    m->sums = dgc_take(pool, k, sizeof *m->sums);
    m->originals = dgc_take(pool, k, sizeof *m->originals);
    m->roots = dgc_take(pool, k, sizeof *m->roots);
    m->new_label = dgc_take(pool, k, sizeof *m->new_label);
    m->is_taken = dgc_take(pool, k, sizeof *m->is_taken);
    if (!dgc_sparse_flow_open(pool, m->model->flow.between, k, LEAST_WEIGHT, 1, &m->flow)) {
        return false;
    }
    /* F is tallied during a sweep and the sums after it. A loss is a small difference of large
     * terms, so it needs F's own margins. */
    for (size_t c = 0; c < k; c++) {
        m->sums[c] = m->model->sums[c];
        m->sums[c].sent = m->flow.sides[DGC_SENT].totals[c];
        m->sums[c].received = m->flow.sides[DGC_RECEIVED].totals[c];
        m->originals[c] = (dgc_label)c;
    }
    return true;
}

static double label_saving(const merging *m, const dgc_pairing *pair) {
    return dgc_pooling_gain(m->sums[pair->first].size, m->sums[pair->second].size);
}

static void rank_pairs(const merging *m, dgc_pairing *pairs, size_t count) {
    for (dgc_pairing *pair = pairs; pair < pairs + count; pair++) {
        pair->cost = pair->loss = dgc_merge_loss(m->model, m->sums, pair);
        if (m->request.of_labels) {
            pair->cost -= label_saving(m, pair);
        }
    }
    dgc_sort_pairings(pairs, count);
}

static size_t root_of(dgc_label *roots, size_t c) {
    while (roots[c] != c) {
        c = roots[c] = roots[roots[c]];
    }
    return c;
}

/* Goes through the cheapest pairs until they would make `reach` merges, as Kruskal's algorithm
 * does. So no pair is dearer than that many merges must be. It takes those that share no cluster,
 * and leaves the others to be weighed again. Pairs that tie with the last may still be taken, or
 * many empty clusters would all wait for the same partner. */
static size_t choose_round(const merging *m, const dgc_pairing *pairs, size_t count, size_t reach,
                           size_t owed, dgc_merge *merges) {
    for (size_t c = 0; c < m->flow.k; c++) {
        m->roots[c] = (dgc_label)c;
        m->is_taken[c] = false;
    }
    size_t taken = 0;
    size_t met = 0;
    double last_cost = -INFINITY;
    for (const dgc_pairing *pair = pairs; pair < pairs + count; pair++) {
        size_t a = root_of(m->roots, pair->first);
        size_t b = root_of(m->roots, pair->second);
        bool is_wanted = met < reach && (met < owed || pair->cost < m->request.most_cost);
        if (!is_wanted && pair->cost > last_cost) {
            break;
        }
        if (is_wanted) {
            met += a != b;
            m->roots[a] = (dgc_label)b;
            last_cost = pair->cost;
        }
        if ((is_wanted || a == b) && !m->is_taken[pair->first] && !m->is_taken[pair->second]) {
            m->is_taken[pair->first] = m->is_taken[pair->second] = true;
            merges[taken++] =
                (dgc_merge){pair->first, pair->second, fmax(pair->loss, 0), label_saving(m, pair)};
        }
    }
    return taken;
}

/* Makes the merges, and turns their numbers into the model's. */
static void make_round(merging *m, dgc_merge *merges, size_t count) {
    size_t k = m->flow.k;
    dgc_number_after_merges(k, merges, count, m->new_label);
    for (dgc_merge *merge = merges; merge < merges + count; merge++) {
        dgc_pool_degree_sums(&m->sums[merge->kept], &m->sums[merge->absorbed]);
        merge->kept = m->originals[merge->kept];
        merge->absorbed = m->originals[merge->absorbed];
    }
    for (size_t c = 0, next = 0; c < k; c++) {
        if (m->new_label[c] == next) {
            m->sums[next] = m->sums[c];
            m->originals[next++] = m->originals[c];
        }
    }
    dgc_sparse_flow_merge(&m->flow, m->new_label, k - count);
}

static bool plan_round(dgc_context *ctx, merging *m, dgc_merge *merges, size_t *planned) {
    size_t k = m->flow.k;
    size_t left = m->request.most - *planned;
    size_t reach = k <= ONE_A_ROUND_UP_TO ? 1 : k / 2;
    size_t owed = m->request.least > *planned ? m->request.least - *planned : 0;
    dgc_pool pool = dgc_pool_open(ctx);
    size_t count = 0;
    dgc_pairing *pairs = dgc_list_pairings(&pool, &m->flow, &count);
    if (pairs) {
        rank_pairs(m, pairs, count);
        count = choose_round(m, pairs, count, left < reach ? left : reach, owed, merges + *planned);
        make_round(m, merges + *planned, count);
        *planned += count;
    }
    dgc_pool_close(&pool);
    return pairs != NULL;
}

bool dgc_plan_cheap_merges(dgc_context *ctx, const dgc_block_model *model,
                           dgc_merge_request request, dgc_merge *merges, size_t *count) {
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    merging m = {model, .request = request};
    bool ok = open_merging(&pool, &m);
    *count = 0;
    for (size_t before = SIZE_MAX; ok && *count < request.most && *count != before;) {
        before = *count;
        ok = dgc_keep_going(ctx) && plan_round(ctx, &m, merges, count);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}

bool dgc_plan_merges(dgc_context *ctx, const dgc_block_model *model, size_t count,
                     dgc_merge *merges) {
    return dgc_plan_cheap_merges(ctx, model, (dgc_merge_request){count, .most = count}, merges,
                                 &count);
}

bool dgc_plan_absorption(dgc_context *ctx, const dgc_block_model *model, dgc_merge *merge) {
    dgc_pool pool = dgc_pool_open(ctx);
    merging m = {.model = model};
    dgc_pairing *pairs = open_merging(&pool, &m) ? dgc_pair_with_last(&pool, &m.flow) : NULL;
    if (pairs) {
        rank_pairs(&m, pairs, m.flow.k - 1);
        *merge = (dgc_merge){pairs->first, pairs->second, pairs->loss, label_saving(&m, pairs)};
    }
    dgc_pool_close(&pool);
    return pairs != NULL;
}

void dgc_number_after_merges(size_t k, const dgc_merge *merges, size_t count,
                             dgc_label *new_label) {
    for (size_t c = 0; c < k; c++) {
        new_label[c] = (dgc_label)c;
    }
    for (size_t i = 0; i < count; i++) {
        new_label[merges[i].absorbed] = merges[i].kept;
    }
    /* The cluster that is kept is the lower, so its number is final when it is looked up. */
    dgc_label next = 0;
    for (size_t c = 0; c < k; c++) {
        new_label[c] = new_label[c] == c ? next++ : new_label[new_label[c]];
    }
}
