/* The Python dictionaries in NetworkX's edge lists: {'weight': 2, 'colour': 'red'}. */
#ifndef DGC_IO_TABLE_DICTIONARY_H
#define DGC_IO_TABLE_DICTIONARY_H

#include "io/text/record.h"

static inline bool dgc_is_dictionary(dgc_field field) {
    return field.length >= 2 && field.text[0] == '{' && field.text[field.length - 1] == '}';
}

/* Goes through the keys at the top level and their values. `*at` starts as NULL. */
bool dgc_dictionary_next(dgc_field dictionary, const char **at, dgc_field *key, dgc_field *value);

/* The value under a key at the top level, in any letter case, without quotes or a wrapper such as
 * np.float64(...). It is empty if the key is not there. */
dgc_field dgc_dictionary_value(dgc_field dictionary, const char *key);

#endif
