/* What the machine, the scheduler and the container let this process use. */
#ifndef DGC_BASE_RESOURCES_H
#define DGC_BASE_RESOURCES_H

#include "platform/platform.h"

#include <stdbool.h>
#include <stdint.h>

/* The threads to run. A positive `requested` is used as given. Otherwise it is OpenMP's default
 * (OMP_NUM_THREADS) or else Slurm's CPU count, within the affinity mask and the cgroup's quota. */
int dgc_thread_count(int requested);

typedef struct dgc_memory_limit {
    uint64_t bytes;
    const char *source; /* such as "the cgroup's limit" */
} dgc_memory_limit;

/* The three limits, each on a different measure of memory. */
typedef struct dgc_memory_limits {
    dgc_memory_limit resident; /* the machine's memory, or the cgroup's limit */
    dgc_memory_limit mapped;   /* ulimit -v */
    dgc_memory_limit data;     /* ulimit -d */
} dgc_memory_limits;

dgc_memory_limits dgc_find_memory_limits(void);

/* The limits of ulimit -v and -d alone, which are cheap to ask for. INFINITY if there is none. */
double dgc_address_limit(void);
double dgc_data_limit(void);

/* The tightest of the machine's memory, the cgroup's limit and the process's limits. */
dgc_memory_limit dgc_find_memory_limit(void);

/* Whether ulimit -v or -d is set. */
bool dgc_address_space_is_limited(void);

/* OpenMP ends the process if it cannot map a thread's stack. So under ulimit -v or -d, this starts
 * as many of the threads as fit, at once, and returns their number. */
int dgc_start_threads(int threads);

#endif
