/* Union-find with the subgraph sampling of Afforest (Sutton, Ben-Nun and Barak 2018): two edges of
 * each row find most of the giant component, whose rows can then skip their other edges. */
#include "graph/components.h"

#include "base/sorted.h"

#include <stdatomic.h>
#include <stdlib.h>

/* A forest on the columns in which a parent is always lower than its child, so that each tree's
 * root is the same however the threads interleave. */
typedef struct forest {
    const dgc_csr *csr;
    _Atomic uint32_t *parents;
    uint32_t giant; /* a row in what seems the largest tree */
} forest;

static uint32_t find_root(const forest *trees, uint32_t u) {
    for (;;) {
        uint32_t parent = atomic_load_explicit(&trees->parents[u], memory_order_relaxed);
        uint32_t above = atomic_load_explicit(&trees->parents[parent], memory_order_relaxed);
        if (above == parent) {
            return parent;
        }
        atomic_store_explicit(&trees->parents[u], above, memory_order_relaxed);
        u = above;
    }
}

static void unite(const forest *trees, uint32_t u, uint32_t v) {
    for (;;) {
        u = find_root(trees, u);
        v = find_root(trees, v);
        uint32_t high = u > v ? u : v;
        if (u == v || atomic_compare_exchange_weak(&trees->parents[high], &high, u > v ? v : u)) {
            return;
        }
    }
}

static void unite_with_list(const forest *trees, size_t u, uint64_t begin, uint64_t end) {
    for (uint64_t e = begin; e < end; e++) {
        unite(trees, (uint32_t)u, trees->csr->neighbours[e]);
    }
}

static void unite_with_two_neighbours(const void *job, const dgc_block *block) {
    const forest *trees = job;
    for (size_t u = block->begin; u < block->end; u++) {
        uint64_t begin = dgc_out_begin(trees->csr, u);
        uint64_t end = dgc_row_end(trees->csr, u);
        unite_with_list(trees, u, begin, begin + (begin < end));
        unite_with_list(trees, u, end - (begin < end), end);
    }
}

/* A row in the giant tree may skip its edges, since an edge that leaves the tree is also seen from
 * its other end. That fails if the other end is a ghost, so a rank with ghosts skips nothing. */
static void unite_the_rest(const void *job, const dgc_block *block) {
    const forest *trees = job;
    const dgc_csr *csr = trees->csr;
    for (size_t u = block->begin; u < block->end; u++) {
        if (csr->columns > csr->rows ||
            find_root(trees, (uint32_t)u) != find_root(trees, trees->giant)) {
            unite_with_list(trees, u, dgc_out_begin(csr, u), dgc_row_end(csr, u));
        }
    }
}

/* The root that most of a sample of the rows have, if there is one (Boyer and Moore's vote). */
static uint32_t find_giant(const forest *trees) {
    uint32_t leader = 0;
    size_t lead = 0;
    for (uint32_t u = 0; u < trees->csr->rows; u += trees->csr->rows / 256 + 1) {
        uint32_t root = find_root(trees, u);
        leader = lead == 0 ? root : leader;
        lead = root == leader ? lead + 1 : lead - 1;
    }
    return leader;
}

/* Exchanges component names with the other ranks, keeping the lowest, until none changes. */
static bool propagate_across_ranks(dgc_context *ctx, const forest *trees, uint32_t *names) {
    const dgc_csr *csr = trees->csr;
    for (double renamed = 1; renamed > 0;) {
        if (!dgc_team_exchange(ctx, csr->halo, names, sizeof *names)) {
            return false;
        }
        renamed = 0;
        for (uint32_t ghost = csr->rows; ghost < csr->columns; ghost++) {
            uint32_t root = find_root(trees, ghost);
            if (names[ghost] < names[root]) {
                names[root] = names[ghost];
                renamed = 1;
            }
        }
        for (uint32_t u = 0; renamed > 0 && u < csr->rows; u++) {
            names[u] = names[find_root(trees, u)];
        }
        if (!dgc_team_max(ctx, &renamed, 1)) {
            return false;
        }
    }
    return true;
}

/* Names each row's component by its lowest row, counted over all ranks. */
static bool name_components(dgc_context *ctx, const dgc_csr *csr, uint32_t *names) {
    forest trees = {csr, dgc_alloc(ctx, csr->columns, sizeof *trees.parents), 0};
    if (!trees.parents) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->columns))
    for (uint32_t u = 0; u < csr->columns; u++) {
        atomic_init(&trees.parents[u], u);
    }
    dgc_for_blocks(ctx, csr->blocks, unite_with_two_neighbours, &trees);
    trees.giant = find_giant(&trees);
    dgc_for_blocks(ctx, csr->blocks, unite_the_rest, &trees);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
    for (uint32_t u = 0; u < csr->rows; u++) {
        names[u] = csr->first_row + find_root(&trees, u);
    }
    bool ok = propagate_across_ranks(ctx, &trees, names);
    dgc_free((void *)trees.parents);
    return ok;
}

