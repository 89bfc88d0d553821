#include "graph/tally.h"

#include "base/team.h"

#include <string.h>

/* With more cells than this, threads seldom meet in one. */
enum {
    MOST_CELLS_TO_COPY = 1 << 16
};

bool dgc_tally_open(dgc_context *ctx, double *totals, size_t cells, dgc_tally *tally) {
    *tally = (dgc_tally){memset(totals, 0, cells * sizeof *totals), cells, .threads = ctx->threads};
    if (ctx->threads == 1 || cells > MOST_CELLS_TO_COPY) {
        return true;
    }
    tally->copies = dgc_alloc_zero(ctx, (size_t)(ctx->threads - 1) * cells, sizeof *tally->copies);
    return tally->copies != NULL;
}

bool dgc_tally_close(dgc_context *ctx, dgc_tally *tally, bool ok) {
    for (size_t copy = 0; tally->copies && copy + 1 < (size_t)tally->threads; copy++) {
        for (size_t cell = 0; cell < tally->cells; cell++) {
            tally->totals[cell] += tally->copies[copy * tally->cells + cell];
        }
    }
    dgc_free(tally->copies);
    return ok && dgc_team_sum(ctx, tally->totals, tally->cells);
}
