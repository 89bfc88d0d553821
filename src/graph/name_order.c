/* Puts the names of a table in vertex order, by a parallel merge sort. */
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/name_table.h"

#include <string.h>

enum {
    TILE = 4096 /* the items that a thread merges at a time; a power of two */
};

typedef enum ordering {
    ALL_NUMBERS,
    ALL_INTEGERS, /* but some are text, such as "007" */
    BYTEWISE
} ordering;

/* `key` is a prefix of the name's sort key: where two keys differ, they decide the order. */
typedef struct item {
    uint64_t key;
    size_t slot;
} item;

typedef struct sorter {
    const dgc_name_table *table;
    ordering order;
    size_t count;
    item *items;
    item *spare;
} sorter;

static size_t sign_length(dgc_name name) {
    return name.text[0] == '-' || name.text[0] == '+';
}

static ordering ordering_for(dgc_name name) {
    if (!name.text) {
        return ALL_NUMBERS;
    }
    size_t at = sign_length(name);
    bool digits = at < name.length;
    for (; digits && at < name.length; at++) {
        digits = name.text[at] >= '0' && name.text[at] <= '9';
    }
    return digits ? ALL_INTEGERS : BYTEWISE;
}

/* An integer's digits without its sign and leading zeros. */
static dgc_name magnitude_of(dgc_name name) {
    size_t at = sign_length(name);
    while (at < name.length && name.text[at] == '0') {
        at++;
    }
    return (dgc_name){.text = name.text + at, .length = name.length - at};
}

static uint64_t key_of(dgc_name name, ordering order) {
    const uint64_t zero = (uint64_t)1 << 63;
    uint64_t key = 0;
    if (order == BYTEWISE) {
        dgc_name_buffer buffer;
        name = dgc_name_spelled(name, &buffer);
        for (size_t i = 0; i < sizeof key; i++) {
            key = key << 8 | (i < name.length ? (unsigned char)name.text[i] : 0);
        }
        return key;
    }
    if (!name.text) {
        return zero + (uint64_t)name.number;
    }
    dgc_name digits = magnitude_of(name);
    dgc_name value = dgc_name_of(digits.text, digits.length);
    key = digits.length == 0 ? 0 : value.text ? zero - 1 : (uint64_t)value.number;
    return name.text[0] == '-' ? zero - key : zero + key;
}

static int compare_bytes(dgc_name a, dgc_name b) {
    int order = memcmp(a.text, b.text, a.length < b.length ? a.length : b.length);
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

static bool wins_tie(const sorter *job, item first, item second) {
    dgc_name_buffer buffers[2];
    dgc_name a = dgc_name_spelled(dgc_name_table_name_at(job->table, first.slot), &buffers[0]);
    dgc_name b = dgc_name_spelled(dgc_name_table_name_at(job->table, second.slot), &buffers[1]);
    if (job->order == ALL_INTEGERS) {
        dgc_name x = magnitude_of(a);
        dgc_name y = magnitude_of(b);
        int order = x.length == y.length ? compare_bytes(x, y) : x.length < y.length ? -1 : 1;
        if (order != 0) {
            return (order < 0) != (a.text[0] == '-');
        }
    }
    return compare_bytes(a, b) < 0;
}

static inline bool precedes(const sorter *job, item a, item b) {
    return __builtin_expect(a.key == b.key, 0) ? wins_tie(job, a, b) : a.key < b.key;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Writes positions `begin` to `end` of the merge of two runs of `width` items. A binary search
 * finds where to start in each run, so that threads can share one merge. */
static void merge(const sorter *job, const item *from, item *to, size_t width, size_t begin,
                  size_t end) {
    size_t first = begin & ~(2 * width - 1);
    size_t middle = smaller(first + width, job->count);
    size_t last = smaller(first + 2 * width, job->count);
    /* Find how many of the places before `begin` come from the left run. */
    size_t left = begin - smaller(begin - first, last - middle);
    for (size_t high = smaller(begin, middle); left < high;) {
        size_t probe = left + (high - left) / 2;
        if (precedes(job, from[probe], from[middle + begin - probe - 1])) {
            left = probe + 1;
        } else {
            high = probe;
        }
    }
    size_t right = middle + begin - left;
    size_t at = begin;
    for (; at < end && left < middle && right < last; at++) {
        size_t from_left = precedes(job, from[left], from[right]);
        to[at] = from[right + (left - right) * from_left]; /* a branch would be mispredicted */
        left += from_left;
        right += 1 - from_left;
    }
    for (size_t rest = left < middle ? left : right; at < end; at++) {
        to[at] = from[rest++];
    }
}

static void sort_items(const dgc_context *ctx, sorter *job) {
    for (size_t width = 1; width < job->count; width *= 2) {
        size_t step = smaller(2 * width, TILE);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 4 * job->count))
        for (size_t begin = 0; begin < job->count; begin += step) {
            merge(job, job->items, job->spare, width, begin, smaller(begin + step, job->count));
        }
        item *merged = job->spare;
        job->spare = job->items;
        job->items = merged;
    }
}

