/* The steps that find a text table's layout: its separator, its header, and whether it lists edges
 * or is a dense matrix. Their thresholds are rules of thumb, set by the files in tests/io/table/.
 */
#ifndef DGC_IO_TABLE_LAYOUT_H
#define DGC_IO_TABLE_LAYOUT_H

#include "io/table/edge_rows.h"
#include "io/text/sample.h"

/* Published edge lists have up to four or five columns of bare numbers. A table with more than this
 * many is taken for a matrix. */
#define DGC_MOST_EDGE_COLUMNS 12

typedef struct dgc_table {
    const dgc_reader *reader;
    dgc_dialect dialect;
    dgc_sample sample;
    size_t top;              /* the first row of the sample that is not a title */
    bool has_header;         /* that row names the columns of an edge table */
    bool header_is_inferred; /* only from its words, which stand over numbers */
} dgc_table;

/* Sets the dialect's separator. It uses the sample as scratch. */
bool dgc_choose_separator(dgc_table *table);

/* Sets `top` and `has_header`. */
void dgc_find_header(dgc_table *table);

/* Whether a row names a source and a target, and has the width of the rows under it. */
bool dgc_is_edge_header(const dgc_sample *sample, size_t row);

/* Fills in the rules from the sample and the options. The caller frees `rules->header`. */
bool dgc_choose_columns(const dgc_table *table, dgc_row_rules *rules);

typedef struct dgc_matrix_shape {
    const dgc_record *heading; /* the columns' names, or NULL */
    size_t corner;             /* its fields before the first name */
    size_t first_row;          /* in the sample */
    bool row_names;
    size_t size; /* the number of columns */
} dgc_matrix_shape;

/* What stands on a matrix's diagonal where loops make no sense. */
static inline bool dgc_is_blank_cell(dgc_field cell) {
    return dgc_field_is(cell, "NA") || dgc_field_is(cell, "nan") || dgc_field_is(cell, "-");
}

/* Total, All, Sum and the like. */
bool dgc_is_margin_name(dgc_field name);

/* Needs a row under any titles. */
dgc_matrix_shape dgc_find_matrix_shape(const dgc_table *table);

/* Fails if the table could be either. */
bool dgc_looks_dense(const dgc_table *table, bool *dense);

bool dgc_read_dense(const dgc_table *table);

/* Whether, from a row on, there are rows and each has an integer or a missing value in this
 * column and the next. */
bool dgc_has_integer_ends(const dgc_sample *sample, size_t first, size_t column);

#endif
