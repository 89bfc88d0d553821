/* The CSR's entries, rearranged for the many products of a solve. Row by row, a product waits for
 * scattered reads of x and mispredicts the end of each row. Here it does neither:
 *
 * - The columns are cut into stripes, whose part of x stays in a core's own cache.
 * - A row's entries in a stripe are cut into runs of at most DGC_LONGEST_RUN.
 * - The runs of one stripe and one of the CSR's blocks make a cell. They are sorted by length and
 *   laid side by side in slices of DGC_LANES, of which a step takes one entry from each. */
#ifndef DGC_SPECTRAL_SPMV_SELL_H
#define DGC_SPECTRAL_SPMV_SELL_H

#include "base/memory.h"
#include "graph/csr.h"

enum {
    DGC_STRIPE = 1 << 16,
    DGC_LONGEST_RUN = 32,
    DGC_LANES = 8
};

/* Two bits that choose an entry's complex factor. */
typedef enum dgc_entry_phase {
    DGC_ENTRY_NONE = 0, /* padding, whose factor is 0 */
    DGC_ENTRY_OUT = 1,  /* a turned edge, in its source's row */
    DGC_ENTRY_IN = 2,   /* a turned edge, in its target's row */
    DGC_ENTRY_PLAIN = 3 /* either entry of an edge that is not turned */
} dgc_entry_phase;

/* Where a cell begins. It ends where the next one does. */
typedef struct dgc_cell {
    size_t slice;
    size_t step;
} dgc_cell;

typedef struct dgc_slices {
    const dgc_csr *csr;
    size_t stripes;
    dgc_cell *cells; /* stripe by stripe, and one more */

    /* For each slice. */
    uint8_t *lengths;            /* in steps */
    uint16_t (*rows)[DGC_LANES]; /* from the block's first */

    /* For each step. */
    uint16_t (*columns)[DGC_LANES]; /* from the stripe's first */
    float (*weights)[DGC_LANES];    /* or NULL */
    uint16_t *sides;                /* the lanes' phases with every edge turned, lowest first */
} dgc_slices;

/* Not so where the rows have far fewer entries than there are stripes. */
bool dgc_slices_pay(const dgc_csr *csr);

/* They live in `pool`, and are this rank's own affair. */
bool dgc_cut_slices(dgc_pool *pool, const dgc_csr *csr, dgc_slices *slices);

static inline const dgc_cell *dgc_cell_of(const dgc_slices *slices, size_t stripe, size_t block) {
    return &slices->cells[stripe * slices->csr->blocks.count + block];
}

static inline size_t dgc_step_count(const dgc_slices *slices) {
    return dgc_cell_of(slices, slices->stripes, 0)->step;
}

static inline size_t dgc_stripe_count(size_t columns) {
    return (columns + DGC_STRIPE - 1) / DGC_STRIPE;
}

#endif
