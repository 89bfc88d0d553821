#include "method/descent.h"

#include <math.h>

enum {
    PLAIN_RATIO = 8,
    CHARGES_OF_A_CHEAP_MERGE = 3, /* halves of noise lose one or two */
    NOISE_OF_LABELS = 4,          /* an allowance, since labels overstate how two halves differ */
    /* Planning the merges costs k^3, so it waits for the sketch to end unless there are so many
     * edges for each pair of clusters. */
    EDGES_A_PAIR = 200
};

/* Two clusters are confused below this separation, which is chosen as halfway from beliefs that say
 * nothing of the pair to beliefs that are sure. */
#define LEAST_SEPARATION 0.5

/* Evidence is measured to about this many nats. Of two that tie, the surer labels are better. */
#define TIE 1

/* While a sweep moves more than this, it is too early to say which clusters will stay apart. */
#define TAKING_SHAPE 0.06

static bool is_far_more(const dgc_posterior *posterior, double next_loss, double worst_loss) {
    return next_loss - dgc_charge_for_one_cluster(&posterior->model) > PLAIN_RATIO * worst_loss;
}

static double worst_of(const dgc_merge *merges, size_t count) {
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        worst = fmax(worst, merges[i].loss);
    }
    return worst;
}

/* Plans the merges down to k, and one more. */
static bool plan(const dgc_posterior *posterior, size_t k, dgc_merge *merges, bool *plain) {
    size_t count = dgc_posterior_k(posterior) - k;
    bool ok = dgc_plan_merges(posterior->ctx, &posterior->model, count + 1, merges);
    *plain = ok && is_far_more(posterior, merges[count].loss, worst_of(merges, count));
    return ok;
}

static bool sketch(dgc_posterior *posterior, size_t k, int most_sweeps, dgc_merge *merges,
                   bool *plain) {
    size_t now = dgc_posterior_k(posterior);
    bool looks_ahead = now * now * EDGES_A_PAIR < posterior->model.factors->csr->total_edges;
    double moved = INFINITY;
    bool ok = true;
    for (int sweeps = 0; ok && !*plain && sweeps < most_sweeps && moved >= DGC_SKETCH.converged;
         sweeps++) {
        ok = dgc_propagate(posterior, DGC_LEARN, &moved) &&
             (!looks_ahead || moved > TAKING_SHAPE || plan(posterior, k, merges, plain));
    }
    return ok;
}

bool dgc_descend(dgc_posterior *posterior, size_t k, dgc_pace pace, double *worst_loss) {
    *worst_loss = INFINITY;
    if (dgc_posterior_k(posterior) == k) {
        return true;
    }
    *worst_loss = 0;
    bool plain = false;
    dgc_merge *merges = dgc_alloc(posterior->ctx, dgc_posterior_k(posterior), sizeof *merges);
    bool ok = merges && sketch(posterior, k, pace.sketch_sweeps, merges, &plain);
    while (ok && dgc_posterior_k(posterior) > k) {
        size_t left = dgc_posterior_k(posterior) - k;
        ok = plain || plan(posterior, k, merges, &plain);
        size_t count = plain || pace.merge_sweeps == 0 ? left : (left + 1) / 2;
        *worst_loss = ok ? fmax(*worst_loss, worst_of(merges, count)) : 0;
        ok = ok && dgc_merge_posterior(posterior, merges, count) &&
             (count == left ||
              dgc_settle(posterior,
                         (dgc_settling){pace.merge_sweeps, DGC_RESETTLE.converged, DGC_LEARN}));
    }
    dgc_free(merges);
    return ok;
}

bool dgc_descend_greedily(dgc_posterior *posterior, size_t k, double *worst_loss) {
    size_t count = dgc_posterior_k(posterior) - k;
    dgc_merge *merges = dgc_alloc(posterior->ctx, count, sizeof *merges);
    double moved = 0;
    bool ok = merges && dgc_propagate(posterior, DGC_GREEDY, &moved) &&
              dgc_plan_merges(posterior->ctx, &posterior->model, count, merges) &&
              dgc_merge_posterior(posterior, merges, count);
    *worst_loss = ok ? worst_of(merges, count) / NOISE_OF_LABELS : 0;
    dgc_free(merges);
    return ok;
}

bool dgc_was_plain(const dgc_posterior *posterior, double worst_loss, bool *plain) {
    if (dgc_posterior_k(posterior) > DGC_MOST_CLUSTERS_TO_MERGE) {
        *plain = false;
        return true;
    }
    dgc_merge next;
    bool ok = dgc_plan_merges(posterior->ctx, &posterior->model, 1, &next);
    *plain = ok && is_far_more(posterior, next.loss, worst_loss);
    return ok;
}

