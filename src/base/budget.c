#include "base/budget.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/team.h"

#include <math.h>

#define MIB 0x1p20

typedef struct rank_need {
    double node;
    double bytes;
} rank_need;

/* Adds to `bytes` what the other ranks on this node need, and counts the ranks there. */
static bool sum_over_node(dgc_context *ctx, double *bytes, int *ranks) {
    *ranks = 1;
    if (!ctx->team) {
        return true;
    }
    rank_need mine = {ctx->team->node, *bytes};
    rank_need *all = dgc_alloc(ctx, (size_t)ctx->team->size, sizeof *all);
    bool ok = all && dgc_team_gather(ctx, &mine, sizeof mine, all);
    for (int rank = 0; ok && rank < ctx->team->size; rank++) {
        if (rank != ctx->team->rank && all[rank].node == mine.node) {
            *bytes += all[rank].bytes;
            ++*ranks;
        }
    }
    dgc_free(all);
    return ok;
}

bool dgc_check_budget(dgc_context *ctx, const dgc_need *need) {
    dgc_memory_use use = dgc_find_memory_use();
    double resident = use.resident + need->bytes;
    int ranks = 1;
    if (!sum_over_node(ctx, &resident, &ranks)) {
        return false;
    }
    dgc_memory_limits limits = dgc_find_memory_limits();
    const char *reserves = " with what the libraries and threads reserve";
    const struct {
        dgc_memory_limit limit;
        double total;
        const char *counting;
    } checks[] = {
        {limits.resident, resident, ranks > 1 ? " for the ranks on one node" : ""},
        {limits.mapped, use.mapped + need->bytes + need->reserved, reserves},
        {limits.data, use.data + need->bytes + need->reserved, reserves},
    };
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        if (checks[i].total > (double)checks[i].limit.bytes) {
            return dgc_fail(ctx, DGC_ERROR_MEMORY,
                            "not enough memory: %s needs about %.0f MiB%s, and %s is %.0f MiB; %s",
                            need->purpose, ceil(checks[i].total / MIB), checks[i].counting,
                            checks[i].limit.source, floor((double)checks[i].limit.bytes / MIB),
                            need->remedy);
        }
    }
    return true;
}
