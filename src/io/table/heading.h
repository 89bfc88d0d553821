/* A column's heading, split into words at punctuation, at changes of letter case and at digits. */
#ifndef DGC_IO_TABLE_HEADING_H
#define DGC_IO_TABLE_HEADING_H

#include "io/text/record.h"

#define DGC_MOST_HEADING_WORDS 7

/* A heading that does not fit is left empty, since it is prose. A unit in brackets is left out. */
typedef struct dgc_heading {
    char text[64]; /* its letters and digits, in lower case */
    uint8_t starts[DGC_MOST_HEADING_WORDS + 1];
    uint8_t words;
    bool has_blank;
} dgc_heading;

dgc_heading dgc_heading_of(dgc_field field);

static inline dgc_field dgc_heading_word(const dgc_heading *heading, size_t index) {
    return (dgc_field){.text = heading->text + heading->starts[index],
                       .length = (size_t)(heading->starts[index + 1] - heading->starts[index])};
}

/* How many of its words are in a list that ends in NULL. */
size_t dgc_heading_count(const dgc_heading *heading, const char *const *words);

/* The heading without one of its words. */
dgc_heading dgc_heading_without(const dgc_heading *heading, size_t index);

#endif
