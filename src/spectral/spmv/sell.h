/* A copy of the CSR in sliced ELLPACK form, SELL-C-σ (Kreutzer et al. 2014), with C = DGC_LANES and
 * a block of rows as the sorting scope σ. Row by row, a product waits for scattered reads of x and
 * mispredicts the end of each row. This layout avoids both:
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
    DGC_STRIPE = 1 << 16, /* 512 KiB of x, and a column's offset fits 16 bits */
    DGC_LONGEST_RUN = 32,
    DGC_LANES = 8
};

/* Two bits that choose an entry's complex factor. */
typedef enum dgc_entry_phase {
    DGC_ENTRY_NONE = 0, /* padding, whose factor is 0 */
    DGC_ENTRY_OUT = 1,  /* an edge with a complex phase, in its source's row */
    DGC_ENTRY_IN = 2,   /* the same edge, in its target's row */
    DGC_ENTRY_PLAIN = 3 /* either entry of an edge whose phase is 1 */
} dgc_entry_phase;

/* Where a cell begins. It ends where the next one does. */
typedef struct dgc_cell {
    size_t slice;
    size_t step;
} dgc_cell;

typedef struct dgc_sell {
    const dgc_csr *csr;
    size_t stripes;
    dgc_cell *cells; /* stripe by stripe, and one more */

    /* For each slice. */
    uint8_t *lengths;            /* in steps */
    uint16_t (*rows)[DGC_LANES]; /* from the block's first */

    /* For each step. */
    uint16_t (*columns)[DGC_LANES]; /* from the stripe's first */
    float (*weights)[DGC_LANES];    /* or NULL */
    uint16_t *sides;                /* each lane's DGC_ENTRY_OUT or _IN, lowest bits first */
} dgc_sell;

/* Whether products are faster in this layout. They are not if rows have far fewer entries than
 * there are stripes. */
bool dgc_sell_is_faster(const dgc_csr *csr);

/* Builds the layout of this rank's rows in `pool`, without communication. */
bool dgc_build_sell(dgc_pool *pool, const dgc_csr *csr, dgc_sell *sell);

static inline const dgc_cell *dgc_cell_of(const dgc_sell *sell, size_t stripe, size_t block) {
    return &sell->cells[stripe * sell->csr->blocks.count + block];
}

static inline size_t dgc_step_count(const dgc_sell *sell) {
    return dgc_cell_of(sell, sell->stripes, 0)->step;
}

static inline size_t dgc_stripe_count(size_t columns) {
    return (columns + DGC_STRIPE - 1) / DGC_STRIPE;
}

#endif
