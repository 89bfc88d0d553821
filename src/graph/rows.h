/* Raw rows: a CSR as it is built or read, before it is brought to the form that csr.h describes.
 *
 * It has a row, perhaps empty, for each vertex from `first_row` on, and its neighbours are
 * vertices. Its `weights` are the true ones, with `unit` 1, or there is no array and all weigh
 * `unit`. A row has two lists, number 2u of targets and 2u+1 of sources, so whatever concerns a
 * pair of vertices can be done within a row. */
#ifndef DGC_GRAPH_ROWS_H
#define DGC_GRAPH_ROWS_H

#include "digraphclust/graph.h"
#include "graph/csr.h"

/* Allocates the neighbours, and the weights if asked, with their padding. */
bool dgc_rows_allocate(dgc_context *ctx, dgc_csr *rows, uint64_t entries, bool weighted);

/* Merges adjacent entries of a list that have the same neighbour. Their weights are summed in order
 * if `sum_weights`, and otherwise dropped. */
bool dgc_rows_merge_repeats(dgc_context *ctx, dgc_csr *rows, bool sum_weights);

/* Applies the options `weights` and `reciprocal`. It needs no communication between ranks. */
bool dgc_rows_apply(dgc_context *ctx, dgc_csr *rows, const dgc_graph_options *options);

/* Puts the weights in the units of csr.h, the same on all ranks. */
bool dgc_rows_to_units(dgc_context *ctx, dgc_csr *rows);

typedef struct dgc_reciprocity {
    uint64_t count; /* of pairs joined both ways */
    double matched; /* twice the smaller weight of each, in units */
} dgc_reciprocity;

/* Over all ranks. */
bool dgc_rows_reciprocity(dgc_context *ctx, const dgc_csr *rows, dgc_reciprocity *pairs);

/* How many rows start before this entry. */
uint32_t dgc_rows_before(const dgc_csr *rows, uint64_t entry);

/* Where one of `parts` equal shares of the entries starts. The last ends past any empty rows. */
uint64_t dgc_share_start(uint64_t entries, size_t part, size_t parts);

#endif
