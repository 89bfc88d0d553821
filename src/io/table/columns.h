/* The steps of dgc_choose_columns, and what they ask about the sample's columns. */
#ifndef DGC_IO_TABLE_COLUMNS_H
#define DGC_IO_TABLE_COLUMNS_H

#include "io/table/header_words.h"
#include "io/table/layout.h"

typedef struct dgc_chooser {
    const dgc_table *table;
    const dgc_input *text;
    const dgc_record *header; /* or NULL */
    const dgc_record *body;
    const dgc_record *end;
    size_t shift; /* 1 where the rows begin with a name that the header has no field for */
    dgc_row_rules *rules;
} dgc_chooser;

typedef bool dgc_field_test(dgc_field field);

size_t dgc_count_in_column(const dgc_chooser *job, size_t column, dgc_field_test *test);
bool dgc_fills_column(const dgc_chooser *job, size_t column, dgc_field_test *test);

/* It has a number, and nothing else but missing values. */
bool dgc_is_number_column(const dgc_chooser *job, size_t column);

/* Nine in ten of its values look like times, which leaves room for a few that are unset. */
bool dgc_is_time_column(const dgc_chooser *job, size_t column);

size_t dgc_count_distinct(const dgc_chooser *job, size_t column);

/* Whether some value stands in both columns. */
bool dgc_columns_overlap(const dgc_chooser *job, size_t first, size_t second);

/* Sets the source, target and weight to the first three columns after any margin or index. */
void dgc_take_columns_in_order(const dgc_chooser *job);

/* Under a header. If it goes by the columns' order, it sets the weight to the next column. */
bool dgc_choose_ends(const dgc_chooser *job, dgc_roles roles);

bool dgc_is_placeholder_heading(dgc_field heading);

/* With no header: sets `rules->doubt` if the rows may be of another format. */
void dgc_find_doubt(const dgc_chooser *job);

#endif
