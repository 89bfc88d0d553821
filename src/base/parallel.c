#include "base/parallel.h"

#include "base/memory.h"
#include "base/team.h"

#include <omp.h>
#include <stdatomic.h>
#include <string.h>

enum {
    STACK_BYTES = 1 << 13,
    BLOCK_WORK = 1 << 14, /* some tens of microseconds, which hides the cost of taking a block */
    MAX_BLOCKS = 1024,    /* 16 a thread on 64 cores */
    MAX_SUMS = 1 << 21,   /* 16 MiB of partial sums */
    MAX_QUEUES = 64,
    CACHE_LINE = 64
};

/* A range of blocks that one thread starts on and that others may steal from. */
typedef struct queue {
    _Alignas(CACHE_LINE) atomic_size_t next;
    size_t end;
} queue;

typedef struct loop {
    dgc_blocks blocks;
    size_t parts; /* the number of blocks, or less if adjacent ones are joined */
    dgc_task *task;
    const void *job;
    double *sums;
    size_t sums_stride;
    char *scratch;
    size_t scratch_stride;
} loop;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

size_t dgc_block_count(uint64_t work) {
    return smaller(work / BLOCK_WORK + (work < BLOCK_WORK), MAX_BLOCKS);
}

dgc_blocks dgc_even_blocks(size_t items, size_t cost) {
    return (dgc_blocks){.count = dgc_block_count((uint64_t)items * cost), .items = items};
}

size_t dgc_block_start(dgc_blocks blocks, size_t index) {
    return blocks.starts ? blocks.starts[index] : blocks.items * index / blocks.count;
}

/* Returns all threads or one, because OpenMP ends and restarts its threads whenever their number
 * changes. */
int dgc_threads_for(const dgc_context *ctx, uint64_t work) {
    return dgc_block_count(work) > 1 ? ctx->threads : 1;
}

static void run_part(const loop *work, size_t part, size_t thread, bool is_first) {
    size_t count = work->blocks.count;
    dgc_block block = {
        .index = part,
        .begin = dgc_block_start(work->blocks, count * part / work->parts),
        .end = dgc_block_start(work->blocks, count * (part + 1) / work->parts),
        .is_first = is_first,
    };
    if (work->sums) {
        block.sums = memset(work->sums + part * work->sums_stride, 0,
                            work->sums_stride * sizeof *work->sums);
    }
    if (work->scratch) {
        block.scratch = work->scratch + thread * work->scratch_stride;
    }
    work->task(work->job, &block);
}

/* Work stealing. A thread starts on the same blocks every time, whose pages are on its NUMA node.
 * It then takes blocks from the others' queues, so that hubs or a slow core delay nobody. */
static void run(const loop *work, int threads) {
    if (threads == 1 || work->parts <= 1) {
        for (size_t part = 0; part < work->parts; part++) {
            run_part(work, part, 0, part == 0);
        }
        return;
    }
    queue queues[MAX_QUEUES];
    size_t count = smaller((size_t)threads, MAX_QUEUES);
    for (size_t q = 0; q < count; q++) {
        atomic_init(&queues[q].next, work->parts * q / count);
        queues[q].end = work->parts * (q + 1) / count;
    }
#pragma omp parallel num_threads(threads)
    {
        size_t thread = (size_t)omp_get_thread_num();
        bool is_first = true;
        for (size_t offset = 0; offset < count; offset++) {
            queue *from = &queues[(thread * count / (size_t)threads + offset) % count];
            while (atomic_load_explicit(&from->next, memory_order_relaxed) < from->end) {
                size_t part = atomic_fetch_add_explicit(&from->next, 1, memory_order_relaxed);
                if (part < from->end) {
                    run_part(work, part, thread, is_first);
                    is_first = false;
                }
            }
        }
    }
}

void dgc_for_blocks(const dgc_context *ctx, dgc_blocks blocks, dgc_task *task, const void *job) {
    run(&(loop){.blocks = blocks, .parts = blocks.count, .task = task, .job = job}, ctx->threads);
}

static void take_scratch(dgc_pool *pool, size_t bytes, loop *work) {
    size_t threads = work->parts > 1 ? (size_t)pool->ctx->threads : 1;
    work->scratch_stride = (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    work->scratch = dgc_take(pool, threads, work->scratch_stride);
}

bool dgc_for_blocks_with_scratch(dgc_context *ctx, dgc_blocks blocks, dgc_task *task,
                                 const void *job, size_t scratch_bytes) {
    loop work = {.blocks = blocks, .parts = blocks.count, .task = task, .job = job};
    dgc_pool pool = dgc_pool_open(ctx);
    take_scratch(&pool, scratch_bytes, &work);
    if (pool.ok) {
        run(&work, ctx->threads);
    }
    dgc_pool_close(&pool);
    return pool.ok;
}

static void add_parts(const dgc_context *ctx, const loop *work, dgc_sum sum) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, sum.width * work->parts))
    for (size_t i = 0; i < sum.width; i++) {
        double total = 0;
        for (size_t part = 0; part < work->parts; part++) {
            total += work->sums[part * work->sums_stride + i];
        }
        sum.totals[i] = total;
    }
}

static size_t parts_of_sum(dgc_blocks blocks, size_t width) {
    return smaller(blocks.count, MAX_SUMS / (width + 1) + 1);
}

double dgc_sum_bytes(dgc_blocks blocks, size_t width) {
    return dgc_block_bytes((double)(parts_of_sum(blocks, width) * width * sizeof(double)));
}

bool dgc_sum_blocks(dgc_context *ctx, dgc_blocks blocks, dgc_task *task, const void *job,
                    dgc_sum sum) {
    const size_t per_line = CACHE_LINE / sizeof(double);
    loop work = {
        .blocks = blocks,
        .parts = parts_of_sum(blocks, sum.width),
        .task = task,
        .job = job,
        .sums_stride = (sum.width + per_line - 1) / per_line * per_line,
    };
    /* A small graph makes so many tiny sums that allocating would be much of their cost. */
    size_t sums_bytes = work.sums_stride * sizeof *work.sums;
    if (work.parts == 1 && sums_bytes + sum.scratch_bytes <= STACK_BYTES) {
        _Alignas(CACHE_LINE) double room[STACK_BYTES / sizeof(double)];
        work.sums = room;
        work.scratch = (char *)room + sums_bytes;
        run(&work, 1);
        for (size_t i = 0; i < sum.width; i++) {
            sum.totals[i] = 0 + room[i];
        }
        return dgc_team_sum(ctx, sum.totals, sum.width);
    }
    dgc_pool pool = dgc_pool_open(ctx);
    work.sums = dgc_take(&pool, work.parts * work.sums_stride, sizeof *work.sums);
    take_scratch(&pool, sum.scratch_bytes, &work);
    if (pool.ok) {
        run(&work, ctx->threads);
        add_parts(ctx, &work, sum);
    }
    dgc_pool_close(&pool);
    return pool.ok && dgc_team_sum(ctx, sum.totals, sum.width);
}
