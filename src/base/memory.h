/* All of the library's memory. Blocks start on a cache line. A large one is fresh from the system,
 * on huge pages, so it lands on the NUMA node of the thread that first writes it. */
#ifndef DGC_BASE_MEMORY_H
#define DGC_BASE_MEMORY_H

#include "base/context.h"

/* These fail with DGC_ERROR_MEMORY, also when count * size overflows. A count of 0 is fine. */
void *dgc_alloc(dgc_context *ctx, size_t count, size_t size);
void *dgc_alloc_zero(dgc_context *ctx, size_t count, size_t size);

/* Like realloc: `memory` may be NULL, and stays valid on failure. Not for a pool's blocks. */
void *dgc_resize(dgc_context *ctx, void *memory, size_t count, size_t size);

void dgc_free(void *memory);

/* What a block of this size takes from the system. */
double dgc_block_bytes(double bytes);

/* Blocks that are freed together. Take all that a step needs, then test `ok` once. */
typedef struct dgc_pool {
    dgc_context *ctx;
    void *last;
    bool ok;
} dgc_pool;

dgc_pool dgc_pool_open(dgc_context *ctx);
void *dgc_take(dgc_pool *pool, size_t count, size_t size);
void *dgc_take_zero(dgc_pool *pool, size_t count, size_t size);
void dgc_pool_close(dgc_pool *pool);

/* For tests: lets `count` more allocations succeed and fails the next, or none if `count` is
 * negative. Returns whether the failure that was set before had not happened yet. */
bool dgc_fail_allocation_after(long count);

/* For tests: the blocks not yet freed. */
long dgc_live_allocations(void);

/* For tests: the most bytes that were held at once since this was last called. */
size_t dgc_take_peak_bytes(void);

#endif
