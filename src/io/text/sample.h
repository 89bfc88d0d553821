/* The first rows of a table, split without consuming them, to see how it is laid out. */
#ifndef DGC_IO_TEXT_SAMPLE_H
#define DGC_IO_TEXT_SAMPLE_H

#include "io/text/record.h"

/* The separators that are tried, in order of preference. */
#define DGC_SEPARATORS "\t;,| "
/* How far down a header may stand, under title rows. */
#define DGC_MOST_TITLE_ROWS 20

typedef struct dgc_sample {
    dgc_record *rows; /* those with fields */
    size_t count;
    size_t capacity;
    bool complete;  /* the table has no more */
    bool malformed; /* it stops at a row that cannot be split */
} dgc_sample;

/* Widens the window until it holds a fair sample, past any long run of empty lines and comments,
 * takes Excel's "sep=;" line, and sets the parts of
 * the dialect that the options and that line give. The separator stays 0 if it is not known. */
bool dgc_sample_prepare(dgc_input *text, const dgc_text_options *options, dgc_dialect *dialect);

/* Replaces what `sample` held, which may be zeroed. It stops early at a malformed row. */
bool dgc_sample_take(const dgc_input *text, const dgc_dialect *dialect, size_t most_rows,
                     dgc_sample *sample);

void dgc_sample_release(dgc_sample *sample);

/* Consumes the text before a row, or all the rows if `row` is their count. */
void dgc_sample_skip_to(dgc_input *text, const dgc_sample *sample, size_t row);

/* The commonest number of fields from a row on; the later row's in a tie. */
size_t dgc_sample_usual_count(const dgc_sample *sample, size_t first);

/* The decimal mark that the options give, or that the fields in the columns from `begin` to before
 * `end` show from a row on; else 0. */
char dgc_sample_decimal_mark(const dgc_sample *sample, size_t first, size_t begin, size_t end,
                             const dgc_text_options *options, char separator);

/* By any decimal mark; NaN and infinity count. */
bool dgc_field_is_number(dgc_field field);
bool dgc_field_is_integer(dgc_field field);

/* Empty, or what stands for a missing number. */
bool dgc_field_is_absent(dgc_field field);

/* A Unix time from 1980 to 2039, in seconds or their thousandths down to nanoseconds, or a date
 * written as 20240131 or 20240131235959. */
bool dgc_field_is_time(dgc_field field);

/* Whether a column has a number from a row on, and nothing else but missing values. */
bool dgc_sample_has_numbers(const dgc_sample *sample, size_t first, size_t column);

#endif
