/* Names that are seldom meant as vertices, in formats where any end becomes one. */
#ifndef DGC_IO_INGEST_NAME_CHECKS_H
#define DGC_IO_INGEST_NAME_CHECKS_H

#include "io/ingest/reader.h"

/* Names the collector's vertices. Warns of missing values, totals and odd names among integers, and
 * fails on ids that were rounded as floats. */
bool dgc_reader_name_vertices(const dgc_reader *reader);

/* Says that so many rows, if any, were left out. `line` is that of the first, or 0. */
void dgc_reader_mention_missing(const dgc_reader *reader, uint64_t line, uint64_t rows);

#endif
