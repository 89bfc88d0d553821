#include "refine/sparing.h"

#include "model/evidence.h"
#include "model/merge_loss.h"

#include <stdlib.h>

typedef struct step {
    size_t place; /* in the plan */
    double cost;  /* to hard labels, before any charge */
} step;

/* The model as it is merged. Clusters keep their numbers, and one that is absorbed is left empty.
 */
typedef struct walk {
    const dgc_block_model *model;
    float *cells;
    dgc_degree_sums *sums;
    dgc_label *owners;
    dgc_flow_summary summary;
} walk;

static int by_rising_cost(const void *left, const void *right) {
    const step *a = left;
    const step *b = right;
    return a->cost != b->cost ? (a->cost > b->cost) * 2 - 1 : (a->place > b->place) * 2 - 1;
}

static step *list_steps(dgc_pool *pool, size_t least, const dgc_merge *merges, size_t count) {
    step *steps = dgc_take(pool, count, sizeof *steps);
    if (!pool->ok) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        steps[i] = (step){i, i < least ? -INFINITY : merges[i].loss - merges[i].label_saving};
    }
    qsort(steps, count, sizeof *steps, by_rising_cost);
    return steps;
}

static bool open_walk(dgc_pool *pool, const dgc_block_model *model, walk *w) {
    size_t k = model->flow.k;
    *w = (walk){model, dgc_take(pool, k * k, sizeof *w->cells),
                .summary = dgc_summarise_flow(model)};
    w->sums = dgc_take(pool, k, sizeof *w->sums);
    w->owners = dgc_take(pool, k, sizeof *w->owners);
    for (size_t c = 0; pool->ok && c < k; c++) {
        w->owners[c] = (dgc_label)c;
        w->sums[c] = model->sums[c];
        w->sums[c].sent = model->margins[c];
        w->sums[c].received = model->margins[k + c];
        for (size_t cell = c * k; cell < (c + 1) * k; cell++) {
            w->cells[cell] = (float)model->flow.between[cell];
        }
    }
    return pool->ok;
}

static size_t owner_of(const walk *w, size_t cluster) {
    while (w->owners[cluster] != cluster) {
        cluster = w->owners[cluster];
    }
    return cluster;
}

static void pool_cells(dgc_flow_terms *between, float *kept, float *absorbed) {
    if (*absorbed == 0) {
        return;
    }
    if (*kept > 0) {
        dgc_count_cell(between, *kept, -1);
        dgc_count_cell(between, *absorbed, -1);
        dgc_count_cell(between, *kept + *absorbed, 1);
    }
    *kept += *absorbed;
    *absorbed = 0;
}

static void count_cluster(walk *w, size_t c, double sign) {
    dgc_count_cluster(&w->summary, w->sums[c].sent, w->sums[c].received,
                      w->cells[c * (w->model->flow.k + 1)], sign);
}

/* Returns what hard labels lose by it, before any charge. */
static double make_merge(walk *w, size_t a, size_t b) {
    size_t k = w->model->flow.k;
    dgc_flow_summary *summary = &w->summary;
    float *cells = w->cells;
    double before = summary->inside.x_log_x + summary->between.x_log_x;
    dgc_degree_sums apart[2] = {w->sums[a], w->sums[b]};
    count_cluster(w, a, -1);
    count_cluster(w, b, -1);
    dgc_count_cell(&summary->between, cells[a * k + b], -1);
    dgc_count_cell(&summary->between, cells[b * k + a], -1);
    cells[a * k + a] += cells[a * k + b] + cells[b * k + a] + cells[b * k + b];
    cells[a * k + b] = cells[b * k + a] = cells[b * k + b] = 0;
    for (size_t c = 0; c < k; c++) {
        pool_cells(&summary->between, &cells[a * k + c], &cells[b * k + c]);
        pool_cells(&summary->between, &cells[c * k + a], &cells[c * k + b]);
    }
    dgc_pool_degree_sums(&w->sums[a], &apart[1]);
    count_cluster(w, a, 1);
    w->owners[b] = (dgc_label)a;
    summary->k--;
    dgc_pairing pair = {0, 1, .saved = summary->inside.x_log_x + summary->between.x_log_x - before};
    return dgc_merge_loss(w->model, apart, &pair) - dgc_pooling_gain(apart[0].size, apart[1].size);
}

/* How many of the steps to take. Those that cost nothing are always among them. */
static size_t find_best_stop(walk *w, const dgc_merge *merges, const step *steps, size_t count) {
    double lost = 0;
    double least_length = dgc_charge_for_flow(w->model, &w->summary);
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        dgc_merge merge = merges[steps[i].place];
        lost += make_merge(w, owner_of(w, merge.kept), owner_of(w, merge.absorbed));
        double length = lost + dgc_charge_for_flow(w->model, &w->summary);
        if (length < least_length || steps[i].cost <= 0) {
            least_length = length;
            best = i + 1;
        }
    }
    return best;
}

static void drop_steps(const step *steps, size_t first, dgc_merge *merges, size_t *count) {
    for (size_t i = first; i < *count; i++) {
        merges[steps[i].place].loss = NAN;
    }
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        merges[kept] = merges[i];
        kept += !isnan(merges[i].loss);
    }
    *count = kept;
}

bool dgc_spare_paying_clusters(dgc_context *ctx, const dgc_block_model *model, size_t least,
                               dgc_merge *merges, size_t *count) {
    if (*count <= least || model->form.shape != DGC_META_ANY) {
        return true;
    }
    dgc_pool pool = dgc_pool_open(ctx);
    step *steps = list_steps(&pool, least, merges, *count);
    walk w;
    if (steps && steps[*count - 1].cost > 0 && open_walk(&pool, model, &w)) {
        drop_steps(steps, find_best_stop(&w, merges, steps, *count), merges, count);
    }
    dgc_pool_close(&pool);
    return pool.ok;
}
