/* Greedy agglomeration by the information that a merge loses, as in the agglomerative information
 * bottleneck (Slonim and Tishby 1999). Many clusters merge in rounds, as in Peixoto (2014). */
#include "score/linkage.h"

#include "model/pairings.h"
#include "score/meta.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    ONE_A_ROUND_UP_TO = 32,
    /* Beyond that a round merges between these fractions of k pairs. */
    MOST_IN_ROUND = 8,
    LEAST_IN_ROUND = 64,
    IN_CROWDED_ROUND = 3 /* at the most, where each round is dear */
};

/* A pair that costs this many times the last one waits for the next round, in which a pair that was
 * passed over may go first. */
#define COST_GAP 1.25

/* Neighbours on a path have no target in common, so nothing in F alone says that they belong
 * together. As in a lazy random walk, each cluster keeps some more weight inside: at the most this
 * share of its volume, which is half of what it sends. */
#define LAZINESS 0.25

/* The loss alone merges small clusters first, whatever they are like. As a share of the most that
 * the pair could lose, it leaves outliers to the last. This power of that most lies between the
 * two, and was chosen on planted hierarchies with even and uneven groups. */
#define SIZE_DISCOUNT (2.0 / 3)

typedef struct agglomeration {
    dgc_sparse_flow flow;
    size_t leaves;
    dgc_linkage_row *rows;
    size_t merged;
    uint32_t *nodes; /* each cluster's number in the linkage */
    uint32_t *partners;
    dgc_label *new_number;
} agglomeration;

static double x_log_x(double x) {
    return x > 0 ? x * log(x) : 0;
}

/* From 0 to 1: how much one end of an edge tells of the cluster at its other end. The laziness is
 * scaled by it, or it would drown a faint pattern. */
static double normalised_information(const dgc_sparse_flow *flow) {
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    double total = 0;
    double margins = 0;
    double cells = 0;
    for (size_t c = 0; c < flow->k; c++) {
        total += dgc_sparse_volume(flow, c) / 2;
        margins += x_log_x(dgc_sparse_volume(flow, c) / 2);
    }
    for (size_t e = 0; e < rows->starts[flow->k]; e++) {
        cells += x_log_x(rows->entries[e].weight);
    }
    double entropy = x_log_x(total) - margins;
    return entropy > 0 ? fmax(0, fmin(1 + (cells - margins) / entropy, 1)) : 0;
}

static double leaves_under(const agglomeration *a, uint32_t node) {
    return node < a->leaves ? 1 : a->rows[node - a->leaves].count;
}

static void record(agglomeration *a, const dgc_pairing *pair) {
    uint32_t left = a->nodes[pair->first];
    uint32_t right = a->nodes[pair->second];
    a->rows[a->merged] = (dgc_linkage_row){
        .left = fmin(left, right),
        .right = fmax(left, right),
        .height = pair->loss + (a->merged > 0 ? a->rows[a->merged - 1].height : 0),
        .count = leaves_under(a, left) + leaves_under(a, right),
    };
    a->nodes[pair->first] = (uint32_t)(a->leaves + a->merged++);
    a->partners[pair->first] = pair->second;
    a->partners[pair->second] = pair->first;
}

/* Takes the cheapest pairs that share no cluster. Empty clusters, whose cost is negative, have
 * rounds of their own. */
static void choose_merges(agglomeration *a, const dgc_pairing *pairings, size_t count) {
    size_t k = a->flow.k;
    size_t fraction = dgc_is_crowded(&a->flow) ? IN_CROWDED_ROUND : MOST_IN_ROUND;
    size_t most = k <= ONE_A_ROUND_UP_TO ? 1 : k / fraction;
    size_t taken = 0;
    double last_cost = 0;
    for (const dgc_pairing *pair = pairings; pair < pairings + count && taken < most; pair++) {
        bool at_gap = taken > k / LEAST_IN_ROUND && pair->cost > COST_GAP * fabs(last_cost);
        if (at_gap || (last_cost < 0 && pair->cost >= 0)) {
            return;
        }
        if (a->partners[pair->first] == pair->first && a->partners[pair->second] == pair->second) {
            record(a, pair);
            last_cost = pair->cost;
            taken++;
        }
    }
}

/* The loss is that of the score `fit`, without its prior. An empty cluster goes before all others.
 */
static void rank_pairings(const dgc_sparse_flow *flow, dgc_pairing *pairings, size_t count) {
    for (dgc_pairing *pair = pairings; pair < pairings + count; pair++) {
        double most = dgc_pooling_gain(dgc_sparse_volume(flow, pair->first),
                                       dgc_sparse_volume(flow, pair->second));
        pair->loss = fmax(most - pair->saved, 0);
        pair->cost = most > 0 ? pair->loss / pow(most, SIZE_DISCOUNT) : -1;
    }
    dgc_sort_pairings(pairings, count);
}

