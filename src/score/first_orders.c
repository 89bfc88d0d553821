#include "score/first_orders.h"

#include <stdlib.h>

enum {
    SUCCESSORS = 8, /* considered for each cluster */
    NONE = -1
};

typedef struct step {
    int32_t from, to;
    double gain;
} step;

typedef struct chained {
    int32_t next;
    int32_t other_end; /* of its chain, if it is an end */
    bool has_previous;
} chained;

static int by_falling_gain(const void *left, const void *right) {
    const step *a = left;
    const step *b = right;
    if (a->gain != b->gain) {
        return a->gain < b->gain ? 1 : -1;
    }
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* `best` starts as zeros, and those that are left join a cluster to itself. */
static void find_successors(const double *row, int32_t k, int32_t from, step *best) {
    for (int32_t to = 0; to < k; to++) {
        if (to != from && row[to] > best[SUCCESSORS - 1].gain) {
            size_t place = SUCCESSORS - 1;
            for (; place > 0 && best[place - 1].gain < row[to]; place--) {
                best[place] = best[place - 1];
            }
            best[place] = (step){from, to, row[to]};
        }
    }
}

static void join_chains(const step *steps, size_t count, chained *clusters) {
    for (const step *s = steps; s < steps + count && s->gain > 0; s++) {
        int32_t head = clusters[s->from].other_end;
        int32_t tail = clusters[s->to].other_end;
        if (clusters[s->from].next == NONE && !clusters[s->to].has_previous && head != s->to) {
            clusters[s->from].next = s->to;
            clusters[s->to].has_previous = true;
            clusters[head].other_end = tail;
            clusters[tail].other_end = head;
        }
    }
}

bool dgc_order_as_chain(dgc_context *ctx, const double *gains, size_t k, dgc_label *at) {
    dgc_pool pool = dgc_pool_open(ctx);
    step *steps = dgc_take_zero(&pool, k * SUCCESSORS, sizeof *steps);
    chained *clusters = dgc_take(&pool, k, sizeof *clusters);
    if (pool.ok) {
        for (size_t c = 0; c < k; c++) {
            find_successors(gains + c * k, (int32_t)k, (int32_t)c, steps + c * SUCCESSORS);
            clusters[c] = (chained){.next = NONE, .other_end = (int32_t)c};
        }
        qsort(steps, k * SUCCESSORS, sizeof *steps, by_falling_gain);
        join_chains(steps, k * SUCCESSORS, clusters);
        for (int32_t head = 0; head < (int32_t)k; head++) {
            for (int32_t c = head; !clusters[head].has_previous && c != NONE;
                 c = clusters[c].next) {
                *at++ = (dgc_label)c;
            }
        }
    }
    dgc_pool_close(&pool);
    return pool.ok;
}

/* A cluster's net gains with the clusters that are left. */
typedef struct balance {
    double in, out;
    int32_t senders; /* counted, since subtraction does not bring `in` back to exactly 0 */
    bool is_placed;
} balance;

static void count_pair(balance *cluster, double net_out, int sign) {
    cluster->out += net_out > 0 ? sign * net_out : 0;
    cluster->in -= net_out < 0 ? sign * net_out : 0;
    cluster->senders += net_out < 0 ? sign : 0;
}

static size_t nearest_source(const balance *clusters, size_t k) {
    size_t best = k;
    for (size_t c = 0; c < k; c++) {
        const balance *now = &clusters[c];
        if (!now->is_placed && now->senders == 0) {
            return c;
        }
        if (!now->is_placed &&
            (best == k || now->out - now->in > clusters[best].out - clusters[best].in)) {
            best = c;
        }
    }
    return best;
}

bool dgc_order_from_sources(dgc_context *ctx, const double *gains, size_t k, dgc_label *at) {
    balance *clusters = dgc_alloc_zero(ctx, k, sizeof *clusters);
    if (!clusters) {
        return false;
    }
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            count_pair(&clusters[i], gains[i * k + j] - gains[j * k + i], 1);
        }
    }
    for (size_t place = 0; place < k; place++) {
        size_t taken = nearest_source(clusters, k);
        at[place] = (dgc_label)taken;
        clusters[taken].is_placed = true;
        for (size_t c = 0; c < k; c++) {
            count_pair(&clusters[c], gains[c * k + taken] - gains[taken * k + c], -1);
        }
    }
    dgc_free(clusters);
    return true;
}
