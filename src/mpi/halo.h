/* The neighbours' values that cross between ranks. */
#ifndef DGC_MPI_HALO_H
#define DGC_MPI_HALO_H

#include "graph/csr.h"

/* What goes to one rank and comes from it, as runs of `sent_rows` and of the CSR's columns. */
typedef struct dgc_peer {
    size_t first_sent;
    uint32_t sent;
    uint32_t first_ghost;
    uint32_t ghosts;
} dgc_peer;

/* One block, so that the CSR can free it. */
struct dgc_halo {
    int rank;
    int size;
    size_t sent;
    uint32_t *sent_rows;
    size_t ghosts;
    uint32_t *ghost_rows; /* their numbers among all ranks' rows */
    uint32_t first_row;
    uint32_t rows;
    dgc_peer peers[];
};

/* Takes a CSR whose neighbours are rows' numbers among those of all ranks, and turns the other
 * ranks' into ghosts, in the order of those numbers. */
bool dgc_make_halo(dgc_context *ctx, dgc_csr *csr);

/* The team's exchanges. */
bool dgc_halo_exchange(dgc_context *ctx, const dgc_halo *halo, void *values, size_t row_bytes);
bool dgc_halo_exchange_part(dgc_context *ctx, const dgc_halo *halo, dgc_row_part part, void *values,
                            size_t row_bytes);

#endif
