/* The edges, as the algorithms see them: one CSR for both directions, with a row for each vertex
 * that has an edge. Each edge has two entries, in its source's row and in its target's. */
#ifndef DGC_GRAPH_CSR_H
#define DGC_GRAPH_CSR_H

#include "base/parallel.h"
#include "base/team.h"

/* `neighbours` and `weights` end in this many zeros, for kernels that read or prefetch ahead. */
#define DGC_CSR_PADDING 64
#define DGC_LOOK_AHEAD 48

/* A row's cluster. It is small so that the neighbours' labels stay in cache. */
typedef uint16_t dgc_label;

typedef struct dgc_csr {
    uint32_t rows;      /* those that this process owns */
    uint32_t columns;   /* the rows, then the ghosts: other ranks' rows that are neighbours here */
    uint32_t first_row; /* where the rows start among those of all ranks */
    uint32_t earlier_ghosts; /* those of lower ranks, which come first among the ghosts */
    const dgc_halo *halo;    /* NULL unless MPI ranks share the graph */

    /* Row u has its targets from offsets[2u], and its sources from offsets[2u+1] to offsets[2u+2].
     * Each list is in vertex order, without repeats or u itself. */
    uint64_t *offsets;
    uint32_t *neighbours;

    /* An edge weighs `unit` times its entry here, or just `unit` if there is no array because all
     * weigh the same. The largest entry is in [1, 2) and none is below DBL_MIN. So no sum can
     * overflow, and a graph scaled by a power of two differs in `unit` alone. */
    double *weights;
    double unit;

    /* Derived by dgc_csr_finish. Totals are over all ranks; weights are in units. */
    double *degrees;   /* in plus out, for each row */
    dgc_blocks blocks; /* of rows, with about equal numbers of edges */
    uint32_t total_rows;
    uint64_t total_edges;
    double total_weight;
} dgc_csr;

/* Derives the last group of fields from the others. */
bool dgc_csr_finish(dgc_context *ctx, dgc_csr *csr);

/* Frees the arrays, also of a CSR that is half made. */
void dgc_csr_release(dgc_csr *csr);

/* `row` is counted over all ranks. */
static inline bool dgc_owns_row(const dgc_csr *csr, uint64_t row) {
    return row >= csr->first_row && row - csr->first_row < csr->rows;
}

static inline uint64_t dgc_out_begin(const dgc_csr *csr, size_t row) {
    return csr->offsets[2 * row];
}

static inline uint64_t dgc_in_begin(const dgc_csr *csr, size_t row) {
    return csr->offsets[2 * row + 1];
}

static inline uint64_t dgc_row_end(const dgc_csr *csr, size_t row) {
    return csr->offsets[2 * row + 2];
}

static inline uint64_t dgc_entry_count(const dgc_csr *csr) {
    return dgc_out_begin(csr, csr->rows);
}

/* Prefetches the CSR's arrays, for a pass that reads the neighbours' values. Those scattered reads
 * make the hardware prefetcher lose the sequential streams, which costs a quarter of the speed. */
static inline void dgc_prefetch_rows(const dgc_csr *csr, size_t row) {
    enum {
        ENTRIES_AHEAD = 256,
        OFFSETS_AHEAD = 64
    };
    uint64_t ahead = dgc_out_begin(csr, row) + ENTRIES_AHEAD;
    __builtin_prefetch(csr->offsets + 2 * row + OFFSETS_AHEAD);
    __builtin_prefetch(csr->neighbours + ahead);
    __builtin_prefetch(csr->neighbours + ahead + 16);
}

/* Whether an array with `bytes` for each column exceeds a typical L2 cache of 1 MiB. It then pays
 * to prefetch each neighbour's value DGC_LOOK_AHEAD entries early. */
static inline bool dgc_values_are_far(const dgc_csr *csr, size_t bytes) {
    return csr->columns * bytes > 1 << 20;
}

static inline double dgc_weight_at(const dgc_csr *csr, uint64_t entry) {
    return csr->weights ? csr->weights[entry] : 1.0;
}

#endif
