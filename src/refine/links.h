/* A row's weight to each cluster, and from each. */
#ifndef DGC_REFINE_LINKS_H
#define DGC_REFINE_LINKS_H

#include "graph/flow.h"

#include <string.h>

typedef struct dgc_links {
    size_t k;
    double *weights; /* [j] goes to cluster j, and [k + j] comes from it */
    dgc_label *met;  /* the clusters that have either */
    size_t count;
    double totals[2]; /* going and coming */
    double squares;   /* of the row's weights */
} dgc_links;

static inline size_t dgc_links_bytes(size_t k) {
    return (2 * k + k / 4 + 1) * sizeof(double);
}

/* At the start of a block's scratch. Each row must be forgotten after it is read. */
static inline dgc_links dgc_open_links(const dgc_block *block, size_t k) {
    double *weights = block->scratch;
    if (block->is_first) {
        memset(weights, 0, 2 * k * sizeof *weights);
    }
    return (dgc_links){k, weights, .met = (dgc_label *)(weights + 2 * k)};
}

static inline void dgc_read_links(const dgc_csr *csr, const dgc_label *labels, size_t row,
                                  dgc_links *links) {
    bool far = dgc_values_are_far(csr, sizeof *labels);
    uint64_t bounds[] = {dgc_out_begin(csr, row), dgc_in_begin(csr, row), dgc_row_end(csr, row)};
    double *weights = links->weights;
    size_t k = links->k;
    size_t count = 0;
    double squares = 0;
    dgc_prefetch_rows(csr, row);
    for (size_t side = 0; side < 2; side++) {
        double total = 0;
        for (uint64_t e = bounds[side]; e < bounds[side + 1]; e++) {
            if (far) {
                __builtin_prefetch(&labels[csr->neighbours[e + DGC_LOOK_AHEAD]]);
            }
            double weight = dgc_weight_at(csr, e);
            dgc_label cluster = labels[csr->neighbours[e]];
            links->met[count] = cluster;
            count += weight > 0 && weights[cluster] + weights[k + cluster] == 0;
            weights[side * k + cluster] += weight;
            total += weight;
            squares += weight * weight;
        }
        links->totals[side] = total;
    }
    links->count = count;
    links->squares = squares;
}

static inline void dgc_forget_links(const dgc_links *links) {
    for (size_t i = 0; i < links->count; i++) {
        links->weights[links->met[i]] = links->weights[links->k + links->met[i]] = 0;
    }
}

#endif
