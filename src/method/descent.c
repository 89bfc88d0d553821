#include "method/descent.h"

#include "model/pairings.h"
#include "refine/sparing.h"

#include <math.h>
#include <stdlib.h>

enum {
    PLAIN_RATIO = 8,
    CHARGES_OF_A_CHEAP_MERGE = 3, /* halves of noise lose one or two */
    LAST_ROUND = 32,     /* once only this fraction of the clusters is cheap, all merge at once */
    NOISE_OF_LABELS = 4, /* an allowance, since labels overstate how two halves differ */
    /* Planning the merges takes many passes over F, so it waits for the sketch to end unless there
     * are so many edges for each pair of clusters. */
    EDGES_A_PAIR = 200
};

/* Many clusters start out far more mixed than a few. */
#define SORT_MANY ((dgc_settling){.most_sweeps = 2, .converged = 0.1, .kind = DGC_GREEDY})

#define BETWEEN_ROUNDS ((dgc_settling){.most_sweeps = 3, .converged = 0.01})

/* A merge is like one that gained if it loses no more than so many times as much. */
#define LIKE_A_GAIN 1.5

/* A graph is faint if the beliefs expect more of the labels than this to be wrong. It was chosen to
 * lie between the main case of the benchmarks and their hard families. */
#define FAINT_ERROR 0.02

/* With more than this, a descent from the labels alone may have made the wrong merges. */
#define HURRIED_ERROR 0.05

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

static bool plan_cheap(const dgc_posterior *posterior, dgc_merge_request request, dgc_merge *merges,
                       size_t *count) {
    const dgc_block_model *model = &posterior->model;
    return dgc_plan_cheap_merges(posterior->ctx, model, request, merges, count) &&
           (!dgc_has_shortlists(model->flow.k) ||
            dgc_spare_paying_clusters(posterior->ctx, model, request.least, merges, count));
}

/* Greedy labels can fit noise so that no two clusters gain by merging, and yet many together do.
 * Plans all the merges, and counts those up to the best stop. */
static bool plan_past_losses(const dgc_posterior *posterior, size_t least_k, dgc_merge *merges,
                             size_t *count) {
    const dgc_block_model *model = &posterior->model;
    size_t k = dgc_posterior_k(posterior);
    size_t planned = 0;
    dgc_merge_request all = {k - least_k, k - least_k, .of_labels = true};
    bool ok = dgc_plan_cheap_merges(posterior->ctx, model, all, merges, &planned);
    double cost = 0;
    double least_cost = 0;
    *count = 0;
    for (size_t i = 0; ok && i < planned; i++) {
        cost += merges[i].loss - merges[i].label_saving;
        *count = cost < least_cost ? i + 1 : *count;
        least_cost = fmin(cost, least_cost);
    }
    return ok;
}

/* A caller who asks for k clusters gets those that only just pay, unless k is far too large. */
static bool plan_by_labels(const dgc_posterior *posterior, dgc_k_range range, dgc_merge *merges,
                           size_t *count) {
    size_t k = dgc_posterior_k(posterior);
    dgc_merge_request request = {k > range.most ? k - range.most : 0, k - range.least,
                                 dgc_charge_for_one_cluster(&posterior->model), true};
    if (!plan_cheap(posterior, request, merges, count)) {
        return false;
    }
    if (*count == 0) {
        return plan_past_losses(posterior, range.least, merges, count);
    }
    request.most_cost = 0;
    return !range.is_given || *count == request.least || 4 * (k - *count) < 3 * range.most ||
           plan_cheap(posterior, request, merges, count);
}

bool dgc_descend_greedily(dgc_posterior *posterior, dgc_k_range range, double *worst_loss) {
    dgc_merge *merges = dgc_alloc(posterior->ctx, dgc_posterior_k(posterior), sizeof *merges);
    bool ok = merges != NULL;
    *worst_loss = 0;
    for (size_t count = 1; ok && count > 0;) {
        size_t k = dgc_posterior_k(posterior);
        dgc_settling sorting = SORT_MANY;
        sorting.most_sweeps = dgc_has_shortlists(k) ? sorting.most_sweeps : 1;
        ok = dgc_settle(posterior, sorting) && plan_by_labels(posterior, range, merges, &count) &&
             (count == 0 || dgc_merge_posterior(posterior, merges, count));
        *worst_loss = ok ? fmax(*worst_loss, worst_of(merges, count) / NOISE_OF_LABELS) : 0;
        count = k - count == range.least ? 0 : count;
    }
    dgc_free(merges);
    return ok;
}

static bool measure_certainty(const dgc_posterior *posterior, dgc_certainty *certainty) {
    return dgc_measure_certainty(posterior->ctx, posterior->model.factors->csr,
                                 &posterior->network.beliefs, NULL, certainty);
}

