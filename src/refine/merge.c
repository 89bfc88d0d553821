#include "refine/merge.h"

#include "model/merge_loss.h"

#include <math.h>

typedef struct merging {
    dgc_block_model model; /* with a flow and sums of its own */
    bool *gone;
    double *losses; /* [a * k + b], for a < b */
} merging;

/* Adds `sign` times the terms for `other` to every pair that does not have it. */
static void adjust_losses(merging *m, size_t other, double sign) {
    size_t k = m->model.flow.k;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; !m->gone[a] && b < k; b++) {
            if (!m->gone[b] && a != other && b != other) {
                m->losses[a * k + b] -= sign * dgc_merge_saving(&m->model, a, b, other);
            }
        }
    }
}

static void absorb(merging *m, size_t kept, size_t absorbed) {
    size_t k = m->model.flow.k;
    m->gone[absorbed] = true;
    adjust_losses(m, kept, -1);
    adjust_losses(m, absorbed, -1);
    dgc_pool_clusters(&m->model.flow, m->model.sums, kept, absorbed);
    adjust_losses(m, kept, 1);
    for (size_t c = 0; c < k; c++) {
        if (c != kept && !m->gone[c]) {
            m->losses[c < kept ? c * k + kept : kept * k + c] = dgc_merge_loss(&m->model, kept, c);
        }
    }
}

static dgc_merge cheapest(const merging *m) {
    size_t k = m->model.flow.k;
    dgc_merge best = {.loss = INFINITY};
    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; !m->gone[a] && b < k; b++) {
            if (!m->gone[b] && m->losses[a * k + b] < best.loss) {
                best = (dgc_merge){(dgc_label)a, (dgc_label)b, m->losses[a * k + b]};
            }
        }
    }
    best.loss = fmax(best.loss, 0);
    return best;
}

/* F is tallied during a sweep and the sums after it. A loss is a small difference of large terms,
 * so it needs F's own margins. */
static void copy_sums(const dgc_block_model *model, dgc_degree_sums *sums) {
    size_t k = model->flow.k;
    for (size_t i = 0; i < k; i++) {
        sums[i] = model->sums[i];
        sums[i].sent = sums[i].received = 0;
        for (size_t j = 0; j < k; j++) {
            sums[i].sent += dgc_flow_at(&model->flow, i, j);
            sums[i].received += dgc_flow_at(&model->flow, j, i);
        }
    }
}

bool dgc_plan_merges(dgc_context *ctx, const dgc_block_model *model, size_t count,
                     dgc_merge *merges) {
    size_t k = model->flow.k;
    dgc_pool pool = dgc_pool_open(ctx);
    merging m = {.model = *model};
    m.model.flow = dgc_take_flow(&pool, k);
    m.model.sums = dgc_take(&pool, k, sizeof *m.model.sums);
    m.gone = dgc_take_zero(&pool, k, sizeof *m.gone);
    m.losses = dgc_take(&pool, k * k, sizeof *m.losses);
    bool ok = pool.ok;
    if (ok) {
        dgc_flow_copy(&m.model.flow, &model->flow);
        copy_sums(model, m.model.sums);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, k *k *k)) schedule(dynamic)
        for (size_t a = 0; a < k; a++) {
            for (size_t b = a + 1; b < k; b++) {
                m.losses[a * k + b] = dgc_merge_loss(&m.model, a, b);
            }
        }
    }
    for (size_t i = 0; ok && i < count; i++) {
        merges[i] = cheapest(&m);
        if (i + 1 < count) {
            absorb(&m, merges[i].kept, merges[i].absorbed);
        }
        ok = dgc_keep_going(ctx);
    }
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_plan_absorption(dgc_context *ctx, const dgc_block_model *model, size_t last,
                         dgc_merge *merge) {
    dgc_block_model own = *model;
    own.sums = dgc_alloc(ctx, model->flow.k, sizeof *own.sums);
    if (!own.sums) {
        return false;
    }
    copy_sums(model, own.sums);
    *merge = (dgc_merge){0, (dgc_label)last, INFINITY};
    for (size_t c = 0; c < last; c++) {
        double loss = dgc_merge_loss(&own, c, last);
        *merge = loss < merge->loss ? (dgc_merge){(dgc_label)c, (dgc_label)last, loss} : *merge;
    }
    dgc_free(own.sums);
    return true;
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