static void list_items(const dgc_context *ctx, sorter *job) {
    const dgc_name_table *table = job->table;
    int order = ALL_NUMBERS;
#pragma omp parallel for reduction(max : order) num_threads(dgc_threads_for(ctx, table->capacity))
    for (size_t slot = 0; slot < table->capacity; slot++) {
        uint32_t id = dgc_name_table_id_at(table, slot);
        if (id != DGC_NO_ID) {
            int needed = (int)ordering_for(dgc_name_table_name_at(table, slot));
            order = needed > order ? needed : order;
            job->items[id].slot = slot;
        }
    }
    job->order = (ordering)order;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 8 * job->count))
    for (size_t i = 0; i < job->count; i++) {
        job->items[i].key = key_of(dgc_name_table_name_at(table, job->items[i].slot), job->order);
    }
}

static dgc_name name_of_vertex(const sorter *job, size_t vertex) {
    return dgc_name_table_name_at(job->table, job->items[vertex].slot);
}

static bool copy_numbers(dgc_context *ctx, const sorter *job, dgc_names *names) {
    if (job->count == 0) {
        return true;
    }
    int64_t first = name_of_vertex(job, 0).number;
    if (name_of_vertex(job, job->count - 1).number - first == (int64_t)job->count - 1) {
        names->first = first;
        return true;
    }
    names->numbers = dgc_alloc(ctx, job->count, sizeof *names->numbers);
    if (!names->numbers) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 4 * job->count))
    for (size_t v = 0; v < job->count; v++) {
        names->numbers[v] = name_of_vertex(job, v).number;
    }
    return true;
}

static bool copy_texts(dgc_context *ctx, const sorter *job, dgc_names *names) {
    uint64_t *starts = names->starts = dgc_alloc(ctx, job->count + 1, sizeof *starts);
    if (!starts) {
        return false;
    }
    starts[0] = 0;
    for (size_t v = 0; v < job->count; v++) {
        dgc_name_buffer buffer;
        starts[v + 1] = starts[v] + dgc_name_spelled(name_of_vertex(job, v), &buffer).length + 1;
    }
    names->text = dgc_alloc_zero(ctx, starts[job->count], 1);
    if (!names->text) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 8 * job->count))
    for (size_t v = 0; v < job->count; v++) {
        dgc_name_buffer buffer;
        dgc_name name = dgc_name_spelled(name_of_vertex(job, v), &buffer);
        memcpy(names->text + starts[v], name.text, name.length);
    }
    return true;
}

bool dgc_name_table_sort(dgc_context *ctx, const dgc_name_table *table, dgc_names *names,
                         uint32_t *vertex_of_id) {
    dgc_pool pool = dgc_pool_open(ctx);
    sorter job = {.table = table, .count = table->count};
    job.items = dgc_take(&pool, job.count, sizeof *job.items);
    job.spare = dgc_take(&pool, job.count, sizeof *job.spare);
    bool ok = pool.ok;
    if (ok) {
        list_items(ctx, &job);
        sort_items(ctx, &job);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 4 * job.count))
        for (size_t v = 0; v < job.count; v++) {
            vertex_of_id[dgc_name_table_id_at(table, job.items[v].slot)] = (uint32_t)v;
        }
        ok = (job.order == ALL_NUMBERS ? copy_numbers : copy_texts)(ctx, &job, names);
    }
    dgc_pool_close(&pool);
    return ok;
}