bool dgc_came_out_clear(dgc_posterior *posterior, bool *clear) {
    dgc_certainty certainty = {0};
    double moved = 0;
    bool ok =
        dgc_propagate(posterior, DGC_LEARN, &moved) && measure_certainty(posterior, &certainty);
    *clear = certainty.highest > 1 - HURRIED_ERROR;
    return ok;
}

bool dgc_is_faint(dgc_certainty certainty) {
    return certainty.highest < 1 - FAINT_ERROR;
}

bool dgc_was_plain(const dgc_posterior *posterior, double worst_loss, bool *plain) {
    dgc_merge next;
    bool ok = dgc_plan_merges(posterior->ctx, &posterior->model, 1, &next);
    *plain = ok && is_far_more(posterior, next.loss, worst_loss);
    return ok;
}

static double cheap_cost(const dgc_posterior *posterior, dgc_k_range range) {
    return (range.is_given ? 1 : CHARGES_OF_A_CHEAP_MERGE) *
           dgc_charge_for_one_cluster(&posterior->model);
}

bool dgc_merge_cheapest(dgc_posterior *posterior, dgc_k_range range, dgc_label *new_label,
                        dgc_stride *stride) {
    size_t k = dgc_posterior_k(posterior);
    size_t most = k - range.least;
    dgc_merge *merges = dgc_alloc(posterior->ctx, most, sizeof *merges);
    size_t excess = k > range.most ? k - range.most : 0;
    double like_a_gain = dgc_has_shortlists(k) ? LIKE_A_GAIN * stride->gaining_loss : 0;
    dgc_merge_request request = {excess > 0 ? excess : 1, most,
                                 .most_cost = fmax(cheap_cost(posterior, range), like_a_gain)};
    size_t cheap = 0;
    bool ok = merges && plan_cheap(posterior, request, merges, &cheap);
    size_t count = cheap > 3 ? cheap / 2 : 1;
    stride->far_from_peak = cheap > count + 3 || k - count > range.most;
    stride->dearest_loss = ok ? worst_of(merges, count) : 0;
    if (ok && new_label) {
        dgc_number_after_merges(k, merges, count, new_label);
    }
    ok = ok && dgc_merge_posterior(posterior, merges, count);
    dgc_free(merges);
    return ok;
}

void dgc_note_gain(const dgc_posterior *posterior, double gain, dgc_stride *stride) {
    bool is_clear_gain = gain > dgc_charge_for_one_cluster(&posterior->model) / 2 && isfinite(gain);
    stride->gaining_loss = is_clear_gain ? stride->dearest_loss : 0;
}

static bool is_empty(const dgc_block_model *model, size_t cluster) {
    return model->sums[cluster].size < 0.5;
}

/* Each joins the cluster before it, or the first that has vertices. */
static size_t list_empty(const dgc_block_model *model, dgc_merge *merges) {
    size_t count = 0;
    bool all_empty = is_empty(model, 0);
    for (size_t c = 1; c < model->flow.k; c++) {
        if (all_empty || is_empty(model, c)) {
            merges[count++] = (dgc_merge){(dgc_label)(c - 1), (dgc_label)c, .loss = 0};
        }
        all_empty &= is_empty(model, c);
    }
    return count;
}

/* Lists the confused pairs, unless `pairs` is NULL, and counts them. A pair's separation is one
 * less the cosine between its two columns of beliefs. */
static size_t find_confused(size_t k, const double *overlaps, dgc_merge *pairs) {
    size_t count = 0;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = a + 1; b < k; b++) {
            double both = overlaps[a * k + b];
            double separation =
                both > 0 ? 1 - both / sqrt(overlaps[a * (k + 1)] * overlaps[b * (k + 1)]) : 1;
            if (separation < LEAST_SEPARATION && pairs) {
                pairs[count] = (dgc_merge){(dgc_label)a, (dgc_label)b, .loss = separation};
            }
            count += separation < LEAST_SEPARATION;
        }
    }
    return count;
}

static int by_rising_loss(const void *left, const void *right) {
    const dgc_merge *a = left;
    const dgc_merge *b = right;
    return a->loss != b->loss   ? (a->loss > b->loss) * 2 - 1
           : a->kept != b->kept ? a->kept - b->kept
                                : a->absorbed - b->absorbed;
}

/* The pairs that are confused, the worst first, and no cluster in two of them. */
static dgc_merge *list_confused(dgc_pool *pool, const dgc_posterior *posterior, size_t *count) {
    size_t k = dgc_posterior_k(posterior);
    double *overlaps = dgc_take(pool, k * k, sizeof *overlaps);
    bool *is_taken = dgc_take_zero(pool, k, sizeof *is_taken);
    bool ok = pool->ok && dgc_measure_overlaps(pool->ctx, posterior->model.factors->csr,
                                               &posterior->network.beliefs, overlaps);
    size_t confused = ok ? find_confused(k, overlaps, NULL) : 0;
    dgc_merge *pairs = ok ? dgc_take(pool, confused, sizeof *pairs) : NULL;
    if (pairs && confused > 0) {
        qsort(pairs, find_confused(k, overlaps, pairs), sizeof *pairs, by_rising_loss);
    }
    *count = 0;
    for (size_t i = 0; pairs && i < confused; i++) {
        if (!is_taken[pairs[i].kept] && !is_taken[pairs[i].absorbed]) {
            is_taken[pairs[i].kept] = is_taken[pairs[i].absorbed] = true;
            pairs[(*count)++] = pairs[i];
        }
    }
    return pairs;
}

