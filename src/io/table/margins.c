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
    size_t sums;   /* if all are exact, how many have several terms; else 0 */
    bool totals;   /* at least the sums, to within rounding: they may count what is not shown */
    bool averages; /* above 0 and at most the largest */
} verdict;

static verdict judge(const line *lines, size_t count, uint32_t other_margin) {
    const double rounding = 0.02;
    verdict all = {0, true, true};
    bool is_exact = true;
    size_t long_sums = 0;
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        line at = lines[i];
        if (i != other_margin) {
            is_exact = is_exact && fabs(at.margin - at.sum) <= 1e-9 * fabs(at.sum);
            all.totals = all.totals && at.margin >= at.sum - rounding * fabs(at.sum);
            all.averages = all.averages && (at.margin > 0) == (at.terms > 0) &&
                           at.margin <= at.most * (1 + rounding);
            long_sums += at.terms > 1;
            any = any || at.terms > 0;
        }
    }
    return (verdict){is_exact ? long_sums : 0, all.totals && any, all.averages && any};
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

/* Judges both sides, each without the line that is tried on the other. */
static bool judge_both(dgc_context *ctx, const dgc_batch *cells, size_t rows, size_t columns,
                       dgc_margins tried, verdict *row, verdict *column) {
    return judge_margin(ctx, cells, cells->sources, tried.row, cells->targets, columns,
                        tried.column, row) &&
           judge_margin(ctx, cells, cells->targets, tried.column, cells->sources, rows, tried.row,
                        column);
}

bool dgc_find_margins(dgc_context *ctx, const dgc_batch *cells, size_t rows, size_t columns,
                      dgc_margins named, dgc_margins *found) {
    const size_t beyond_chance = 3;
    dgc_margins last = {(uint32_t)rows - 1, (uint32_t)columns - 1};
    bool names_row = named.row != DGC_NO_ID;
    bool names_column = named.column != DGC_NO_ID;
    dgc_margins tried = {names_row ? named.row : last.row,
                         names_column ? named.column : last.column};
    verdict row;
    verdict column;
    if (!judge_both(ctx, cells, rows, columns, tried, &row, &column)) {
        return false;
    }
    /* pandas puts averages last, on both sides. */
    bool averages =
        row.averages && column.averages && named.row == last.row && named.column == last.column;
    if (averages || ((names_row ? row.totals : row.sums > 0) &&
                     (names_column ? column.totals : column.sums > 0))) {
        *found = tried;
        return true;
    }
    *found = DGC_NO_MARGINS;
    if (names_row && names_column) { /* more likely a vertex with such a name */
        return true;
    }
    verdict unused;
    if (!judge_both(ctx, cells, rows, columns, (dgc_margins){tried.row, named.column}, &row,
                    &unused) ||
        !judge_both(ctx, cells, rows, columns, (dgc_margins){named.row, tried.column}, &unused,
                    &column)) {
        return false;
    }
    bool has_row = names_row ? row.totals : rows > columns && row.sums >= beyond_chance;
    bool has_column = names_column ? column.totals : columns > rows && column.sums >= beyond_chance;
    *found = (dgc_margins){has_row ? tried.row : DGC_NO_ID, has_column ? tried.column : DGC_NO_ID};
    return true;
}
