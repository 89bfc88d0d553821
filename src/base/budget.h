/* The memory budget: whether a step's needs fit beside what this process already holds. */
#ifndef DGC_BASE_BUDGET_H
#define DGC_BASE_BUDGET_H

#include "base/context.h"

typedef struct dgc_need {
    const char *purpose; /* such as "this run" */
    const char *remedy;
    double bytes;
    double reserved; /* further address space that is hardly touched */
} dgc_need;

/* Fails with DGC_ERROR_MEMORY if the need exceeds any limit, and names that limit. All ranks must
 * call it, since those on one node share its memory and its cgroup. */
bool dgc_check_budget(dgc_context *ctx, const dgc_need *need);

#endif
