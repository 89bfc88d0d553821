/* Whether more memory fits beside what this process already holds. */
#ifndef DGC_BASE_BUDGET_H
#define DGC_BASE_BUDGET_H

#include "base/context.h"

typedef struct dgc_need {
    const char *purpose; /* such as "this run" */
    const char *remedy;
    double bytes;
    double reserved; /* further address space that is hardly touched */
} dgc_need;

/* Fails with DGC_ERROR_MEMORY, naming the limit, unless the need fits every one. All ranks call it,
 * since those on one node share its memory and its cgroup. */
bool dgc_check_budget(dgc_context *ctx, const dgc_need *need);

/* Whether ulimit -v or -d is set. */
bool dgc_address_space_is_limited(void);

/* OpenMP ends the process if it cannot map a thread's stack. So under such a limit this starts the
 * threads at once, and returns how many of them there was room for. */
int dgc_start_threads(int threads);

#endif
