/* How programs write a missing value. */
#ifndef DGC_IO_LEXICAL_MISSING_H
#define DGC_IO_LEXICAL_MISSING_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the text begins with an error of a spreadsheet, such as #N/A or #REF!. */
bool dgc_starts_with_cell_error(const char *text, size_t length);

/* Exactly as R, pandas, a database or a spreadsheet writes it: NA, NaN, \N, NULL, #N/A and so on.
 * Among words, one of these may still be a name. */
bool dgc_is_missing_mark(const char *text, size_t length);

/* What can only mean "missing" where the other values are numbers: those in any letter case, and
 * also "-", "." and "?". */
bool dgc_is_missing_number(const char *text, size_t length);

#endif
