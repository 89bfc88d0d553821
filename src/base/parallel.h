/* Work shared among OpenMP threads, in blocks that do not depend on how many threads there are.
 * A sum adds the blocks in order, so it has the same bits at any thread count. */
#ifndef DGC_BASE_PARALLEL_H
#define DGC_BASE_PARALLEL_H

#include "base/context.h"

/* A split of the items 0 to items-1. */
typedef struct dgc_blocks {
    size_t count;
    size_t items;
    const uint32_t *starts; /* count + 1 of them, or NULL for equal blocks */
} dgc_blocks;

typedef struct dgc_block {
    size_t index;
    size_t begin;
    size_t end;
    bool is_first; /* the first block that its thread runs in this loop */
    double *sums;  /* this block's part of a sum, zero at first */
    void *scratch; /* private to the thread, and not cleared */
} dgc_block;

typedef void dgc_task(const void *job, const dgc_block *block);

typedef struct dgc_sum {
    double *totals;
    size_t width;
    size_t scratch_bytes;
} dgc_sum;

/* The number of blocks for `work` steps of a few cycles each. It is at least 1. */
size_t dgc_block_count(uint64_t work);

/* Equal blocks, for items of `cost` such steps each. */
dgc_blocks dgc_even_blocks(size_t items, size_t cost);

size_t dgc_block_start(dgc_blocks blocks, size_t index);

/* The num_threads for a plain OpenMP loop of `work` steps. */
int dgc_threads_for(const dgc_context *ctx, uint64_t work);

void dgc_for_blocks(const dgc_context *ctx, dgc_blocks blocks, dgc_task *task, const void *job);

/* The same, with `scratch_bytes` of scratch space for each thread. */
bool dgc_for_blocks_with_scratch(dgc_context *ctx, dgc_blocks blocks, dgc_task *task,
                                 const void *job, size_t scratch_bytes);

/* Runs the task and sets `sum.totals` to its sums over the blocks of all ranks. For a wide sum,
 * neighbouring blocks are joined to save memory, so a task must not rely on the block's index. */
bool dgc_sum_blocks(dgc_context *ctx, dgc_blocks blocks, dgc_task *task, const void *job,
                    dgc_sum sum);

/* The memory that such a sum takes while it runs. */
double dgc_sum_bytes(dgc_blocks blocks, size_t width);

#endif
