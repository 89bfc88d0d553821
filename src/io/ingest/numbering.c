/* Turns keys into vertices. If all names are small integers that lie close together, a key's vertex
 * is its rank in a bitmap (Jacobson 1989). Otherwise they all enter the name table, which is
 * sorted. */
#include "io/ingest/collector.h"

#include <inttypes.h>
#include <string.h>

enum {
    WORD_BITS = 32,
    FREE_BITMAP_BYTES = 1 << 16,
    TABLE_STEP = 1 << 15 /* keys that enter the table on one reservation */
};

/* 32 keys' marks, beside the number of marks before them. */
typedef struct bitmap_word {
    _Atomic uint32_t marks;
    uint32_t before;
} bitmap_word;

typedef struct numbering {
    dgc_collector *collector;
    bitmap_word *bitmap;
    size_t words;
    uint32_t *vertex_of_id;
} numbering;

static inline uint32_t bit_of(uint32_t key) {
    return 1U << key % WORD_BITS;
}

static inline void mark(bitmap_word *word, uint32_t bits) {
    if (bits & ~atomic_load_explicit(&word->marks, memory_order_relaxed)) {
        atomic_fetch_or_explicit(&word->marks, bits, memory_order_relaxed);
    }
}

/* Faster than the library call that the builtin becomes on a plain x86-64. */
static inline uint32_t count_bits(uint32_t x) {
    x -= x >> 1 & 0x55555555;
    x = (x & 0x33333333) + (x >> 2 & 0x33333333);
    return ((x + (x >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

static inline uint32_t rank_of(const bitmap_word *bitmap, uint32_t key) {
    const bitmap_word *word = &bitmap[key / WORD_BITS];
    uint32_t marks = atomic_load_explicit(&word->marks, memory_order_relaxed);
    return word->before + count_bits(marks & (bit_of(key) - 1));
}

/* Writes both ends after both have been read. The two arrays lie a power of two apart, so a CPU
 * could otherwise stall the read of one behind the write of the other (4K aliasing). */
static inline void set_ends(const dgc_slab *slab, size_t e, uint32_t source, uint32_t target) {
    slab->sources[e] = source;
    slab->targets[e] = target;
}

typedef struct marking {
    const numbering *numbering;
    const dgc_slab *slab;
} marking;

static void mark_apart(const void *data, const dgc_block *block) {
    const numbering job = *((const marking *)data)->numbering;
    const dgc_slab slab = *((const marking *)data)->slab;
    uint32_t *own = memset(block->scratch, 0, job.words * sizeof *own);
    for (size_t e = block->begin; e < block->end; e++) {
        own[slab.sources[e] / WORD_BITS] |= bit_of(slab.sources[e]);
        own[slab.targets[e] / WORD_BITS] |= bit_of(slab.targets[e]);
    }
    for (size_t w = 0; w < job.words; w++) {
        mark(&job.bitmap[w], own[w]);
    }
}

static bool mark_slab(void *data, const dgc_slab *slab, size_t count) {
    const numbering *job = data;
    dgc_context *ctx = job->collector->ctx;
    int threads = dgc_threads_for(ctx, 2 * count);
    /* Threads would fight over a small bitmap's cache lines, so each marks a copy. */
    if (job->words * (size_t)threads <= count / 4) {
        return dgc_for_blocks_with_scratch(ctx, (dgc_blocks){(size_t)threads, count, NULL},
                                           mark_apart, &(marking){job, slab},
                                           job->words * sizeof(uint32_t));
    }
#pragma omp parallel for num_threads(threads)
    for (size_t e = 0; e < count; e++) {
        mark(&job->bitmap[slab->sources[e] / WORD_BITS], bit_of(slab->sources[e]));
        mark(&job->bitmap[slab->targets[e] / WORD_BITS], bit_of(slab->targets[e]));
    }
    return true;
}

static bool rank_slab(void *data, const dgc_slab *slab, size_t count) {
    const numbering *job = data;
#pragma omp parallel for num_threads(dgc_threads_for(job->collector->ctx, 4 * count))
    for (size_t e = 0; e < count; e++) {
        set_ends(slab, e, rank_of(job->bitmap, slab->sources[e]),
                 rank_of(job->bitmap, slab->targets[e]));
    }
    return true;
}

static bool list_marks(const numbering *job, uint32_t vertices, dgc_names *names) {
    uint32_t first = job->collector->largest_direct_key + 1 - vertices;
    if (rank_of(job->bitmap, first) == 0) {
        names->first = first;
        return true;
    }
    uint64_t bytes = job->words * sizeof *job->bitmap + vertices * sizeof *names->numbers;
    if (!dgc_check_read_budget(job->collector, bytes, "the names") ||
        !(names->numbers = dgc_alloc(job->collector->ctx, vertices, sizeof *names->numbers))) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(job->collector->ctx, vertices + job->words))
    for (size_t w = 0; w < job->words; w++) {
        int64_t *next = names->numbers + job->bitmap[w].before;
        for (uint32_t marks = job->bitmap[w].marks; marks; marks &= marks - 1) {
            *next++ = (int64_t)w * WORD_BITS + __builtin_ctz(marks);
        }
    }
    return true;
}

static bool number_by_bitmap(numbering *job, dgc_names *names, uint32_t *vertices) {
    dgc_collector *collector = job->collector;
    job->bitmap = dgc_alloc_zero(collector->ctx, job->words, sizeof *job->bitmap);
    if (!job->bitmap || !dgc_store_visit(&collector->store, mark_slab, job, false)) {
        return false;
    }
    *vertices = 0;
    for (size_t w = 0; w < job->words; w++) {
        job->bitmap[w].before = *vertices;
        *vertices += count_bits(job->bitmap[w].marks);
    }
    if (*vertices > DGC_MAX_VERTICES) {
        return dgc_fail(collector->ctx, DGC_ERROR_INPUT,
                        "%s has %" PRIu32 " vertices, more than the limit of %d", collector->name,
                        *vertices, DGC_MAX_VERTICES);
    }
    bool keys_are_vertices = *vertices == collector->largest_direct_key + 1;
    return list_marks(job, *vertices, names) &&
           (keys_are_vertices || dgc_store_visit(&collector->store, rank_slab, job, true));
}

typedef struct key_run {
    dgc_name_table *table;
    uint32_t *keys;
} key_run;

static void enter_block(const void *data, const dgc_block *block) {
    const key_run *run = data;
    dgc_name_table_add_numbers(run->table, run->keys + block->begin, block->end - block->begin,
                               DGC_TABLE_KEY);
}

static bool enter_keys(dgc_collector *collector, key_run all, size_t count) {
    for (size_t done = 0; done < count; done += TABLE_STEP) {
        size_t part = count - done < TABLE_STEP ? count - done : TABLE_STEP;
        if (!dgc_check_name_budget(collector, part, 0) ||
            !dgc_name_table_reserve(collector->ctx, all.table, part, 0)) {
            return false;
        }
        dgc_for_blocks(collector->ctx, dgc_even_blocks(part, 32), enter_block,
                       &(key_run){all.table, all.keys + done});
    }
    return true;
}

static bool enter_slab(void *data, const dgc_slab *slab, size_t count) {
    dgc_collector *collector = ((const numbering *)data)->collector;
    return enter_keys(collector, (key_run){&collector->table, slab->sources}, count) &&
           enter_keys(collector, (key_run){&collector->table, slab->targets}, count);
}

static bool look_up_slab(void *data, const dgc_slab *slab, size_t count) {
    const numbering *job = data;
#pragma omp parallel for num_threads(dgc_threads_for(job->collector->ctx, 2 * count))
    for (size_t e = 0; e < count; e++) {
        set_ends(slab, e, job->vertex_of_id[slab->sources[e] - DGC_TABLE_KEY],
                 job->vertex_of_id[slab->targets[e] - DGC_TABLE_KEY]);
    }
    return true;
}

static bool number_by_table(numbering *job, dgc_names *names, uint32_t *vertices) {
    dgc_collector *collector = job->collector;
    if ((collector->has_direct_keys &&
         !dgc_store_visit(&collector->store, enter_slab, job, true)) ||
        !dgc_check_name_budget(collector, 0, 0)) {
        return false;
    }
    *vertices = collector->table.count;
    job->vertex_of_id = dgc_alloc(collector->ctx, *vertices, sizeof *job->vertex_of_id);
    return job->vertex_of_id &&
           dgc_name_table_sort(collector->ctx, &collector->table, names, job->vertex_of_id) &&
           dgc_store_visit(&collector->store, look_up_slab, job, true);
}

/* The bitmap is used if it adds at most a quarter to the 8 bytes that an edge takes anyway, and
 * takes at most a quarter of any budget. */
static bool suits_bitmap(const numbering *job) {
    const dgc_collector *collector = job->collector;
    uint64_t bytes = job->words * sizeof(bitmap_word);
    return collector->has_direct_keys && collector->table.count == 0 &&
           bytes <= FREE_BITMAP_BYTES + 2 * collector->store.count &&
           (collector->budget == 0 || bytes <= collector->budget / 4);
}

bool dgc_collector_name_vertices(dgc_collector *collector, dgc_names *names, uint32_t *vertices,
                                 uint32_t **vertex_of_id) {
    numbering job = {.collector = collector,
                     .words = collector->largest_direct_key / WORD_BITS + 1};
    bool ok = (suits_bitmap(&job) ? number_by_bitmap : number_by_table)(&job, names, vertices);
    dgc_free(job.bitmap);
    dgc_name_table_release(&collector->table);
    if (vertex_of_id) {
        *vertex_of_id = job.vertex_of_id;
    } else {
        dgc_free(job.vertex_of_id);
    }
    return ok;
}
