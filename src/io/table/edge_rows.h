/* Rows that hold an edge each, parsed in parallel: the body of an edge table or of a Matrix Market
 * file. */
#ifndef DGC_IO_TABLE_EDGE_ROWS_H
#define DGC_IO_TABLE_EDGE_ROWS_H

#include "io/table/edge_chunk.h"

/* Reads the rest of the text into the collector. */
bool dgc_read_edge_rows(const dgc_reader *reader, const dgc_row_rules *rules, dgc_row_tally *tally);

#endif
