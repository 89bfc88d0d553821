/* Chooses the columns of a table that is in memory by the rules for a file. */
#ifndef DGC_IO_TABLE_GIVEN_TABLE_H
#define DGC_IO_TABLE_GIVEN_TABLE_H

#include "io/table/edge_chunk.h"

#define DGC_GIVEN_TABLE_NAME "the table"

/* The first rows, as a file would spell them. */
typedef struct dgc_given_table {
    dgc_field *fields; /* row by row */
    size_t width;
    size_t rows; /* with any header */
    bool has_header;
} dgc_given_table;

/* Every column in the rules is below the width, or DGC_NO_COLUMN. They own no memory. */
bool dgc_choose_given_columns(const dgc_reader *reader, const dgc_given_table *given,
                              dgc_row_rules *rules);

/* Whether the header names a source and a target, or has one pair such as u and v. */
bool dgc_given_header_names_ends(const dgc_given_table *given);

#endif
