#include "score/pairings.h"

#include "base/parallel.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALL_PAIRS_UP_TO = 64,
    STRONGEST = 8, /* the entries of a row or a column by which partners are found */
    PARTNERS = 3,  /* found by those */
    NEAREST = 2,   /* and by the sketches */
    SKETCH = 32
};

/* The loss alone merges small clusters first, whatever they are like. As a share of the most that
 * the pair could lose, it leaves outliers to the last. This power of that most lies between the
 * two, and was chosen on planted hierarchies with even and uneven groups. */
#define SIZE_DISCOUNT (2.0 / 3)

/* The clusters of highest key, in order. */
typedef struct shortlist {
    size_t count;
    dgc_flow_entry items[STRONGEST];
} shortlist;

typedef struct search {
    const dgc_sparse_flow *flow;
    shortlist *strongest; /* for each cluster and side; NULL if all pairs are listed */
    float *sketches;      /* SKETCH numbers for each cluster */
    uint32_t *next_larger;
    dgc_pairing *pairings; /* `width` for each cluster */
    size_t width;
} search;

static void offer(shortlist *list, size_t most, uint32_t cluster, float key) {
    if (list->count == most && key <= list->items[most - 1].weight) {
        return;
    }
    list->count += list->count < most;
    size_t place = list->count - 1;
    for (; place > 0 && list->items[place - 1].weight < key; place--) {
        list->items[place] = list->items[place - 1];
    }
    list->items[place] = (dgc_flow_entry){cluster, key};
}

/* An entry's strength is that in the normalised matrix, so that large clusters do not crowd out
 * the others. */
static void find_strongest(const search *s, const double *scales) {
    for (size_t c = 0; c < s->flow->k; c++) {
        for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
            const dgc_flow_lists *lists = &s->flow->sides[side];
            for (size_t e = lists->starts[c]; e < lists->starts[c + 1]; e++) {
                dgc_flow_entry entry = lists->entries[e];
                offer(&s->strongest[c * DGC_FLOW_SIDES + side], STRONGEST, entry.other,
                      (float)(entry.weight * scales[c] * scales[entry.other]));
            }
        }
    }
}

/* The clusters that most share this one's strongest targets and sources. `shared` is all 0, before
 * and after. */
static shortlist find_similar(const search *s, size_t cluster, float *shared) {
    uint32_t met[DGC_FLOW_SIDES * STRONGEST * STRONGEST];
    size_t count = 0;
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const shortlist *own = &s->strongest[cluster * DGC_FLOW_SIDES + side];
        for (size_t i = 0; i < own->count; i++) {
            const shortlist *back =
                &s->strongest[(size_t)own->items[i].other * DGC_FLOW_SIDES + 1 - side];
            for (size_t j = 0; j < back->count; j++) {
                met[count++] = back->items[j].other;
                shared[back->items[j].other] += own->items[i].weight * back->items[j].weight;
            }
        }
    }
    shortlist similar = {0};
    for (size_t i = 0; i < count; i++) {
        if (met[i] != cluster && shared[met[i]] > 0) {
            offer(&similar, PARTNERS, met[i], shared[met[i]]);
        }
        shared[met[i]] = 0;
    }
    return similar;
}

/* The strongest entries say little of a cluster that has many of a like size. A count sketch
 * (Charikar, Chen and Farach-Colton 2002) of the roots of its shares keeps the Hellinger distances
 * between whole profiles, roughly. */
static void sketch_profiles(const search *s, const double *scales) {
    dgc_random random = dgc_random_seeded(s->flow->k);
    for (size_t c = 0; c < s->flow->k; c++) {
        for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
            const dgc_flow_lists *lists = &s->flow->sides[side];
            for (size_t e = lists->starts[c]; e < lists->starts[c + 1]; e++) {
                dgc_flow_entry entry = lists->entries[e];
                uint32_t hash =
                    dgc_random_below(random, 2 * (size_t)entry.other + side, 2 * SKETCH);
                float root = (float)(sqrtf(entry.weight) * scales[c]);
                s->sketches[c * SKETCH + hash / 2] += hash % 2 ? root : -root;
            }
        }
    }
}

static shortlist find_nearest(const search *s, size_t cluster) {
    const float *own = s->sketches + cluster * SKETCH;
    shortlist nearest = {0};
    for (uint32_t other = 0; other < s->flow->k; other++) {
        const float *theirs = s->sketches + (size_t)other * SKETCH;
        float distance = 0;
#pragma omp simd reduction(+ : distance)
        for (size_t d = 0; d < SKETCH; d++) {
            distance += (own[d] - theirs[d]) * (own[d] - theirs[d]);
        }
        if (other != cluster) {
            offer(&nearest, NEAREST, other, -distance);
        }
    }
    return nearest;
}

static void add_once(shortlist *list, uint32_t cluster) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].other == cluster) {
            return;
        }
    }
    list->items[list->count++].other = cluster;
}

static shortlist find_partners(const search *s, size_t cluster, float *shared) {
    shortlist partners = find_similar(s, cluster, shared);
    shortlist nearest = find_nearest(s, cluster);
    for (size_t i = 0; i < nearest.count; i++) {
        add_once(&partners, nearest.items[i].other);
    }
    if (s->next_larger[cluster] != cluster) {
        add_once(&partners, s->next_larger[cluster]);
    }
    return partners;
}

