/* The assignment problem, by the Hungarian method (Kuhn 1955). */
#ifndef DGC_SCORE_MATCHING_H
#define DGC_SCORE_MATCHING_H

#include "base/context.h"

/* The largest total of one entry from each row of `table`, no two in one column. It needs
 * rows <= columns, and takes O(rows^2 columns). Unless NULL, `row_of_column` gets the matching,
 * with SIZE_MAX for a column that is left over. */
bool dgc_best_matching(dgc_context *ctx, const double *table, size_t rows, size_t columns,
                       double *total, size_t *row_of_column);

#endif
