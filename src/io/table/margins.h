/* The row and the column of totals that a pivot table may have. */
#ifndef DGC_IO_TABLE_MARGINS_H
#define DGC_IO_TABLE_MARGINS_H

#include "io/ingest/collector.h"

/* Each is a place from 0, or DGC_NO_ID. */
typedef struct dgc_margins {
    uint32_t row;
    uint32_t column;
} dgc_margins;

#define DGC_NO_MARGINS ((dgc_margins){DGC_NO_ID, DGC_NO_ID})

/* `cells` has the row and column of each cell that is not 0. A line that is `named` as a margin is
 * one if its values could be totals or averages. A side with no such name has its last line
 * for a margin if that holds the exact sums, and either the other side has a margin too, or it is
 * the longer side and three or more of the sums have several terms. */
bool dgc_find_margins(dgc_context *ctx, const dgc_batch *cells, size_t rows, size_t columns,
                      dgc_margins named, dgc_margins *found);

#endif
