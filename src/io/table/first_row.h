/* Whether the first row of a table with no header was an edge after all. Only the whole file shows
 * that. */
#ifndef DGC_IO_TABLE_FIRST_ROW_H
#define DGC_IO_TABLE_FIRST_ROW_H

#include "io/table/layout.h"

/* A copy, since the sample's texts go when the window moves. */
typedef struct dgc_first_row {
    uint64_t line;
    dgc_shown shown;
    uint64_t counts[3];
    size_t count_fields; /* if it is two or three counts, else 0 */
    char words[2][64];   /* its ends if they are words that the sample has nowhere else, or empty */
} dgc_first_row;

dgc_first_row dgc_remember_first_row(const dgc_table *table, const dgc_row_rules *rules);

/* Before the vertices are named: warns if its ends have no other edge, as those of a header. */
bool dgc_check_lone_first_row(const dgc_reader *reader, const dgc_first_row *first);

/* After that: warns if it gives the numbers of vertices and of the other `rows`. */
void dgc_check_size_row(const dgc_reader *reader, const dgc_first_row *first, uint64_t rows);

#endif
