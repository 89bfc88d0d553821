#include "io/lexical/missing.h"

#include "io/lexical/chars.h"

#include <string.h>

enum {
    LONGEST_MARK = 9
};

static const char *const cell_errors[] = {"#N/A",  "#REF!",   "#VALUE!", "#NAME?",
                                          "#NUM!", "#DIV/0!", "#NULL!",  NULL};
static const char *const marks[] = {"NA",   "N/A",  "n/a",  "<NA>", "NaN", "nan",
                                    "NULL", "null", "None", "\\N",  NULL};
static const char *const marks_among_numbers[] = {"-",       "--",  ".",         "?",   "(null)",
                                                  "missing", "nil", "undefined", "#NV", NULL};

bool dgc_starts_with_cell_error(const char *text, size_t length) {
    bool may_be = length >= strlen("#N/A") && text[0] == '#' && dgc_is_letter(text[1]);
    for (const char *const *error = cell_errors; may_be && *error; error++) {
        if (length >= strlen(*error) && memcmp(text, *error, strlen(*error)) == 0) {
            return true;
        }
    }
    return false;
}

bool dgc_is_missing_mark(const char *text, size_t length) {
    if (length < 2 || length > LONGEST_MARK || !strchr("Nn<\\#", text[0])) {
        return false;
    }
    for (const char *const *mark = marks; *mark; mark++) {
        if (length == strlen(*mark) && memcmp(text, *mark, length) == 0) {
            return true;
        }
    }
    return dgc_is_any_word(text, length, cell_errors);
}

bool dgc_is_missing_number(const char *text, size_t length) {
    return length > 0 && length <= LONGEST_MARK && !dgc_is_digit(text[0]) &&
           (dgc_is_any_word(text, length, marks) || dgc_is_any_word(text, length, cell_errors) ||
            dgc_is_any_word(text, length, marks_among_numbers));
}