/* Renumbers the components from 0, in the order of their names. */
static bool number_components(dgc_context *ctx, const dgc_csr *csr, uint32_t *names,
                              size_t *count) {
    size_t roots = 0;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows)) reduction(+ : roots)
    for (uint32_t u = 0; u < csr->rows; u++) {
        roots += names[u] == csr->first_row + u;
    }
    double total = (double)roots;
    if (!dgc_team_sum(ctx, &total, 1)) {
        return false;
    }
    *count = (size_t)total;
    if (*count == 1) {
        return true; /* every name is 0 already */
    }
    dgc_pool pool = dgc_pool_open(ctx);
    uint32_t *mine = dgc_take(&pool, roots, sizeof *mine);
    uint32_t *all = dgc_take(&pool, *count, sizeof *all);
    for (uint32_t u = 0, next = 0; pool.ok && u < csr->rows; u++) {
        if (names[u] == csr->first_row + u) {
            mine[next++] = names[u];
        }
    }
    bool ok = pool.ok && dgc_team_gather(ctx, mine, roots * sizeof *mine, all);
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            names[u] = (uint32_t)dgc_count_below(all, *count, names[u]);
        }
    }
    dgc_pool_close(&pool);
    return ok;
}

static bool measure(dgc_context *ctx, const dgc_csr *csr, const uint32_t *numbers,
                    dgc_components *components) {
    size_t count = components->count;
    double *rows = dgc_alloc_zero(ctx, 3 * count, sizeof *rows);
    if (!rows) {
        return false;
    }
    double *entries = rows + count;
    double *largest = entries + count;
    for (uint32_t u = 0; u < csr->rows;) { /* by runs of rows in one component */
        uint32_t first = u;
        uint32_t c = numbers[u];
        double most = largest[c];
        for (; u < csr->rows && numbers[u] == c; u++) {
            most = csr->degrees[u] > most ? csr->degrees[u] : most;
        }
        largest[c] = most;
        components->list[c].row_count += u - first;
        entries[c] += (double)(dgc_out_begin(csr, u) - dgc_out_begin(csr, first));
    }
    for (size_t c = 0; c < count; c++) {
        rows[c] = components->list[c].row_count;
    }
    bool ok = dgc_team_sum(ctx, rows, 2 * count) && dgc_team_max(ctx, largest, count);
    for (size_t c = 0; ok && c < count; c++) {
        components->list[c].total_rows = (uint32_t)rows[c];
        components->list[c].entries = (uint64_t)entries[c];
        components->list[c].largest_degree = largest[c];
    }
    dgc_free(rows);
    return ok;
}

static int compare_by_size(const void *left, const void *right) {
    const dgc_component *a = left;
    const dgc_component *b = right;
    if (a->entries != b->entries) {
        return a->entries > b->entries ? -1 : 1;
    }
    return (a->rows > b->rows) - (a->rows < b->rows);
}

static bool list_rows(dgc_pool *pool, const dgc_csr *csr, const uint32_t *numbers,
                      dgc_components *components) {
    /* Ties in size are broken by the address of a component's list. One spare slot after each list
     * keeps those addresses distinct on a rank that has no row in it, so that all ranks agree. */
    uint32_t *rows = dgc_take(pool, csr->rows + components->count, sizeof *rows);
    if (!rows) {
        return false;
    }
    size_t used = 0;
    for (size_t c = 0; c < components->count; c++) {
        components->list[c].rows = rows + used;
        used += components->list[c].row_count + 1;
        components->list[c].row_count = 0;
    }
    for (uint32_t u = 0; u < csr->rows; u++) {
        dgc_component *component = &components->list[numbers[u]];
        rows[component->rows - rows + component->row_count++] = u;
    }
    qsort(components->list, components->count, sizeof *components->list, compare_by_size);
    return true;
}

bool dgc_find_components(dgc_pool *pool, const dgc_csr *csr, dgc_components *components) {
    dgc_context *ctx = pool->ctx;
    uint32_t *numbers = dgc_alloc(ctx, csr->columns, sizeof *numbers);
    bool ok = numbers && name_components(ctx, csr, numbers) &&
              number_components(ctx, csr, numbers, &components->count);
    if (ok) {
        components->list = dgc_take_zero(pool, components->count, sizeof *components->list);
        ok = components->list && measure(ctx, csr, numbers, components) &&
             (components->count == 1 || list_rows(pool, csr, numbers, components));
    }
    dgc_free(numbers);
    return ok;
}
