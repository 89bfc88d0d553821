#include "io/table/margins.h"

#include <math.h>

/* One row or column, with its cell in the margin kept apart. */
typedef struct line {
    double margin;
    double sum;
    double most;
    size_t terms;
} line;

typedef struct verdict {
    bool sums;     /* exactly, and some of several terms */
    bool totals;   /* at least the sums, to within rounding: they may count what is not shown */
    bool averages; /* above 0 and at most the largest */
} verdict;

static verdict judge(const line *lines, size_t count, uint32_t other_margin) {
    const double rounding = 0.02;
    verdict all = {true, true, true};
    size_t long_sums = 0;
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        line at = lines[i];
        if (i != other_margin) {
            all.sums = all.sums && fabs(at.margin - at.sum) <= 1e-9 * fabs(at.sum);
            all.totals = all.totals && at.margin >= at.sum - rounding * fabs(at.sum);
            all.averages = all.averages && (at.margin > 0) == (at.terms > 0) &&
                           at.margin <= at.most * (1 + rounding);
            long_sums += at.terms > 1;
            any = any || at.terms > 0;
        }
    }
    return (verdict){all.sums && long_sums > 0, all.totals && any, all.averages && any};
}

/* Judges the line `margin` of one side. `along` has each cell's place on that side, and `across` on
 * the other, which has `count` lines. */
static bool judge_margin(dgc_context *ctx, const dgc_batch *cells, const uint32_t *along,
                         uint32_t margin, const uint32_t *across, size_t count,
                         uint32_t other_margin, verdict *result) {
    line *lines = dgc_alloc_zero(ctx, count, sizeof *lines);
    if (!lines) {
        return false;
    }
    for (size_t e = 0; e < cells->count; e++) {
        line *at = &lines[across[e]];
        if (along[e] == margin) {
            at->margin = cells->weights[e];
        } else {
            at->sum += cells->weights[e];
            at->most = fmax(at->most, cells->weights[e]);
            at->terms++;
        }
    }
    *result = judge(lines, count, other_margin);
    dgc_free(lines);
    return true;
}

bool dgc_find_margins(dgc_context *ctx, const dgc_batch *cells, size_t rows, size_t columns,
                      dgc_margins named, dgc_margins *found) {
    bool is_named = named.row != DGC_NO_ID || named.column != DGC_NO_ID;
    dgc_margins last = {(uint32_t)rows - 1, (uint32_t)columns - 1};
    dgc_margins tried = is_named ? named : last;
    verdict row;
    verdict column;
    if (!judge_margin(ctx, cells, cells->sources, tried.row, cells->targets, columns, tried.column,
                      &row) ||
        !judge_margin(ctx, cells, cells->targets, tried.column, cells->sources, rows, tried.row,
                      &column)) {
        return false;
    }
    if (!is_named) {
        *found = row.sums && column.sums ? last : DGC_NO_MARGINS;
        return true;
    }
    /* pandas puts averages last, on both sides. */
    bool averages =
        row.averages && column.averages && named.row == last.row && named.column == last.column;
    found->row = row.totals || averages ? named.row : DGC_NO_ID;
    found->column = column.totals || averages ? named.column : DGC_NO_ID;
    return true;
}