static bool merge_round(dgc_context *ctx, agglomeration *a) {
    size_t k = a->flow.k;
    dgc_pool pool = dgc_pool_open(ctx);
    size_t count = 0;
    dgc_pairing *pairings = dgc_list_pairings(&pool, &a->flow, &count);
    if (pairings) {
        for (uint32_t c = 0; c < k; c++) {
            a->partners[c] = c;
        }
        rank_pairings(&a->flow, pairings, count);
        choose_merges(a, pairings, count);
        dgc_label next = 0;
        for (uint32_t c = 0; c < k; c++) {
            if (a->partners[c] >= c) {
                a->nodes[next] = a->nodes[c];
            }
            a->new_number[c] = a->partners[c] >= c ? next++ : a->new_number[a->partners[c]];
        }
        dgc_sparse_flow_merge(&a->flow, a->new_number, next);
    }
    dgc_pool_close(&pool);
    return pairings != NULL;
}

static double largest_entry(const double *between, size_t k) {
    double largest = DBL_MIN;
    for (size_t cell = 0; cell < k * k; cell++) {
        largest = between[cell] > largest ? between[cell] : largest;
    }
    return fmin(largest, DBL_MAX);
}

bool dgc_find_linkage(dgc_context *ctx, const double *between, size_t k, dgc_linkage_row *rows) {
    dgc_pool pool = dgc_pool_open(ctx);
    agglomeration a = {.leaves = k, .rows = rows};
    a.nodes = dgc_take(&pool, k, sizeof *a.nodes);
    a.partners = dgc_take(&pool, k, sizeof *a.partners);
    a.new_number = dgc_take(&pool, k, sizeof *a.new_number);
    bool ok = dgc_sparse_flow_open(&pool, between, k, 0, largest_entry(between, k), &a.flow);
    if (ok) {
        dgc_sparse_flow_add_inside(&a.flow, LAZINESS * normalised_information(&a.flow));
        for (uint32_t c = 0; c < k; c++) {
            a.nodes[c] = c;
        }
    }
    while (ok && a.flow.k > 1) {
        ok = merge_round(ctx, &a);
    }
    for (size_t i = 0; ok && i + 1 < k && rows[k - 2].height > 0; i++) {
        rows[i].height /= rows[k - 2].height;
    }
    dgc_pool_close(&pool);
    return ok;
}

/* Numbers the groups in the order of their lowest clusters. `roots` has room for 2k nodes. */
static void find_groups(size_t k, const dgc_linkage_row *rows, size_t merges, uint32_t *roots,
                        uint32_t *numbers, dgc_label *group_of) {
    for (uint32_t node = 0; node < k + merges; node++) {
        roots[node] = node;
        numbers[node] = UINT32_MAX;
    }
    for (size_t i = merges; i-- > 0;) {
        roots[(size_t)rows[i].left] = roots[(size_t)rows[i].right] = roots[k + i];
    }
    for (uint32_t c = 0, next = 0; c < k; c++) {
        numbers[roots[c]] = numbers[roots[c]] == UINT32_MAX ? next++ : numbers[roots[c]];
        group_of[c] = (dgc_label)numbers[roots[c]];
    }
}

static void add_up_groups(const double *between, size_t k, const dgc_label *group_of,
                          dgc_flow *coarse) {
    memset(coarse->between, 0, coarse->k * coarse->k * sizeof *coarse->between);
    for (size_t from = 0; from < k; from++) {
        double *row = coarse->between + group_of[from] * coarse->k;
        for (size_t to = 0; to < k; to++) {
            row[group_of[to]] += between[from * k + to];
        }
    }
    dgc_flow_add_up(coarse);
}

/* Keeps the sums that order the groups finite, however large the weights. */
static void scale_down(dgc_flow *flow) {
    size_t cells = flow->k * flow->k;
    double largest = largest_entry(flow->between, flow->k);
    for (size_t cell = 0; cell < cells; cell++) {
        flow->between[cell] = fmin(flow->between[cell], DBL_MAX) / largest;
    }
    dgc_flow_add_up(flow);
}

bool dgc_cut_linkage(dgc_context *ctx, const double *between, size_t k, const dgc_linkage_row *rows,
                     dgc_label *group_of, dgc_flow *coarse) {
    dgc_pool pool = dgc_pool_open(ctx);
    uint32_t *roots = dgc_take(&pool, 2 * k, sizeof *roots);
    uint32_t *numbers = dgc_take(&pool, 2 * k, sizeof *numbers);
    dgc_label *place = dgc_take(&pool, coarse->k, sizeof *place);
    bool ok = pool.ok;
    if (ok) {
        find_groups(k, rows, k - coarse->k, roots, numbers, group_of);
        add_up_groups(between, k, group_of, coarse);
    }
    if (ok && coarse->k < k) {
        scale_down(coarse);
        ok = dgc_number_clusters(ctx, &(dgc_meta){0}, coarse, place);
        for (size_t c = 0; ok && c < k; c++) {
            group_of[c] = place[group_of[c]];
        }
        add_up_groups(between, k, group_of, coarse);
    }
    dgc_pool_close(&pool);
    return ok;
}
