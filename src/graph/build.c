/* A two-level sort. The entries are first scattered into buckets of adjacent rows, directly in the
 * final arrays, and each bucket is then sorted in cache (buckets.c). No two threads write to one
 * counter. */
#include "graph/build.h"

#include "base/memory.h"
#include "graph/buckets.h"
#include "graph/rows.h"

#include <math.h>

enum {
    BUCKET_ENTRIES = 1 << 16, /* 256 KiB of neighbours, to fit a core's L2 cache */
    MAX_BUCKETS = 2048,       /* more streams of writes than this fall out of the cache */
    PARTS_PER_THREAD = 4
};

typedef struct scatter_job {
    const dgc_edge_list *edges;
    bool flip;
    bool placing; /* false while counting */
    dgc_buckets buckets;
    size_t stride;
    uint64_t *cursors; /* for each part of the edges, one a bucket */
    dgc_graph_info *tallies;
} scatter_job;

static inline void scatter_entry(const scatter_job *job, uint64_t *cursors, uint32_t vertex,
                                 unsigned side, uint32_t neighbour, double weight) {
    const dgc_csr *rows = job->buckets.rows;
    uint32_t row = vertex - rows->first_row;
    if (row >= rows->rows) {
        return;
    }
    uint64_t at = cursors[row >> job->buckets.shift]++;
    if (job->placing) {
        job->buckets.lists[at] = (uint16_t)(2 * (row & ((1U << job->buckets.shift) - 1)) + side);
        rows->neighbours[at] = neighbour;
        if (rows->weights) {
            rows->weights[at] = weight;
        }
    }
}

/* Counts an edge that is a loop or whose weight is not positive. Returns true if it is to be kept
 * with its direction reversed. */
static bool count_unusual(const scatter_job *job, uint32_t source, uint32_t target, double weight,
                          dgc_graph_info *tally) {
    const dgc_csr *rows = job->buckets.rows;
    if (!job->placing && source - rows->first_row < rows->rows) {
        tally->loops += source == target;
        tally->zero_weights += source != target && weight == 0;
        tally->negative_weights += source != target && weight < 0;
    }
    return source != target && weight < 0 && job->flip;
}

__attribute__((always_inline)) static inline void scatter_span(const scatter_job *shared,
                                                               size_t part, dgc_span span,
                                                               size_t begin, size_t end,
                                                               bool placing) {
    /* Local copies, so that the compiler need not reload them after each write below. */
    dgc_csr rows = *shared->buckets.rows;
    scatter_job job = *shared;
    job.buckets.rows = &rows;
    job.placing = placing;
    uint64_t *cursors = job.cursors + part * job.stride;
    for (size_t e = begin; e < end; e++) {
        uint32_t source = span.sources[e];
        uint32_t target = span.targets[e];
        double weight = span.weights ? span.weights[e] : 1;
        unsigned reversed = 0;
        if (source == target || weight <= 0) {
            if (!count_unusual(shared, source, target, weight, &job.tallies[part])) {
                continue;
            }
            reversed = 1;
        }
        scatter_entry(&job, cursors, source, reversed, target, fabs(weight));
        scatter_entry(&job, cursors, target, 1 - reversed, source, fabs(weight));
    }
}

static void scatter_part(const void *data, const dgc_block *part) {
    const scatter_job *job = data;
    uint64_t size = job->edges->span_size;
    for (uint64_t e = part->begin; e < part->end;) {
        uint64_t first = e / size * size;
        uint64_t end = first + size < part->end ? first + size : part->end;
        dgc_span span = job->edges->spans[e / size];
        /* A constant argument lets the compiler make a much shorter loop for counting. */
        if (job->placing) {
            scatter_span(job, part->index, span, e - first, end - first, true);
        } else {
            scatter_span(job, part->index, span, e - first, end - first, false);
        }
        e = end;
    }
}

static dgc_buckets plan_buckets(dgc_csr *rows, uint64_t edges) {
    uint64_t wanted = 2 * edges / BUCKET_ENTRIES + 1;
    wanted = wanted < MAX_BUCKETS ? wanted : MAX_BUCKETS;
    unsigned shift = 0;
    while (shift < DGC_MAX_BUCKET_SHIFT && rows->rows >> shift >= wanted) {
        shift++;
    }
    return (dgc_buckets){.rows = rows, .shift = shift, .count = (rows->rows >> shift) + 1};
}

/* Turns the counts into the places where each part begins to write in each bucket. */
static uint64_t place_cursors(scatter_job *job, size_t parts) {
    uint64_t at = 0;
    for (size_t bucket = 0; bucket < job->buckets.count; bucket++) {
        job->buckets.starts[bucket] = at;
        for (size_t part = 0; part < parts; part++) {
            uint64_t *cursor = &job->cursors[part * job->stride + bucket];
            uint64_t count = *cursor;
            *cursor = at;
            at += count;
        }
    }
    return job->buckets.starts[job->buckets.count] = at;
}

static bool scatter(dgc_context *ctx, dgc_pool *pool, scatter_job *job, dgc_graph_info *tally) {
    dgc_blocks parts = dgc_even_blocks(job->edges->count, 2);
    size_t most_parts = PARTS_PER_THREAD * (size_t)ctx->threads;
    parts.count = parts.count < most_parts ? parts.count : most_parts;
    job->stride = (job->buckets.count + 7) / 8 * 8;
    job->cursors = dgc_take_zero(pool, parts.count * job->stride, sizeof *job->cursors);
    job->tallies = dgc_take_zero(pool, parts.count, sizeof *job->tallies);
    job->buckets.starts = dgc_take(pool, job->buckets.count + 1, sizeof *job->buckets.starts);
    if (!pool->ok) {
        return false;
    }
    dgc_for_blocks(ctx, parts, scatter_part, job);
    for (size_t part = 0; part < parts.count; part++) {
        tally->loops += job->tallies[part].loops;
        tally->zero_weights += job->tallies[part].zero_weights;
        tally->negative_weights += job->tallies[part].negative_weights;
    }
    uint64_t entries = place_cursors(job, parts.count);
    job->buckets.lists = dgc_take(pool, entries, sizeof *job->buckets.lists);
    if (!pool->ok || !dgc_rows_allocate(ctx, job->buckets.rows, entries, job->edges->weighted) ||
        !dgc_keep_going(ctx)) {
        return false;
    }
    job->placing = true;
    dgc_for_blocks(ctx, parts, scatter_part, job);
    return true;
}

bool dgc_build_rows(dgc_context *ctx, const dgc_edge_list *edges, const dgc_graph_options *options,
                    dgc_csr *rows, dgc_graph_info *tally) {
    rows->unit = 1;
    scatter_job job = {
        .edges = edges,
        .flip = options->negative == DGC_NEGATIVE_FLIP,
        .buckets = plan_buckets(rows, edges->count),
    };
    dgc_pool pool = dgc_pool_open(ctx);
    bool ok = scatter(ctx, &pool, &job, tally);
    if (edges->release) {
        edges->release(edges->owner);
    }
    dgc_repeats repeats = {0};
    ok = ok && dgc_keep_going(ctx) && dgc_sort_buckets(ctx, &job.buckets, &repeats);
    dgc_pool_close(&pool);
    tally->repeats += repeats.targets;
    return ok && (repeats.targets + repeats.sources == 0 ||
                  dgc_rows_merge_repeats(ctx, rows, options->weights != DGC_WEIGHTS_IGNORE));
}
