#include "model/pairings.h"

#include "base/lanes.h"
#include "base/parallel.h"
#include "model/partners.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALL_PAIRS_UP_TO = 64,
    STRONGEST = 8, /* the entries of a row or a column by which similar clusters are found */
    SIMILAR = 3,   /* found by those */
    NEAREST = 2,   /* and by the sketches */
    SKETCH = 32,
    WAITING_GAINS = 128
};

typedef struct search {
    const dgc_sparse_flow *flow;
    dgc_partner_list *strongest; /* for each cluster and side; NULL if all pairs are listed */
    const double *scales;        /* one over the root of each volume */
    const uint8_t *hashes;       /* for each cluster and side, a place in a sketch and a sign */
    float *sketches;             /* SKETCH numbers for each cluster */
    dgc_label *similar;          /* `width` for each cluster, which fills spare places itself */
    dgc_pairing *pairings;       /* `width` for each cluster */
    size_t width;
} search;

/* An entry's strength is that in the normalised matrix, so that large clusters do not crowd out
 * the others. The strongest say little of a cluster that has many of a like size. A count sketch
 * (Charikar, Chen and Farach-Colton 2002) of the roots of its shares keeps the Hellinger distances
 * between whole profiles, roughly. */
static void summarise_profiles(const void *job, const dgc_block *block) {
    const search *s = job;
    for (size_t c = block->begin; c < block->end; c++) {
        for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
            const dgc_flow_lists *lists = &s->flow->sides[side];
            for (size_t e = lists->starts[c]; e < lists->starts[c + 1]; e++) {
                static const float signs[] = {-1, 1};
                dgc_flow_entry entry = lists->entries[e];
                dgc_rank_partner(&s->strongest[c * DGC_FLOW_SIDES + side], STRONGEST, entry.other,
                                 (float)(entry.weight * s->scales[c] * s->scales[entry.other]));
                size_t hash = s->hashes[2 * (size_t)entry.other + side];
                s->sketches[c * SKETCH + hash / 2] +=
                    signs[hash % 2] * (float)(sqrt(entry.weight) * s->scales[c]);
            }
        }
    }
}

/* The clusters that most share this one's strongest targets and sources. */
static void find_similar(const search *s, size_t cluster, dgc_ballot *ballot, dgc_label *similar) {
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const dgc_partner_list *own = &s->strongest[cluster * DGC_FLOW_SIDES + side];
        for (size_t i = 0; i < own->count; i++) {
            dgc_cast_votes(ballot,
                           &s->strongest[(size_t)own->clusters[i] * DGC_FLOW_SIDES + 1 - side],
                           STRONGEST, own->votes[i]);
        }
    }
    dgc_bar_from_ballot(ballot, cluster);
    for (size_t i = dgc_elect(ballot, SIMILAR, 0, similar); i < SIMILAR; i++) {
        similar[i] = (dgc_label)cluster;
    }
}

DGC_INLINE void find_nearest(const void *job, const dgc_block *block) {
    const search *s = job;
    for (size_t c = block->begin; c < block->end; c++) {
        dgc_partner_list nearest = {0};
        for (size_t other = 0; other < s->flow->k; other++) {
            dgc_lanes squares = {0};
            for (size_t d = 0; d < SKETCH; d += DGC_LANE_COUNT) {
                dgc_lanes gap = DGC_LANES_AT(s->sketches + c * SKETCH + d) -
                                DGC_LANES_AT(s->sketches + other * SKETCH + d);
                squares += gap * gap;
            }
            if (other != c) {
                dgc_rank_partner(&nearest, NEAREST, other, -dgc_lanes_sum(squares));
            }
        }
        memcpy(s->similar + c * s->width + SIMILAR, nearest.clusters, NEAREST * sizeof *s->similar);
    }
}

DGC_TASK_FOR_EACH_CPU(nearest_task, find_nearest)

/* Pooling gains that wait for their logarithms. In a crowded F those are most of the work, and
 * single precision is enough to rank the pairs. */
typedef struct gains {
    float x[WAITING_GAINS + DGC_LANE_COUNT];
    float y[WAITING_GAINS + DGC_LANE_COUNT];
} gains;

/* With the ratio r of the lesser term to the greater, a gain is the greater times
 * (1 + r) log(1 + r) - r log r. */
