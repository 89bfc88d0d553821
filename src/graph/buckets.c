/* A counting sort moves a bucket's entries to their adjacency lists, in the thread's workspace.
 * Each list is then sorted by neighbour as it is copied back: a short one by a rank sort, which has
 * no branches to mispredict, and a long one by an LSD radix sort. */
#include "graph/buckets.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORT_LIST = 64, /* the longest list whose taken ranks fit in one word's bits */
    GROUP = 16,      /* keys that are ranked at once, in registers */
    DIGIT_BITS = 8
};

typedef struct entries {
    uint32_t *neighbours;
    double *weights; /* or NULL */
} entries;

typedef struct workspace {
    dgc_pool pool;
    size_t capacity;
    entries spare;
} workspace;

static bool reserve_workspace(workspace *work, size_t count, bool weighted) {
    if (count > work->capacity || !work->spare.neighbours) {
        dgc_pool_close(&work->pool);
        work->capacity = count + count / 8;
        work->spare = (entries){
            dgc_take(&work->pool, work->capacity, sizeof(uint32_t)),
            weighted ? dgc_take(&work->pool, work->capacity, sizeof(double)) : NULL,
        };
    }
    return work->spare.neighbours && work->pool.ok;
}

static inline entries entries_from(entries all, size_t first) {
    return (entries){all.neighbours + first, all.weights ? all.weights + first : NULL};
}

static inline void move_entry(entries to, size_t at, entries from, size_t e) {
    to.neighbours[at] = from.neighbours[e];
    if (to.weights && from.weights) {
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

/* For each of the GROUP keys at `own`, counts how many of the `count` keys are smaller. */
static inline void rank_group(const int32_t *keys, size_t count, const int32_t *own,
                              int32_t *ranks) {
    typedef int32_t quad __attribute__((vector_size(4 * sizeof(int32_t))));
    quad group[GROUP / 4];
    quad below[GROUP / 4] = {0};
    memcpy(group, own, sizeof group);
    for (size_t e = 0; e < count; e++) {
        for (size_t q = 0; q < GROUP / 4; q++) {
            below[q] -= keys[e] < group[q]; /* true is -1 here */
        }
    }
    memcpy(ranks, below, sizeof below);
}

/* Moves each entry to its rank. Reads up to GROUP keys past the list's end. Returns whether two
 * neighbours are equal. */
static bool sort_by_rank(entries to, entries from, size_t count) {
    const int32_t *keys = (const int32_t *)from.neighbours;
    int32_t ranks[SHORT_LIST];
    for (size_t first = 0; first < count; first += GROUP) {
        rank_group(keys, count, keys + first, ranks + first);
    }
    uint64_t taken = 0;
    int shifted = 0;
    for (size_t e = 0; e < count; e++) {
        int shift = taken >> ranks[e] & 1 ? __builtin_ctzll(~taken >> ranks[e]) : 0;
        taken |= (uint64_t)1 << (ranks[e] + shift);
        shifted |= shift;
        move_entry(to, (size_t)ranks[e] + (size_t)shift, from, e);
    }
    return shifted != 0;
}

static void sort_by_digit(entries to, entries from, size_t count, unsigned low) {
    uint64_t cursors[1 << DIGIT_BITS] = {0};
    const uint32_t mask = (1 << DIGIT_BITS) - 1;
    for (size_t e = 0; e < count; e++) {
        cursors[from.neighbours[e] >> low & mask]++;
    }
    counts_to_starts(cursors, (size_t)mask + 1, 0);
    for (size_t e = 0; e < count; e++) {
        move_entry(to, cursors[from.neighbours[e] >> low & mask]++, from, e);
    }
}

static void sort_by_radix(entries to, entries from, size_t count) {
    uint32_t differing = 0;
    uint32_t falls = 0;
    for (size_t e = 1; e < count; e++) {
        differing |= from.neighbours[e] ^ from.neighbours[0];
        falls |= from.neighbours[e] < from.neighbours[e - 1];
    }
    bool in_target = false;
    for (unsigned low = 0; falls && low < 32 && differing >> low; low += DIGIT_BITS) {
        sort_by_digit(in_target ? from : to, in_target ? to : from, count, low);
        in_target = !in_target;
    }
    for (size_t e = 0; !in_target && e < count; e++) {
        move_entry(to, e, from, e);
    }
}

static int compare_weights(const void *a, const void *b) {
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Sorting the weights of a repeated edge makes their sum independent of the order of the lines. */
static uint64_t order_repeats(entries sorted, size_t count) {
    uint64_t repeats = 0;
    for (size_t e = 1; e < count; e++) {
        size_t first = e - 1;
        while (e < count && sorted.neighbours[e] == sorted.neighbours[first]) {
            e++;
        }
        repeats += e - first - 1;
        if (e - first > 1 && sorted.weights) {
            qsort(sorted.weights + first, e - first, sizeof(double), compare_weights);
        }
    }
    return repeats;
}

/* Returns the number of repeats. */
static uint64_t sort_list(entries to, entries from, size_t count) {
    bool may_repeat = true;
    if (count <= SHORT_LIST) {
        may_repeat = sort_by_rank(to, from, count);
    } else {
        sort_by_radix(to, from, count);
    }
    return may_repeat ? order_repeats(to, count) : 0;
}

static bool sort_bucket(const dgc_buckets *buckets, size_t bucket, workspace *work,
                        dgc_repeats *repeats) {
    dgc_csr *rows = buckets->rows;
    uint64_t start = buckets->starts[bucket];
    size_t count = buckets->starts[bucket + 1] - start;
    size_t first_row = bucket << buckets->shift;
    bool last = bucket + 1 == buckets->count;
    size_t lists = 2 * (last ? rows->rows - first_row : (size_t)1 << buckets->shift);
    if (!reserve_workspace(work, count + GROUP, rows->weights != NULL)) {
        return false;
    }
    entries spare = work->spare;
    entries home = entries_from((entries){rows->neighbours, rows->weights}, start);
    const uint16_t *list_of = buckets->lists + start;
    memset(spare.neighbours + count, 0, GROUP * sizeof *spare.neighbours);

    /* Each list's cursor is the offset after its own, and so ends as the next list's start. */
    uint64_t *cursors = memset(rows->offsets + 2 * first_row + 1, 0, lists * sizeof *cursors);
    for (size_t e = 0; e < count; e++) {
        cursors[list_of[e]]++;
    }
    counts_to_starts(cursors, lists, start);
    for (size_t e = 0; e < count; e++) {
        move_entry(spare, cursors[list_of[e]]++ - start, home, e);
    }
    for (size_t list = 0, at = 0; list < lists; at = cursors[list++] - start) {
        *(list % 2 ? &repeats->sources : &repeats->targets) +=
            sort_list(entries_from(home, at), entries_from(spare, at), cursors[list] - start - at);
    }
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
