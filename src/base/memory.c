#include "base/memory.h"

#include "base/resources.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20,
    CHECK_EVERY = 16 << 20
};

/* Blocks from this size on are mapped on huge pages. Under AddressSanitizer none is, since it
 * checks only memory from malloc. */
#if defined(__SANITIZE_ADDRESS__)
#define MAP_FROM SIZE_MAX
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define MAP_FROM SIZE_MAX
#endif
#endif
#ifndef MAP_FROM
#define MAP_FROM ((size_t)HUGE_PAGE / 4)
#endif

/* Stored in the cache line before each block. */
typedef struct header {
    size_t bytes;
    size_t mapped; /* the bytes of its huge pages, or 0 for a block from malloc */
    void *previous_in_pool;
} header;

static atomic_long allocations_until_failure = -1;
static atomic_long live_allocations;
static atomic_size_t live_bytes;
static atomic_size_t peak_bytes;

static header *header_of(void *memory) {
    return (header *)((char *)memory - CACHE_LINE);
}

static size_t round_up(size_t bytes, size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

static size_t small_page(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* Maps `length` bytes that start on a huge page, by mapping one more and trimming the ends. One
 * small page is kept before the start for the header. If the header lay on a huge page, writing it
 * would place that whole page on this thread's NUMA node. */
static char *map_aligned(size_t length) {
    char *start =
        mmap(NULL, length + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        return NULL;
    }
    size_t lead = round_up((uintptr_t)start + 1, HUGE_PAGE) - (uintptr_t)start;
    if (lead > small_page()) {
        munmap(start, lead - small_page());
    }
    if (lead < HUGE_PAGE) {
        munmap(start + lead + length, HUGE_PAGE - lead);
    }
    dgc_ask_for_huge_pages(start + lead, length);
    return start + lead;
}

static bool failure_is_due(void) {
    return atomic_load(&allocations_until_failure) >= 0 &&
           atomic_fetch_sub(&allocations_until_failure, 1) == 0;
}

/* Linux overcommits: it grants memory that it does not have, and kills the process that touches it.
 * So each time the library has grown by CHECK_EVERY bytes, this checks the limit itself. */
static bool is_within_limit(dgc_context *ctx, size_t bytes) {
    size_t before = atomic_load(&live_bytes);
    if ((before + bytes) / CHECK_EVERY == before / CHECK_EVERY) {
        return true;
    }
    dgc_memory_limit limit = dgc_find_memory_limits().resident;
    double held = dgc_find_memory_use().resident;
    return held + (double)bytes <= (double)limit.bytes ||
           dgc_fail(ctx, DGC_ERROR_MEMORY,
                    "out of memory: could not get %.1f MiB more, with %.0f MiB in use, since %s is "
                    "%.0f MiB",
                    (double)bytes / (1 << 20), held / (1 << 20), limit.source,
                    (double)limit.bytes / (1 << 20));
}

static void fail_to_get(dgc_context *ctx, double bytes) {
    double limit = fmin(dgc_address_limit(), dgc_data_limit());
    if (isfinite(limit)) {
        dgc_fail(
            ctx, DGC_ERROR_MEMORY,
            "out of memory: could not get %.1f MiB more, under a limit of %.0f MiB (ulimit -%c)",
            bytes / (1 << 20), limit / (1 << 20), limit == dgc_address_limit() ? 'v' : 'd');
    } else {
        dgc_fail(ctx, DGC_ERROR_MEMORY, "out of memory: could not get %.1f MiB more",
                 bytes / (1 << 20));
    }
}

static void count_block(size_t bytes) {
    atomic_fetch_add(&live_allocations, 1);
    size_t live = atomic_fetch_add(&live_bytes, bytes) + bytes;
    size_t peak = atomic_load(&peak_bytes);
    while (live > peak && !atomic_compare_exchange_weak(&peak_bytes, &peak, live)) {
    }
}

double dgc_block_bytes(double bytes) {
    return (size_t)bytes < MAP_FROM ? bytes : ceil(bytes / HUGE_PAGE) * HUGE_PAGE;
}

void *dgc_alloc(dgc_context *ctx, size_t count, size_t size) {
    size_t bytes = 0;
    size_t mapped = 0;
    void *start = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2 && !failure_is_due() &&
        is_within_limit(ctx, bytes)) {
        if (bytes >= MAP_FROM) {
            mapped = round_up(bytes, HUGE_PAGE);
            char *block = map_aligned(mapped);
            start = block ? block - CACHE_LINE : NULL;
        } else if (posix_memalign(&start, CACHE_LINE, bytes + CACHE_LINE) != 0) {
            start = NULL;
        }
    }
    if (!start) {
        fail_to_get(ctx, (double)count * (double)size);
        return NULL;
    }
    count_block(bytes);
    *(header *)start = (header){.bytes = bytes, .mapped = mapped};
    return (char *)start + CACHE_LINE;
}

void *dgc_alloc_zero(dgc_context *ctx, size_t count, size_t size) {
    void *memory = dgc_alloc(ctx, count, size);
    if (memory && !header_of(memory)->mapped) {
        memset(memory, 0, count * size);
    }
    return memory;
}

void *dgc_resize(dgc_context *ctx, void *memory, size_t count, size_t size) {
    void *resized = dgc_alloc(ctx, count, size);
    if (resized && memory) {
        size_t kept = header_of(memory)->bytes;
        memcpy(resized, memory, kept < count * size ? kept : count * size);
        dgc_free(memory);
    }
    return resized;
}

void dgc_free(void *memory) {
    if (!memory) {
        return;
    }
    header *start = header_of(memory);
    atomic_fetch_sub(&live_allocations, 1);
    atomic_fetch_sub(&live_bytes, start->bytes);
    if (start->mapped) {
        munmap((char *)memory - small_page(), small_page() + start->mapped);
    } else {
        free(start);
    }
}

dgc_pool dgc_pool_open(dgc_context *ctx) {
    return (dgc_pool){.ctx = ctx, .ok = true};
}

static void *adopt(dgc_pool *pool, void *memory) {
    if (memory) {
        header_of(memory)->previous_in_pool = pool->last;
        pool->last = memory;
    } else {
        pool->ok = false;
    }
    return memory;
}

void *dgc_take(dgc_pool *pool, size_t count, size_t size) {
    return adopt(pool, dgc_alloc(pool->ctx, count, size));
}

void *dgc_take_zero(dgc_pool *pool, size_t count, size_t size) {
    return adopt(pool, dgc_alloc_zero(pool->ctx, count, size));
}

void dgc_pool_close(dgc_pool *pool) {
    while (pool->last) {
        void *previous = header_of(pool->last)->previous_in_pool;
        dgc_free(pool->last);
        pool->last = previous;
    }
}

bool dgc_fail_allocation_after(long count) {
    return atomic_exchange(&allocations_until_failure, count) >= 0;
}

long dgc_live_allocations(void) {
    return atomic_load(&live_allocations);
}

size_t dgc_take_peak_bytes(void) {
    return atomic_exchange(&peak_bytes, atomic_load(&live_bytes));
}