bool dgc_has_confused(const dgc_posterior *posterior, bool *confused) {
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    size_t count = 0;
    bool ok = list_confused(&pool, posterior, &count) != NULL;
    *confused = count > 0;
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_resettle(dgc_posterior *posterior, bool fully, double *evidence) {
    return fully ? dgc_settle_fully(posterior, (dgc_patience){0}, evidence)
                 : dgc_settle(posterior, DGC_RESETTLE) && dgc_measure_evidence(posterior, evidence);
}

/* Where the beliefs are sure, a merge changes the evidence by just its cost less a charge. */
bool dgc_is_beyond_doubt(const dgc_posterior *posterior, bool is_fresh, bool *beyond) {
    dgc_certainty certainty = {0};
    bool ok = measure_certainty(posterior, &certainty);
    bool is_sure = dgc_has_shortlists(dgc_posterior_k(posterior)) && !dgc_is_faint(certainty);
    double charge = dgc_charge_for_one_cluster(&posterior->model);
    dgc_merge_request request = {0, 1, is_sure ? charge : DGC_BEYOND_DOUBT * charge,
                                 is_sure || is_fresh};
    dgc_merge cheapest;
    size_t count = 0;
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    ok = ok && plan_cheap(posterior, request, &cheapest, &count) &&
         (count > 0 || list_confused(&pool, posterior, &count));
    *beyond = count == 0;
    dgc_pool_close(&pool);
    return ok;
}

/* Merges the empty clusters, or else the confused ones. Sets `count` to 0 if there are neither. */
static bool merge_some(dgc_posterior *posterior, bool is_careful, size_t *count) {
    dgc_pool pool = dgc_pool_open(posterior->ctx);
    dgc_merge *merges = dgc_take(&pool, dgc_posterior_k(posterior), sizeof *merges);
    *count = merges ? list_empty(&posterior->model, merges) : 0;
    if (merges && *count == 0) {
        merges = list_confused(&pool, posterior, count);
        *count = is_careful ? (*count + 1) / 2 : *count;
    }
    bool ok = merges && (*count == 0 || dgc_merge_posterior(posterior, merges, *count));
    dgc_pool_close(&pool);
    return ok;
}

bool dgc_merge_confused(dgc_posterior *posterior, dgc_label *labels, size_t *k, double *evidence,
                        bool *confused) {
    const dgc_block_model *model = &posterior->model;
    *k = dgc_posterior_k(posterior);
    size_t first_k = *k;
    while (*k > 1) {
        bool is_careful = *evidence > 0; /* with no evidence to lose, there is no need for care */
        size_t count = 0;
        double merged = 0;
        if (!merge_some(posterior, is_careful, &count) ||
            (count > 0 && !dgc_resettle(posterior, is_careful, &merged))) {
            return false;
        }
        *confused |= count > 0;
        merged +=
            dgc_charge_for_clusters(model, *k - count) - dgc_charge_for_clusters(model, first_k);
        if (count == 0 || merged < *evidence - TIE) {
            break;
        }
        *evidence = merged;
        *k -= count;
        dgc_likeliest_labels(posterior, labels);
    }
    return true;
}

static bool merge_all_cheap(dgc_posterior *posterior, dgc_k_range range) {
    dgc_merge *merges = dgc_alloc(posterior->ctx, dgc_posterior_k(posterior), sizeof *merges);
    bool ok = merges != NULL;
    for (bool is_last = false; ok && !is_last;) {
        size_t k = dgc_posterior_k(posterior);
        dgc_merge_request request = {k > range.most ? k - range.most : 0, k - range.least,
                                     .most_cost = cheap_cost(posterior, range)};
        size_t cheap = 0;
        ok = plan_cheap(posterior, request, merges, &cheap);
        is_last = cheap <= 1 + k / LAST_ROUND;
        ok = ok &&
             (cheap == 0 ||
              dgc_merge_posterior(posterior, merges, is_last ? cheap : (2 * cheap + 2) / 3)) &&
             (is_last || dgc_settle(posterior, BETWEEN_ROUNDS));
    }
    dgc_free(merges);
    return ok;
}

bool dgc_merge_without_trials(dgc_posterior *posterior, dgc_k_range range) {
    bool ok = merge_all_cheap(posterior, range);
    for (size_t count = 1; ok && count > 0 && dgc_has_shortlists(dgc_posterior_k(posterior));) {
        ok = dgc_settle(posterior, BETWEEN_ROUNDS) && merge_some(posterior, false, &count);
    }
    return ok;
}
