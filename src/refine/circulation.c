#include "refine/circulation.h"

#include <math.h>

enum {
    PASSES = 48 /* in which a vector that grows a tenth faster than the noise gains a hundredfold */
};

typedef struct member {
    float value;
    uint32_t label;
} member;

typedef struct ring {
    double mean_degree; /* of the edges inside the cluster */
    double scale;       /* brings the values back to length 1 */
    dgc_label first_third;
} ring;

/* A pass's sums for one cluster. */
typedef struct ring_sums {
    double length; /* squared, with each row weighed by its regularised degree */
    double squared_weights;
} ring_sums;

typedef struct circulation {
    const dgc_csr *csr;
    member *members;
    member *next;
    ring *rings;
    ring_sums *sums;
} circulation;

static void turn_block(const void *job, const dgc_block *block) {
    const circulation c = *(const circulation *)job;
    const dgc_csr csr = *c.csr;
    ring_sums *sums = (ring_sums *)block->sums;
    for (size_t u = block->begin; u < block->end; u++) {
        uint32_t label = c.members[u].label;
        uint64_t first_in = dgc_in_begin(&csr, u);
        double degree = c.rings[label].mean_degree;
        double net = 0;
        double squares = 0;
        for (uint64_t e = dgc_out_begin(&csr, u), end = dgc_row_end(&csr, u); e < end; e++) {
            member neighbour = c.members[csr.neighbours[e]];
            double weight = (neighbour.label == label) * (csr.weights ? csr.weights[e] : 1.0);
            degree += weight;
            squares += weight * weight;
            net += (e < first_in ? weight : -weight) * neighbour.value;
        }
        double value = degree > 0 ? c.rings[label].scale * net / degree : 0;
        c.next[u] = (member){(float)value, label};
        sums[label].length += degree * value * value;
        sums[label].squared_weights += squares;
    }
}

/* Leaves the last two vectors, which are a quarter turn apart, in `members` and `next`. */
static bool iterate(dgc_context *ctx, circulation *c, size_t k) {
    for (int pass = 0; pass < PASSES; pass++) {
        if (!dgc_keep_going(ctx) ||
            !dgc_team_exchange(ctx, c->csr->halo, c->members, sizeof(member)) ||
            !dgc_sum_blocks(ctx, c->csr->blocks, turn_block, c,
                            (dgc_sum){(double *)c->sums, 2 * k, 0})) {
            return false;
        }
        member *updated = c->next;
        c->next = c->members;
        c->members = updated;
        for (size_t i = 0; pass + 1 < PASSES && i < k; i++) {
            c->rings[i].scale = c->sums[i].length > 0 ? 1 / sqrt(c->sums[i].length) : 0;
        }
    }
    return true;
}

/* The last length is the eigenvalue, and random directions would give the edge of a semicircle. */
static bool stands_out(const circulation *c, size_t cluster, double size) {
    double degree = c->rings[cluster].mean_degree;
    return c->sums[cluster].length * degree * degree * size > c->sums[cluster].squared_weights;
}

static void cut_thirds(const dgc_context *ctx, const circulation *c, dgc_label *labels) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, c->csr->rows))
    for (uint32_t u = 0; u < c->csr->rows; u++) {
        const ring *own = &c->rings[labels[u]];
        double phase = atan2(c->members[u].value / sqrt(c->sums[labels[u]].length),
                             c->next[u].value * own->scale);
        if (own->first_third > 0 && fabs(phase) > M_PI / 3) {
            labels[u] = (dgc_label)(own->first_third + (phase > 0));
        }
    }
}

bool dgc_split_by_circulation(dgc_context *ctx, const dgc_csr *csr, dgc_random random,
                              const dgc_clustering *clustering, size_t *new_k) {
    const dgc_flow *flow = &clustering->flow;
    size_t k = *new_k = flow->k;
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    circulation c = {.csr = csr};
    c.members = dgc_take(&pool, csr->columns, sizeof *c.members);
    c.next = dgc_take(&pool, csr->columns, sizeof *c.next);
    c.rings = dgc_take(&pool, k, sizeof *c.rings);
    c.sums = dgc_take(&pool, k, sizeof *c.sums);
    for (uint32_t u = 0; pool.ok && u < csr->rows; u++) {
        c.members[u] = (member){dgc_random_bits(random, csr->first_row + u) & 1 ? 1.0F : -1.0F,
                                clustering->labels[u]};
    }
    for (size_t i = 0; pool.ok && i < k; i++) {
        c.rings[i] = (ring){2 * dgc_flow_at(flow, i, i) / fmax(flow->sizes[i], 1), .scale = 1};
    }
    bool ok = pool.ok && iterate(ctx, &c, k);
    for (size_t i = 0; ok && i < k; i++) {
        if (stands_out(&c, i, flow->sizes[i])) {
            c.rings[i].first_third = (dgc_label)*new_k;
            *new_k += 2;
        }
    }
    if (ok) {
        cut_thirds(ctx, &c, clustering->labels);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}
