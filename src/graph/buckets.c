#include "graph/buckets.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DIGIT_BITS = 11 /* the counters stay in the first-level cache */
};

typedef struct entries {
    uint16_t *lists;
    uint32_t *neighbours;
    double *weights; /* or NULL */
} entries;

/* One thread's room for a copy of a bucket. */
typedef struct workspace {
    dgc_pool pool;
    size_t capacity;
    entries spare;
} workspace;

static bool make_room(workspace *work, size_t count, bool weighted) {
    if (count > work->capacity) {
        dgc_pool_close(&work->pool);
        work->capacity = count + count / 8;
        work->spare = (entries){
            dgc_take(&work->pool, work->capacity, sizeof(uint16_t)),
            dgc_take(&work->pool, work->capacity, sizeof(uint32_t)),
            weighted ? dgc_take(&work->pool, work->capacity, sizeof(double)) : NULL,
        };
    }
    return work->pool.ok;
}

static inline void move_entry(entries to, size_t at, entries from, size_t e) {
    to.lists[at] = from.lists[e];
    to.neighbours[at] = from.neighbours[e];
    if (to.weights) {
        to.weights[at] = from.weights[e];
    }
}

static void counts_to_starts(uint64_t *counts, size_t size, uint64_t first) {
    for (size_t i = 0; i < size; i++) {
        uint64_t count = counts[i];
        counts[i] = first;
        first += count;
    }
}

static void sort_by_digit(entries to, entries from, size_t count, unsigned low, unsigned bits) {
    uint64_t cursors[1 << MOST_DIGIT_BITS];
    uint32_t mask = (1U << bits) - 1;
    memset(cursors, 0, sizeof *cursors << bits);
    for (size_t e = 0; e < count; e++) {
        cursors[from.neighbours[e] >> low & mask]++;
    }
    counts_to_starts(cursors, (size_t)mask + 1, 0);
    for (size_t e = 0; e < count; e++) {
        move_entry(to, cursors[from.neighbours[e] >> low & mask]++, from, e);
    }
}

/* A radix sort that leaves the entries in `spare`. */
static void sort_by_neighbour(entries home, entries spare, size_t count) {
    uint32_t any = 1;
    for (size_t e = 0; e < count; e++) {
        any |= home.neighbours[e];
    }
    unsigned bits = 32 - (unsigned)__builtin_clz(any);
    unsigned passes = (bits + MOST_DIGIT_BITS - 1) / MOST_DIGIT_BITS;
    unsigned digit = (bits + passes - 1) / passes;
    bool at_home = passes % 2 == 1;
    if (!at_home) {
        memcpy(spare.lists, home.lists, count * sizeof *home.lists);
        memcpy(spare.neighbours, home.neighbours, count * sizeof *home.neighbours);
        if (spare.weights) {
            memcpy(spare.weights, home.weights, count * sizeof *home.weights);
        }
    }
    for (unsigned pass = 0; pass < passes; pass++, at_home = !at_home) {
        sort_by_digit(at_home ? spare : home, at_home ? home : spare, count, pass * digit, digit);
    }
}

static int compare_weights(const void *a, const void *b) {
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Sorting the weights of a repeated edge makes their sum independent of the order of the lines. */
static void order_repeats(entries sorted, size_t count, dgc_repeats *repeats) {
    for (size_t e = 1; e < count; e++) {
        size_t first = e - 1;
        while (e < count && sorted.neighbours[e] == sorted.neighbours[first] &&
               sorted.lists[e] == sorted.lists[first]) {
            e++;
        }
        if (e - first > 1) {
            *(sorted.lists[first] % 2 ? &repeats->sources : &repeats->targets) += e - first - 1;
            if (sorted.weights) {
                qsort(sorted.weights + first, e - first, sizeof(double), compare_weights);
            }
        }
    }
}

static bool sort_bucket(const dgc_buckets *buckets, size_t bucket, workspace *work,
                        dgc_repeats *repeats) {
    dgc_csr *rows = buckets->rows;
    uint64_t start = buckets->starts[bucket];
    size_t count = buckets->starts[bucket + 1] - start;
    size_t first_row = bucket << buckets->shift;
    size_t last = bucket + 1 == buckets->count;
    size_t lists = 2 * (last ? rows->rows - first_row : (size_t)1 << buckets->shift);
    if (!make_room(work, count + 1, rows->weights != NULL)) {
        return false;
    }
    entries spare = work->spare;
    entries home = {buckets->lists + start, rows->neighbours + start,
                    rows->weights ? rows->weights + start : NULL};
    sort_by_neighbour(home, spare, count);

    /* Each list's cursor is the offset after its own, and so ends as the next list's start. */
    uint64_t *cursors = memset(rows->offsets + 2 * first_row + 1, 0, lists * sizeof *cursors);
    for (size_t e = 0; e < count; e++) {
        cursors[spare.lists[e]]++;
    }
    counts_to_starts(cursors, lists, start);
    for (size_t e = 0; e < count; e++) {
        move_entry(home, cursors[spare.lists[e]]++ - start, spare, e);
    }
    order_repeats(home, count, repeats);
    return true;
}

bool dgc_sort_buckets(dgc_context *ctx, const dgc_buckets *buckets, dgc_repeats *repeats) {
    dgc_csr *rows = buckets->rows;
    rows->offsets = dgc_alloc(ctx, 2 * (size_t)rows->rows + 1, sizeof *rows->offsets);
    if (!rows->offsets) {
        return false;
    }
    rows->offsets[0] = 0;
    bool ok = true;
    uint64_t targets = 0;
    uint64_t sources = 0;
#pragma omp parallel reduction(&& : ok) reduction(+ : targets, sources)                            \
    num_threads(dgc_threads_for(ctx, buckets->starts[buckets->count] + rows->rows))
    {
        workspace work = {.pool = dgc_pool_open(ctx)};
        dgc_repeats mine = {0};
#pragma omp for schedule(dynamic)
        for (size_t bucket = 0; bucket < buckets->count; bucket++) {
            ok = ok && sort_bucket(buckets, bucket, &work, &mine);
        }
        dgc_pool_close(&work.pool);
        targets = mine.targets;
        sources = mine.sources;
    }
    *repeats = (dgc_repeats){targets, sources};
    return ok;
}
