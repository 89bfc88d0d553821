#include "refine/merge.h"

#include "model/fit.h"

typedef struct merging {
    dgc_flow flow;
    bool *gone;
    double *losses; /* [a * k + b], for a < b */
} merging;

/* Adds `sign` times the terms for `other` to every pair that does not have it. */
static void adjust_losses(merging *m, size_t other, double sign) {
    size_t k = m->flow.k;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; !m->gone[a] && b < k; b++) {
            if (!m->gone[b] && a != other && b != other) {
                m->losses[a * k + b] -= sign * dgc_merge_saving(&m->flow, a, b, other);
            }
        }
    }
}

static void absorb(merging *m, size_t kept, size_t absorbed) {
    dgc_flow *f = &m->flow;
    size_t k = f->k;
    m->gone[absorbed] = true;
    adjust_losses(m, kept, -1);
    adjust_losses(m, absorbed, -1);
    for (size_t c = 0; c < k; c++) {
        f->between[kept * k + c] += f->between[absorbed * k + c];
        f->between[absorbed * k + c] = 0;
    }
    for (size_t c = 0; c < k; c++) {
        f->between[c * k + kept] += f->between[c * k + absorbed];
        f->between[c * k + absorbed] = 0;
    }

    f->volumes[kept] += f->volumes[absorbed];
    adjust_losses(m, kept, 1);
    for (size_t c = 0; c < k; c++) {
        if (c != kept && !m->gone[c]) {
            m->losses[c < kept ? c * k + kept : kept * k + c] = dgc_merge_loss(f, kept, c);
        }
    }
}

static dgc_merge cheapest(const merging *m) {
    size_t k = m->flow.k;
    dgc_merge best = {.loss = INFINITY};

    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; !m->gone[a] && b < k; b++) {
            /* An empty cluster goes first, also where other merges lose nothing. */
            double loss =
                m->flow.volumes[a] > 0 && m->flow.volumes[b] > 0 ? m->losses[a * k + b] : -1;
            if (!m->gone[b] && loss < best.loss) {
                best = (dgc_merge){(dgc_label)a, (dgc_label)b, loss};
            }
        }
    }
    best.loss = fmax(best.loss, 0);
    return best;
}

bool dgc_plan_merges(dgc_context *ctx, const dgc_flow *flow, size_t count, dgc_merge *merges) {
    size_t k = flow->k;
    dgc_pool pool = dgc_pool_open(ctx);
    merging m = {.flow = dgc_take_flow(&pool, k)};
    m.gone = dgc_take_zero(&pool, k, sizeof *m.gone);
    m.losses = dgc_take(&pool, k * k, sizeof *m.losses);
    bool ok = pool.ok;
    if (ok) {
        dgc_flow_copy(&m.flow, flow);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, k *k *k)) schedule(dynamic)
        for (size_t a = 0; a < k; a++) {
            for (size_t b = a + 1; b < k; b++) {
                m.losses[a * k + b] = dgc_merge_loss(flow, a, b);
            }
        }
    }
    for (size_t i = 0; ok && i < count; i++) {
        merges[i] = cheapest(&m);
        absorb(&m, merges[i].kept, merges[i].absorbed);
        ok = dgc_keep_going(ctx);
    }
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_merge_clusters(dgc_context *ctx, const dgc_csr *csr, size_t k,
                        dgc_clustering *clustering) {
    size_t before = clustering->flow.k;
    if (before == k) {
        return true;
    }
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_merge *merges = dgc_take(&pool, before - k, sizeof *merges);
    dgc_label *new_label = dgc_take(&pool, before, sizeof *new_label);
    bool ok = pool.ok && dgc_plan_merges(ctx, &clustering->flow, before - k, merges);
    if (ok) {
        for (size_t c = 0; c < before; c++) {
            new_label[c] = (dgc_label)c;
        }
        for (size_t i = 0; i < before - k; i++) {
            new_label[merges[i].absorbed] = merges[i].kept;
        }
        /* The cluster that is kept is the lower, so its number is final when it is looked up. */
        dgc_label next = 0;
        for (size_t c = 0; c < before; c++) {
            new_label[c] = new_label[c] == c ? next++ : new_label[new_label[c]];
        }
        ok = dgc_relabel(ctx, csr, new_label, k, clustering);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_REFINE, began);
    return ok;
}
