#include "method/choose_k.h"

#include "method/refined_points.h"
#include "model/description.h"
#include "refine/merge.h"

#include <string.h>

enum {
    FIRST_VECTORS = 6
};

typedef struct chooser {
    dgc_search *search;
    dgc_coding coding;
    size_t least_k;
    size_t most_k;
    double *lengths;     /* by k: the shortest description found, or infinity */
    dgc_clustering best; /* on the tempered graph */
    double best_length;
    dgc_merge *merges;
    double *sizes;
} chooser;

/* Settles the candidate at k clusters, and notes how well they describe the graph. */
static bool try_k(chooser *c, size_t k) {
    dgc_search *search = c->search;
    const dgc_flow *flow = &search->candidate.flow;
    if (!dgc_search_settle(search, k)) {
        return false;
    }
    double fit = dgc_fit(flow, dgc_weight_scale(search->model));
    double length = dgc_description_length(&c->coding, fit, flow->sizes, k, k);
    c->lengths[k] = fmin(c->lengths[k], length);
    if (length < c->best_length) {
        c->best_length = length;
        dgc_clustering_copy(search->model, &c->best, &search->candidate);
    }
    return true;
}

/* The greedy merges of the candidate pass through every lower k at no cost in sweeps. */
static bool try_most_promising_k(chooser *c) {
    dgc_search *search = c->search;
    const dgc_flow *flow = &search->candidate.flow;
    if (!dgc_search_sketch(search, 0) ||
        !dgc_plan_merges(search->ctx, flow, flow->k - c->least_k, c->merges)) {
        return false;
    }
    double scale = dgc_weight_scale(search->model);
    double fit = dgc_fit(flow, scale);
    double shortest = INFINITY;
    size_t promising = c->least_k;
    memcpy(c->sizes, flow->sizes, flow->k * sizeof *c->sizes);
    for (size_t k = flow->k; k >= c->least_k; k--) {
        double length = dgc_description_length(&c->coding, fit, c->sizes, flow->k, k);
        if (k <= c->most_k && length < shortest) {
            shortest = length;
            promising = k;
        }
        if (k > c->least_k) {
            dgc_merge merge = c->merges[flow->k - k];
            c->sizes[merge.kept] += c->sizes[merge.absorbed];
            c->sizes[merge.absorbed] = 0;
            fit -= scale * merge.loss;
        }
    }
    return try_k(c, promising);
}

static bool split_best(chooser *c) {
    dgc_clustering_copy(c->search->model, &c->search->candidate, &c->best);
    return dgc_search_split(c->search);
}

/* A spectral start, and then splits for as long as they find more clusters. */
static bool explore(chooser *c, size_t vectors) {
    dgc_search *search = c->search;
    dgc_pool pool = dgc_pool_open(search->ctx);
    dgc_points points;
    bool ok = dgc_embed_for_start(search->run, &pool, vectors, &points) &&
              dgc_search_from_points(search, &points, dgc_overclustered_k(search, vectors));
    dgc_pool_close(&pool);
    ok = ok && try_most_promising_k(c);
    for (size_t before = 0; ok && c->best.flow.k > before;) {
        before = c->best.flow.k;
        ok = split_best(c) && try_most_promising_k(c);
    }
    return ok;
}

/* Ends with the best k's neighbours on both sides tried. */
static bool try_neighbours(chooser *c) {
    dgc_search *search = c->search;
    bool ok = true;
    for (size_t k = 0; ok && k != c->best.flow.k;) {
        k = c->best.flow.k;
        if (k > c->least_k && isinf(c->lengths[k - 1])) {
            dgc_clustering_copy(search->model, &search->candidate, &c->best);
            ok = try_k(c, k - 1);
        }
        if (ok && k == c->best.flow.k && k < c->most_k && isinf(c->lengths[k + 1])) {
            ok = split_best(c) && dgc_search_sketch(search, 0) &&
                 (search->candidate.flow.k == k || try_k(c, k + 1));
        }
    }
    return ok;
}

/* The vectors double until there are as many as the clusters that they lead to. */
static bool find_best(chooser *c) {
    size_t vectors = FIRST_VECTORS;
    for (bool enough = false; !enough; vectors *= 2) {
        vectors = vectors < c->most_k ? vectors : c->most_k;
        if (!explore(c, vectors)) {
            return false;
        }
        enough = c->best.flow.k <= vectors || c->best.flow.k == c->most_k;
    }
    return try_neighbours(c);
}

static void report(const chooser *c) {
    dgc_run_state *state = &c->search->run->state;
    for (size_t k = 1; k <= c->most_k; k++) {
        if (isfinite(c->lengths[k])) {
            state->k_trials[state->k_trial_count++] = (dgc_k_trial){(int32_t)k, c->lengths[k]};
        }
    }
    if (c->best_length >= c->lengths[1]) {
        dgc_tell(c->search->ctx, DGC_WARNING,
                 "no structure found: no clustering describes this graph better than none does; "
                 "the labels are the least bad, for k = %zu",
                 c->best.flow.k);
    } else if (c->best.flow.k == c->most_k) {
        dgc_tell(c->search->ctx, DGC_NOTE,
                 "k = %zu is the most that was tried, and more may fit better; `max_k` raises it",
                 c->most_k);
    }
}

bool dgc_choose_k(dgc_search *search) {
    const dgc_run *run = search->run;
    const dgc_csr *model = search->model;
    dgc_pool pool = dgc_pool_open(search->ctx);
    chooser c = {.search = search, .least_k = run->plan.least_k, .most_k = run->plan.k};
    c.coding = (dgc_coding){model->total_rows, (double)model->total_edges,
                            run->tempered.dispersion * (1 + run->plan.reciprocated)};
    c.best_length = INFINITY;
    c.best = dgc_take_clustering(&pool, model, c.most_k);
    c.lengths = dgc_take(&pool, c.most_k + 1, sizeof *c.lengths);
    c.merges = dgc_take(&pool, 2 * c.most_k, sizeof *c.merges);
    c.sizes = dgc_take(&pool, 2 * c.most_k, sizeof *c.sizes);
    if (pool.ok) {
        for (size_t k = 2; k <= c.most_k; k++) {
            c.lengths[k] = INFINITY;
        }
        double m = c.coding.edges;
        c.lengths[1] = dgc_description_length(&c.coding, m * dgc_log_rate(m, 2 * m, 2 * m),
                                              &c.coding.vertices, 1, 1);
    }
    bool ok = pool.ok && find_best(&c);
    if (ok) {
        dgc_clustering_copy(model, &search->candidate, &c.best);
        report(&c);
    }
    dgc_pool_close(&pool);
    return ok;
}
