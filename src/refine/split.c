#include "refine/split.h"

#include "refine/profile.h"

#include <math.h>

/* A row's value beside its label, so that a neighbour costs one small read. */
typedef struct member {
    int16_t value;
    dgc_label label;
} member;

/* The values are scaled to this root mean square. Their 16 bits clip them at 32 times as much,
 * which also keeps a small dense subgraph from taking over the vector. */
enum {
    TYPICAL = 1024
};

/* Of a cluster's values, weighted by the degrees inside it. */
typedef struct moments {
    double sum;
    double squares;
} moments;

/* What a pass does to a cluster's values. */
typedef struct scaling {
    double mean;
    double factor;
    double degree; /* the mean inside it */
} scaling;

typedef struct splitting {
    const dgc_csr *csr;
    const dgc_flow *flow;
    member *members;
    member *next;
    scaling *scalings;
    moments *totals;
} splitting;

/* Of a row's edges inside its cluster: their weight, and that times the neighbours' values. */
typedef struct inside {
    double degree;
    double sum;
} inside;

static inline inside look_inside(const dgc_csr *csr, const member *members, size_t u, bool far) {
    inside weighted = {0};
    int64_t count = 0;
    int64_t sum = 0;
    dgc_prefetch_rows(csr, u);
    for (uint64_t e = dgc_out_begin(csr, u), end = dgc_row_end(csr, u); e < end; e++) {
        if (far) {
            __builtin_prefetch(&members[csr->neighbours[e + DGC_LOOK_AHEAD]]);
        }
        member neighbour = members[csr->neighbours[e]];
        int64_t same = neighbour.label == members[u].label;
        if (csr->weights) {
            weighted.degree += csr->weights[e] * (double)same;
            weighted.sum += csr->weights[e] * (double)(same * neighbour.value);
        } else {
            count += same;
            sum += same * neighbour.value;
        }
    }
    return csr->weights ? weighted : (inside){(double)count, (double)sum};
}

/* The cluster's mean degree is added to each row's, or dangling trees would take the lead. */
static void average_neighbours(const void *job, const dgc_block *block) {
    const splitting s = *(const splitting *)job;
    const dgc_csr csr = *s.csr;
    bool far = dgc_values_are_far(&csr, sizeof(member));
    moments *after = (moments *)block->sums;
    for (size_t u = block->begin; u < block->end; u++) {
        inside row = look_inside(&csr, s.members, u, far);
        member next = s.members[u]; /* a row with no edge inside stays at random */
        const scaling *by = &s.scalings[next.label];
        if (row.degree > 0) {
            double value =
                by->factor * (row.sum - row.degree * by->mean) / (row.degree + by->degree);
            next.value = (int16_t)(value > INT16_MAX   ? INT16_MAX
                                   : value < INT16_MIN ? INT16_MIN
                                                       : value);
        }
        s.next[u] = next;
        after[next.label].sum += row.degree * next.value;
        after[next.label].squares += row.degree * next.value * next.value;
    }
}

static void rescale(const splitting *s) {
    for (size_t c = 0; c < s->flow->k; c++) {
        double volume = 2 * dgc_flow_at(s->flow, c, c);
        if (s->totals[c].squares > 0) {
            s->scalings[c].mean = s->totals[c].sum / volume;
            s->scalings[c].factor = TYPICAL * sqrt(volume / s->totals[c].squares);
        }
    }
}

static bool iterate(dgc_context *ctx, splitting *s, int passes) {
    for (size_t c = 0; c < s->flow->k; c++) {
        s->scalings[c] =
            (scaling){0, 1, 2 * dgc_flow_at(s->flow, c, c) / fmax(s->flow->sizes[c], 1)};
    }
    dgc_sum sum = {(double *)s->totals, 2 * s->flow->k, 0};
    for (int pass = 0; pass < passes; pass++) {
        if (!dgc_keep_going(ctx) ||
            !dgc_team_exchange(ctx, s->csr->halo, s->members, sizeof(member)) ||
            !dgc_sum_blocks(ctx, s->csr->blocks, average_neighbours, s, sum)) {
            return false;
        }
        member *updated = s->next;
        s->next = s->members;
        s->members = updated;
        rescale(s);
    }
    return true;
}

bool dgc_split_clusters(dgc_context *ctx, const dgc_csr *csr, bool tied, int passes,
                        dgc_random random, const dgc_clustering *clustering) {
    size_t k = clustering->flow.k;
    dgc_label *labels = clustering->labels;
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    splitting s = {.csr = csr, .flow = &clustering->flow};
    s.members = dgc_take(&pool, csr->columns, sizeof *s.members);
    s.next = dgc_take(&pool, csr->columns, sizeof *s.next);
    s.scalings = dgc_take(&pool, k, sizeof *s.scalings);
    s.totals = dgc_take(&pool, k, sizeof *s.totals);
    int8_t *sides = dgc_take(&pool, csr->rows, sizeof *sides);
    bool ok = pool.ok && dgc_split_by_profile(ctx, csr, clustering, tied, sides);
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            s.members[u] = (member){
                dgc_random_bits(random, csr->first_row + u) & 1 ? TYPICAL : -TYPICAL, labels[u]};
        }
        ok = iterate(ctx, &s, passes);
    }
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            bool leaves = sides[u] ? sides[u] > 0 : s.members[u].value > s.scalings[labels[u]].mean;
            labels[u] += (dgc_label)(leaves ? k : 0);
        }
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}