/* What a sum of x log x gains when two of its terms are pooled. */
static double pooling_gain(double x, double y) {
    return x > 0 && y > 0 ? x * log(1 + y / x) + y * log(1 + x / y) : 0;
}

/* `own` has the row and then the column of cluster a, in full. */
static dgc_pairing weigh(const dgc_sparse_flow *flow, const float *own, uint32_t a, uint32_t b) {
    size_t k = flow->k;
    double inside_b = 0;
    double saved = 0;
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const dgc_flow_lists *lists = &flow->sides[side];
        for (size_t e = lists->starts[b]; e < lists->starts[b + 1]; e++) {
            dgc_flow_entry entry = lists->entries[e];
            if (entry.other == b) {
                inside_b = entry.weight;
            } else if (entry.other != a) {
                saved += pooling_gain(own[side * k + entry.other], entry.weight);
            }
        }
    }
    saved += pooling_gain(own[a], own[b]) + pooling_gain(own[k + b], inside_b) +
             pooling_gain((double)own[a] + own[b], own[k + b] + inside_b);
    double most = pooling_gain(flow->volumes[a], flow->volumes[b]);
    double loss = fmax(most - saved, 0);
    /* An empty cluster goes before all others. */
    double cost = most > 0 ? loss / pow(most, SIZE_DISCOUNT) : -1;
    return (dgc_pairing){a < b ? a : b, a < b ? b : a, loss, cost};
}

static void spread(const dgc_sparse_flow *flow, size_t cluster, float factor, float *own) {
    for (size_t side = 0; side < DGC_FLOW_SIDES; side++) {
        const dgc_flow_lists *lists = &flow->sides[side];
        for (size_t e = lists->starts[cluster]; e < lists->starts[cluster + 1]; e++) {
            own[side * flow->k + lists->entries[e].other] = factor * lists->entries[e].weight;
        }
    }
}

static void weigh_partners(const void *job, const dgc_block *block) {
    const search *s = job;
    const dgc_sparse_flow *flow = s->flow;
    float *own = block->scratch;
    memset(own, 0, DGC_FLOW_SIDES * flow->k * sizeof *own);
    for (uint32_t a = (uint32_t)block->begin; a < block->end; a++) {
        dgc_pairing *next = s->pairings + a * s->width;
        shortlist partners = s->strongest ? find_partners(s, a, own) : (shortlist){0};
        spread(flow, a, 1, own);
        for (size_t i = 0; i < partners.count; i++) {
            *next++ = weigh(flow, own, a, partners.items[i].other);
        }
        for (uint32_t b = a + 1; !s->strongest && b < flow->k; b++) {
            *next++ = weigh(flow, own, a, b);
        }
        spread(flow, a, 0, own);
    }
}

static int by_rising_cost(const void *left, const void *right) {
    const dgc_pairing *a = left;
    const dgc_pairing *b = right;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    return a->first != b->first ? (int)a->first - (int)b->first : (int)a->second - (int)b->second;
}

/* Each cluster is also paired with the next in volume, so that those with nothing in common still
 * merge. The largest is its own next. */
static bool prepare_shortlists(dgc_pool *pool, search *s) {
    size_t k = s->flow->k;
    s->strongest = dgc_take_zero(pool, DGC_FLOW_SIDES * k, sizeof *s->strongest);
    s->sketches = dgc_take_zero(pool, SKETCH * k, sizeof *s->sketches);
    s->next_larger = dgc_take(pool, k, sizeof *s->next_larger);
    double *scales = dgc_take(pool, k, sizeof *scales);
    dgc_pairing *order = dgc_take(pool, k, sizeof *order);
    if (!pool->ok) {
        return false;
    }
    for (uint32_t c = 0; c < k; c++) {
        scales[c] = s->flow->volumes[c] > 0 ? 1 / sqrt(s->flow->volumes[c]) : 0;
        order[c] = (dgc_pairing){.first = c, .cost = s->flow->volumes[c]};
    }
    find_strongest(s, scales);
    sketch_profiles(s, scales);
    qsort(order, k, sizeof *order, by_rising_cost);
    for (size_t place = 0; place < k; place++) {
        s->next_larger[order[place].first] = order[place + (place + 1 < k)].first;
    }
    return true;
}

dgc_pairing *dgc_list_pairings(dgc_pool *pool, const dgc_sparse_flow *flow, size_t *count) {
    size_t k = flow->k;
    search s = {.flow = flow, .width = k <= ALL_PAIRS_UP_TO ? k : PARTNERS + NEAREST + 1};
    s.pairings = dgc_take_zero(pool, k * s.width, sizeof *s.pairings);
    size_t steps = SKETCH * k / 4 + 16 * s.width * (1 + flow->sides[DGC_SENT].starts[k] / k);
    if (!pool->ok || (k > ALL_PAIRS_UP_TO && !prepare_shortlists(pool, &s)) ||
        !dgc_for_blocks_with_scratch(pool->ctx, dgc_even_blocks(k, steps), weigh_partners, &s,
                                     DGC_FLOW_SIDES * k * sizeof(float))) {
        return NULL;
    }
    *count = 0;
    for (size_t i = 0; i < k * s.width; i++) {
        if (s.pairings[i].first != s.pairings[i].second) {
            s.pairings[(*count)++] = s.pairings[i];
        }
    }
    qsort(s.pairings, *count, sizeof *s.pairings, by_rising_cost);
    return s.pairings;
}
