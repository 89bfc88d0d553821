/* Tables that give a value for each vertex of a graph. */
#ifndef DGC_IO_TABLE_VERTEX_TABLE_H
#define DGC_IO_TABLE_VERTEX_TABLE_H

#include "digraphclust/files.h"
#include "graph/graph.h"
#include "graph/name_table.h"

/* A column, with each distinct value kept once. */
typedef struct dgc_column {
    uint32_t *ranks;  /* for each vertex, its value's place in `values`, or DGC_NO_ID */
    dgc_names values; /* sorted as names are */
    uint32_t count;
} dgc_column;

/* `as_labels` reads 2.0 as 2, and negative numbers and "NA" as no value. Release the column also
 * after a failure. */
bool dgc_read_column(dgc_context *ctx, const dgc_graph *graph, const char *path,
                     const dgc_table_options *options, bool as_labels, dgc_column *column);

void dgc_column_release(dgc_column *column);

#endif
