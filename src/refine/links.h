/* A row's weight to each cluster, and from each. */
#ifndef DGC_REFINE_LINKS_H
#define DGC_REFINE_LINKS_H

#include "graph/flow.h"

#include <string.h>

static inline double dgc_add_links(const dgc_csr *csr, const dgc_label *labels, uint64_t begin,
                                   uint64_t end, double *links) {
    bool far = dgc_values_are_far(csr, sizeof *labels);
    double squares = 0;
    for (uint64_t e = begin; e < end; e++) {
        if (far) {
            __builtin_prefetch(&labels[csr->neighbours[e + DGC_LOOK_AHEAD]]);
        }
        double weight = dgc_weight_at(csr, e);
        links[labels[csr->neighbours[e]]] += weight;
        squares += weight * weight;
    }
    return squares;
}

/* Sets links[j] to the weight going to cluster j, and links[k + j] to that coming from it.
 * Returns the sum of the squares of the row's weights. */
static inline double dgc_read_links(const dgc_csr *csr, const dgc_clustering *clustering,
                                    size_t row, double *links) {
    size_t k = clustering->flow.k;
    uint64_t in_begin = dgc_in_begin(csr, row);
    dgc_prefetch_rows(csr, row);
    memset(links, 0, 2 * k * sizeof *links);
    return dgc_add_links(csr, clustering->labels, dgc_out_begin(csr, row), in_begin, links) +
           dgc_add_links(csr, clustering->labels, in_begin, dgc_row_end(csr, row), links + k);
}

#endif
