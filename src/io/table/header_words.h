/* What the words in an edge table's header mean. */
#ifndef DGC_IO_TABLE_HEADER_WORDS_H
#define DGC_IO_TABLE_HEADER_WORDS_H

#include "io/text/record.h"

/* The columns that a row names, or SIZE_MAX. */
typedef struct dgc_roles {
    size_t source;
    size_t target;
    size_t weight;
    size_t kind;
    size_t duplicate; /* a second column with the same claim as one of the first three */
} dgc_roles;

/* Letter case, punctuation, a unit in brackets, and "id" or "node" around a word do not matter. */
dgc_roles dgc_roles_in(const dgc_record *row);

static inline bool dgc_names_both_ends(dgc_roles roles) {
    return roles.source != SIZE_MAX && roles.target != SIZE_MAX;
}

/* Whether two fields are a pair such as node1 and node2 or u and v, which could be vertices too.
 * Sets `*stem` to the length of what they have in common. */
bool dgc_is_generic_pair(dgc_field first, dgc_field second, size_t *stem);

#endif
