/* Reads a text table: finds its layout from a sample, reads its rows, and says what was assumed. */
#ifndef DGC_IO_TABLE_READ_TABLE_H
#define DGC_IO_TABLE_READ_TABLE_H

#include "io/ingest/reader.h"

/* Reads an edge table or a dense matrix, as `info.format` says. If that is DGC_FORMAT_AUTO, it
 * decides between them and sets it. */
bool dgc_read_table(dgc_reader *reader);

#endif