DGC_INLINE double add_up_gains(gains *waiting, size_t count) {
    DGC_LANES_AT(waiting->x + count) = DGC_LANES_AT(waiting->y + count) = dgc_lanes_of(0);
    dgc_lanes sum = {0};
    for (size_t i = 0; i < count; i += DGC_LANE_COUNT) {
        dgc_lanes x = DGC_LANES_AT(waiting->x + i);
        dgc_lanes y = DGC_LANES_AT(waiting->y + i);
        dgc_lanes greater = dgc_lanes_max(x, y);
        dgc_lanes ratio = -dgc_lanes_max(-x, -y) / (greater + FLT_MIN);
        sum += greater *
               ((1 + ratio) * dgc_lanes_log(1 + ratio) - ratio * dgc_lanes_log(ratio + FLT_MIN));
    }
    return dgc_lanes_sum(sum);
}

/* What pooling the rows and the columns of a and b gains, but for their four shared cells. */
DGC_INLINE double pool_with_others(const dgc_sparse_flow *flow, const double *own, size_t a,
                                   size_t b, double *inside_b) {
    size_t k = flow->k;
    bool is_rough = dgc_is_crowded(flow);
    double unit = dgc_sparse_volume(flow, a) + dgc_sparse_volume(flow, b) + DBL_MIN;
    double scale = 1 / unit;
    gains waiting;
    size_t count = 0;
    double saved = 0;
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const dgc_flow_lists *lists = &flow->sides[side];
        for (size_t e = lists->starts[b]; e < lists->starts[b + 1]; e++) {
            dgc_flow_entry entry = lists->entries[e];
            double weight = own[side * k + entry.other];
            if (entry.other == b) {
                *inside_b = entry.weight;
            } else if (entry.other != a && !is_rough) {
                saved += dgc_pooling_gain(weight, entry.weight);
            } else if (entry.other != a) {
                waiting.x[count] = (float)(scale * weight);
                waiting.y[count] = (float)(scale * entry.weight);
                count += weight > 0;
            }
            if (count == WAITING_GAINS) {
                saved += unit * add_up_gains(&waiting, count);
                count = 0;
            }
        }
    }
    return count > 0 ? saved + unit * add_up_gains(&waiting, count) : saved;
}

/* `own` has the row and then the column of cluster a, in full. */
DGC_INLINE dgc_pairing weigh(const dgc_sparse_flow *flow, const double *own, size_t a, size_t b) {
    size_t k = flow->k;
    double inside_b = 0;
    double saved = pool_with_others(flow, own, a, b, &inside_b);
    saved += dgc_pooling_gain(own[a], own[b]) + dgc_pooling_gain(own[k + b], inside_b) +
             dgc_pooling_gain(own[a] + own[b], own[k + b] + inside_b);
    return (dgc_pairing){(dgc_label)(a < b ? a : b),
                         (dgc_label)(a < b ? b : a),
                         {a < b ? own[a] : inside_b, a < b ? inside_b : own[a]},
                         own[b] + own[k + b],
                         .saved = saved};
}

static void spread(const dgc_sparse_flow *flow, size_t cluster, double factor, double *own) {
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const dgc_flow_lists *lists = &flow->sides[side];
        for (size_t e = lists->starts[cluster]; e < lists->starts[cluster + 1]; e++) {
            own[side * flow->k + lists->entries[e].other] = factor * lists->entries[e].weight;
        }
    }
}

static bool is_among(const dgc_label *clusters, size_t count, size_t cluster) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= clusters[i] == cluster;
    }
    return found;
}

/* Whether a's candidate at this place is a pair that no earlier place has. */
static bool is_new_pair(const search *s, size_t a, size_t place) {
    const dgc_label *own = s->similar + a * s->width;
    size_t b = own[place];
    return b != a && !is_among(own, place, b) &&
           (a < b || !is_among(s->similar + b * s->width, s->width, a));
}

DGC_INLINE void weigh_block(const void *job, const dgc_block *block) {
    const search *s = job;
    const dgc_sparse_flow *flow = s->flow;
    double *own = block->scratch;
    if (block->is_first) {
        memset(own, 0, DGC_FLOW_SIDES * flow->k * sizeof *own);
    }
    for (size_t a = block->begin; a < block->end; a++) {
        spread(flow, a, 1, own);
        for (size_t place = 0; place < s->width; place++) {
            if (s->similar ? is_new_pair(s, a, place) : place > a) {
                s->pairings[a * s->width + place] =
                    weigh(flow, own, a, s->similar ? s->similar[a * s->width + place] : place);
            }
        }
        spread(flow, a, 0, own);
    }
}