bool dgc_merge_cheapest(dgc_posterior *posterior, size_t least_k, size_t most_k,
                        dgc_label *new_label, bool *far_from_peak) {
    size_t k = dgc_posterior_k(posterior);
    size_t most = k - least_k;
    dgc_merge *merges = dgc_alloc(posterior->ctx, most, sizeof *merges);
    bool ok = merges && dgc_plan_merges(posterior->ctx, &posterior->model, most, merges);
    double little = CHARGES_OF_A_CHEAP_MERGE * dgc_charge_for_one_cluster(&posterior->model);
    size_t cheap = k > most_k ? k - most_k : 0;
    while (ok && cheap < most && merges[cheap].loss < little) {
        cheap++;
    }
    size_t count = cheap > 3 ? cheap / 2 : 1;
    *far_from_peak = cheap > count + 3 || k - count > most_k;
    if (ok && new_label) {
        dgc_number_after_merges(k, merges, count, new_label);
    }
    ok = ok && dgc_merge_posterior(posterior, merges, count);
    dgc_free(merges);
    return ok;
}

/* The pairs that are confused, the worst first, and no cluster in two of them. A pair's separation
 * is one less the cosine between its two columns of beliefs. */
static size_t list_confused(const dgc_block_model *model, double *overlaps, dgc_merge *merges) {
    size_t k = model->flow.k;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; b < k; b++) {
            double both = overlaps[a * k + b];
            double alone = overlaps[a * k + a] * overlaps[b * k + b];
            bool is_empty = fmin(model->sums[a].size, model->sums[b].size) < 0.5;
            overlaps[b * k + a] = is_empty ? 2 : both / sqrt(alone);
        }
    }
    size_t count = 0;
    for (;;) {
        dgc_merge worst = {.loss = LEAST_SEPARATION};
        for (size_t b = 0; b < k; b++) {
            for (size_t a = 0; a < b; a++) {
                if (overlaps[a * k + a] >= 0 && overlaps[b * k + b] >= 0 &&
                    1 - overlaps[b * k + a] < worst.loss) {
                    worst = (dgc_merge){(dgc_label)a, (dgc_label)b, 1 - overlaps[b * k + a]};
                }
            }
        }
        if (worst.kept == worst.absorbed) {
            return count;
        }
        overlaps[worst.kept * (k + 1)] = overlaps[worst.absorbed * (k + 1)] = -1;
        merges[count++] = worst;
    }
}

bool dgc_resettle(dgc_posterior *posterior, bool fully, double *evidence) {
    return fully ? dgc_settle_fully(posterior, NULL, NULL, evidence)
                 : dgc_settle(posterior, DGC_RESETTLE) && dgc_measure_evidence(posterior, evidence);
}

bool dgc_has_confused(const dgc_posterior *posterior, bool *confused) {
    size_t k = dgc_posterior_k(posterior);
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    double *overlaps = dgc_take(&pool, k * k, sizeof *overlaps);
    dgc_merge *merges = dgc_take(&pool, k, sizeof *merges);
    bool ok = pool.ok && dgc_measure_overlaps(posterior->ctx, posterior->model.factors->csr,
                                              &posterior->network.beliefs, overlaps);
    *confused = ok && list_confused(&posterior->model, overlaps, merges) > 0;
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_merge_confused(dgc_posterior *posterior, dgc_label *labels, size_t *k, double *evidence,
                        bool *confused) {
    dgc_context *ctx = posterior->ctx;
    const dgc_block_model *model = &posterior->model;
    *k = dgc_posterior_k(posterior);
    double charge = dgc_charge_for_clusters(model, *k);
    dgc_pool pool = dgc_pool_open(ctx);
    double *overlaps = dgc_take(&pool, *k * *k, sizeof *overlaps);
    dgc_merge *merges = dgc_take(&pool, *k, sizeof *merges);
    bool ok = pool.ok;
    while (ok && *k > 1 && *k <= DGC_MOST_CLUSTERS_TO_MERGE) {
        ok = dgc_measure_overlaps(ctx, model->factors->csr, &posterior->network.beliefs, overlaps);
        size_t count = ok ? list_confused(model, overlaps, merges) : 0;
        if (count == 0) {
            break;
        }
        *confused = true;
        /* With no evidence to lose, there is no need for care. */
        bool is_careful = *evidence > 0;
        count = is_careful ? (count + 1) / 2 : count;
        double merged = 0;
        ok = dgc_merge_posterior(posterior, merges, count) &&
             dgc_resettle(posterior, is_careful, &merged);
        merged += dgc_charge_for_clusters(model, *k - count) - charge;
        if (!ok || merged < *evidence - TIE) {
            break;
        }
        *evidence = merged;
        *k -= count;
        dgc_likeliest_labels(posterior, labels);
    }
    dgc_pool_close(&pool);
    return ok;
}
