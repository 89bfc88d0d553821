/* From a list of edges in any order to raw rows (see rows.h). */
#ifndef DGC_GRAPH_BUILD_H
#define DGC_GRAPH_BUILD_H

#include "digraphclust/graph.h"
#include "graph/csr.h"

/* Edges in arrays. With no `weights` they weigh 1. */
typedef struct dgc_span {
    const uint32_t *sources;
    const uint32_t *targets;
    const double *weights;
} dgc_span;

typedef struct dgc_edge_list {
    const dgc_span *spans;
    uint64_t span_size; /* of all but the last */
    uint64_t count;
    bool weighted; /* some span has weights */

    /* If not NULL, called once the edges have been read for the last time, to free them early. */
    void (*release)(void *owner);
    void *owner;
} dgc_edge_list;

/* Ignored weights are only tested for 0, unless their signs matter. */
static inline bool dgc_reads_weights(const dgc_graph_options *options) {
    return options->weights != DGC_WEIGHTS_IGNORE || options->negative != DGC_NEGATIVE_REFUSE;
}

/* Makes the rows of the vertices from `rows->first_row` on, `rows->rows` of them. The weights must
 * be finite; negative ones are dropped unless the options flip them. The result does not depend on
 * the order of the edges or on the threads. Adds to the counts in `tally`, for the edges whose
 * source is in the range. Beside the rows themselves it needs 4 bytes an edge. */
bool dgc_build_rows(dgc_context *ctx, const dgc_edge_list *edges, const dgc_graph_options *options,
                    dgc_csr *rows, dgc_graph_info *tally);

#endif