DGC_TASK_FOR_EACH_CPU(weigh_task, weigh_block)

static int by_rising_cost(const void *left, const void *right) {
    const dgc_pairing *a = left;
    const dgc_pairing *b = right;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    return a->first != b->first ? a->first - b->first : a->second - b->second;
}

void dgc_sort_pairings(dgc_pairing *pairings, size_t count) {
    qsort(pairings, count, sizeof *pairings, by_rising_cost);
}

/* Each cluster is also paired with the next in volume, so that those with nothing in common still
 * merge. */
static bool find_candidates(dgc_pool *pool, search *s) {
    size_t k = s->flow->k;
    s->strongest = dgc_take_zero(pool, DGC_FLOW_SIDES * k, sizeof *s->strongest);
    s->similar = dgc_take(pool, k * s->width, sizeof *s->similar);
    s->sketches = dgc_take_zero(pool, SKETCH * k, sizeof *s->sketches);
    double *scales = dgc_take(pool, k, sizeof *scales);
    uint8_t *hashes = dgc_take(pool, 2 * k, sizeof *hashes);
    dgc_pairing *order = dgc_take(pool, k, sizeof *order);
    void *votes = dgc_take(pool, dgc_ballot_bytes(k), 1);
    if (!pool->ok) {
        return false;
    }
    for (size_t c = 0; c < k; c++) {
        double volume = dgc_sparse_volume(s->flow, c);
        scales[c] = volume > 0 ? 1 / sqrt(volume) : 0;
        order[c] = (dgc_pairing){.first = (dgc_label)c, .cost = volume};
    }
    dgc_random random = dgc_random_seeded(k);
    for (size_t i = 0; i < 2 * k; i++) {
        hashes[i] = (uint8_t)dgc_random_below(random, i, 2 * SKETCH);
    }
    s->scales = scales;
    s->hashes = hashes;
    dgc_for_blocks(pool->ctx, dgc_even_blocks(k, 1 + 4 * s->flow->sides[DGC_SENT].starts[k] / k),
                   summarise_profiles, s);
    dgc_for_blocks(pool->ctx, dgc_even_blocks(k, k), nearest_task(), s);
    dgc_sort_pairings(order, k);
    dgc_ballot ballot = dgc_open_ballot(votes, k, true);
    for (size_t place = 0; place < k; place++) {
        dgc_label *similar = s->similar + order[place].first * s->width;
        find_similar(s, order[place].first, &ballot, similar);
        similar[SIMILAR + NEAREST] = order[place + (place + 1 < k)].first;
    }
    return true;
}

dgc_pairing *dgc_list_pairings(dgc_pool *pool, const dgc_sparse_flow *flow, size_t *count) {
    size_t k = flow->k;
    search s = {.flow = flow, .width = k <= ALL_PAIRS_UP_TO ? k : SIMILAR + NEAREST + 1};
    s.pairings = dgc_take_zero(pool, k * s.width, sizeof *s.pairings);
    size_t steps = 16 * s.width * (1 + flow->sides[DGC_SENT].starts[k] / k);
    if (!pool->ok || (k > ALL_PAIRS_UP_TO && !find_candidates(pool, &s)) ||
        !dgc_for_blocks_with_scratch(pool->ctx, dgc_even_blocks(k, steps), weigh_task(), &s,
                                     DGC_FLOW_SIDES * k * sizeof(double))) {
        return NULL;
    }
    *count = 0;
    for (size_t i = 0; i < k * s.width; i++) {
        if (s.pairings[i].first != s.pairings[i].second) {
            s.pairings[(*count)++] = s.pairings[i];
        }
    }
    return s.pairings;
}

dgc_pairing *dgc_pair_with_last(dgc_pool *pool, const dgc_sparse_flow *flow) {
    size_t last = flow->k - 1;
    dgc_pairing *pairings = dgc_take(pool, last, sizeof *pairings);
    double *own = dgc_take_zero(pool, DGC_FLOW_SIDES * flow->k, sizeof *own);
    if (!pool->ok) {
        return NULL;
    }
    spread(flow, last, 1, own);
    for (size_t c = 0; c < last; c++) {
        pairings[c] = weigh(flow, own, last, c);
    }
    return pairings;
}
