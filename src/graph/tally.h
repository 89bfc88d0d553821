/* A k by k sum to which threads add at scattered cells. Each term is rounded to a multiple of
 * 2^-20, so the sums are exact, and have the same bits in any order. That takes the place of a copy
 * for each block, which would cost more than the edges do once k is in the hundreds. */
#ifndef DGC_GRAPH_TALLY_H
#define DGC_GRAPH_TALLY_H

#include "base/lanes.h"
#include "base/memory.h"

#include <omp.h>

typedef struct dgc_tally {
    double *totals;
    size_t cells;
    double *copies; /* one for each thread but the first; NULL if all threads share the totals */
    int threads;
} dgc_tally;

/* Clears `totals`. Close the tally whether or not this succeeds. */
bool dgc_tally_open(dgc_context *ctx, double *totals, size_t cells, dgc_tally *tally);

/* If `ok`, leaves the sums over all threads and ranks in the totals. */
bool dgc_tally_close(dgc_context *ctx, dgc_tally *tally, bool ok);

/* Where the calling thread adds. */
typedef struct dgc_tally_part {
    double *cells;
    bool is_shared;
} dgc_tally_part;

static inline dgc_tally_part dgc_part_of_tally(const dgc_tally *tally) {
    size_t thread = tally->copies ? (size_t)omp_get_thread_num() % (size_t)tally->threads : 0;
    return (dgc_tally_part){thread > 0 ? tally->copies + (thread - 1) * tally->cells
                                       : tally->totals,
                            tally->threads > 1 && !tally->copies};
}

/* For a term that is not negative. */
static inline double dgc_tally_term(float term) {
    return (double)(int64_t)(term * 0x1p20F + 0.5F) * 0x1p-20;
}

/* Eight at once. A float of 8 or more is a multiple of 2^-20 already, and adding 8 makes one of any
 * that is less. */
DGC_INLINE dgc_lanes dgc_tally_terms(dgc_lanes terms) {
    return (terms + 8) - 8;
}

static inline void dgc_tally_add_rounded(dgc_tally_part part, size_t cell, double rounded) {
    if (!part.is_shared) {
        part.cells[cell] += rounded;
    } else if (rounded > 0) {
#pragma omp atomic
        part.cells[cell] += rounded;
    }
}

static inline void dgc_tally_add(dgc_tally_part part, size_t cell, float term) {
    dgc_tally_add_rounded(part, cell, dgc_tally_term(term));
}

#endif
