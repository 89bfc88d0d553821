#include "base/team.h"

#include <string.h>

int dgc_team_rank(const dgc_context *ctx) {
    return ctx->team ? ctx->team->rank : 0;
}

int dgc_team_size(const dgc_context *ctx) {
    return ctx->team ? ctx->team->size : 1;
}

bool dgc_team_is_sound(dgc_context *ctx) {
    return dgc_team_sum(ctx, NULL, 0);
}

bool dgc_team_sum(dgc_context *ctx, double *values, size_t count) {
    return !ctx->team || ctx->team->reduce(ctx, values, count, DGC_REDUCE_SUM);
}

bool dgc_team_max(dgc_context *ctx, double *values, size_t count) {
    return !ctx->team || ctx->team->reduce(ctx, values, count, DGC_REDUCE_MAX);
}

bool dgc_team_exchange(dgc_context *ctx, const dgc_halo *halo, void *values, size_t row_bytes) {
    return !ctx->team || ctx->team->exchange(ctx, halo, values, row_bytes);
}

bool dgc_team_exchange_part(dgc_context *ctx, const dgc_halo *halo, dgc_row_part part, void *values,
                            size_t row_bytes) {
    return !ctx->team || ctx->team->exchange_part(ctx, halo, part, values, row_bytes);
}

bool dgc_team_gather(dgc_context *ctx, const void *mine, size_t bytes, void *all) {
    if (ctx->team) {
        return ctx->team->gather(ctx, mine, bytes, all);
    }
    memcpy(all, mine, bytes);
    return true;
}

bool dgc_keep_going(dgc_context *ctx) {
    double reasons[2] = {
        ctx->monitor.should_stop && ctx->monitor.should_stop(ctx->monitor.data),
        ctx->deadline > 0 && dgc_clock() >= ctx->deadline,
    };
    if (!dgc_team_max(ctx, reasons, 2)) {
        return false;
    }
    if (reasons[0] > 0) {
        return dgc_fail(ctx, DGC_STOPPED, "stopped on request");
    }
    return reasons[1] == 0 || dgc_fail(ctx, DGC_STOPPED, "stopped at the time limit");
}
