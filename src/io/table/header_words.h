/* What the words in an edge table's header mean. */
#ifndef DGC_IO_TABLE_HEADER_WORDS_H
#define DGC_IO_TABLE_HEADER_WORDS_H

#include "io/text/record.h"

/* How firmly the headings name the ends. */
typedef enum dgc_naming {
    DGC_NAMED_PLAINLY,   /* source, FromNodeId */
    DGC_NAMED_WITH_IDS,  /* pre_pt_root_id, to_address */
    DGC_NAMED_LOOSELY,   /* pre_test: nothing says that it holds vertices */
    DGC_NAMED_TWICE_OVER /* two pairs of columns have the same claim, so no ends are given */
} dgc_naming;

/* The columns that a row names, or SIZE_MAX. */
typedef struct dgc_roles {
    size_t source;
    size_t target;
    size_t weight; /* by a heading that is just a word for a weight */
    size_t kind;
    size_t duplicate; /* a second column with the same heading as one of the first three */
    size_t rivals[2]; /* another source and target with a weaker claim */
    bool rivals_are_close;
    dgc_naming naming;
} dgc_roles;

/* Letter case, punctuation and a unit in brackets do not matter. */
dgc_roles dgc_roles_in(const dgc_record *row);

static inline bool dgc_names_both_ends(dgc_roles roles) {
    return roles.source != SIZE_MAX && roles.target != SIZE_MAX;
}

/* Whether a heading has a word for a source (side 0) or for a target (side 1). */
bool dgc_heading_names_side(dgc_field field, size_t side);

/* Whether two fields are a pair such as node1 and node2 or u and v, which could be vertices too.
 * Sets `*stem` to the length of what they have in common. */
bool dgc_is_generic_pair(dgc_field first, dgc_field second, size_t *stem);

/* Counts such pairs in a header, also those like protein1 and protein2, and gives the first. */
size_t dgc_find_generic_pairs(const dgc_record *header, size_t ends[2]);

typedef enum dgc_weight_claim {
    DGC_NEVER_A_WEIGHT,    /* edge_id, timestamp, pre_x */
    DGC_HARDLY_A_WEIGHT,   /* year */
    DGC_NOT_CALLED_WEIGHT, /* score */
    DGC_PERHAPS_A_WEIGHT,  /* word_count */
    DGC_CALLED_WEIGHT      /* weight, syn_count */
} dgc_weight_claim;

dgc_weight_claim dgc_weight_claim_of(dgc_field field);

#endif
