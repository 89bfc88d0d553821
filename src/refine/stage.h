/* One stage of a sweep of belief propagation. A sweep has DGC_ROW_PARTS of them, and each updates
 * its own rows from the beliefs that the stages before it left. So it converges almost as a serial
 * sweep does, yet no result depends on how threads or ranks share the rows. */
#ifndef DGC_REFINE_STAGE_H
#define DGC_REFINE_STAGE_H

#include "graph/tally.h"
#include "refine/messages.h"

typedef struct dgc_sweep {
    const dgc_network *network;
    dgc_row_part stage;
    dgc_beliefs updated;   /* holds the stage's new beliefs until it ends */
    const dgc_label *pins; /* NULL, or for each row its cluster or DGC_IN_DOUBT */
    const dgc_tally *flow; /* NULL, or where rows with shortlists add their edges' joint beliefs */
} dgc_sweep;

/* For row u, whose new belief is at `place`. */
DGC_INLINE void dgc_note_move(const dgc_sweep *sweep, size_t u, size_t place) {
    const dgc_network *network = sweep->network;
    bool has_moved = dgc_likeliest(&sweep->updated, place) != dgc_likeliest(&network->beliefs, u);
    network->fields.has_moved[u] = has_moved & !dgc_has_few_neighbours(network, u);
}

/* What a stage adds up, end to end in one array. */
typedef struct dgc_stage_sums {
    double *sent; /* these two are the changes to what each cluster sends and receives */
    double *received;
    double *change; /* the probability that moved */
    double
        *flow; /* without shortlists, k by k: the joint beliefs of the edges that leave its rows */
} dgc_stage_sums;

static inline size_t dgc_stage_sums_width(size_t k) {
    return 2 * k + 1 + (dgc_has_shortlists(k) ? 0 : k * k);
}

static inline dgc_stage_sums dgc_stage_sums_in(double *array, size_t k) {
    return (dgc_stage_sums){array, array + k, array + 2 * k, array + 2 * k + 1};
}

/* A round is one run of rows for each stage. These are this rank's rows of a stage in one round,
 * counted from the rank's first, and the place of the first among the stage's new beliefs. */
typedef struct dgc_run_of_rows {
    size_t begin;
    size_t end;
    size_t place;
} dgc_run_of_rows;

static inline size_t dgc_first_round(const dgc_csr *csr, dgc_row_part stage) {
    return ((size_t)csr->first_row >> stage.run_bits) / DGC_ROW_PARTS;
}

static inline size_t dgc_round_count(const dgc_csr *csr, dgc_row_part stage) {
    size_t end = (size_t)csr->first_row + csr->rows;
    return (end >> stage.run_bits) / DGC_ROW_PARTS + 1 - dgc_first_round(csr, stage);
}

/* How many of this rank's rows a stage has, at most. */
static inline size_t dgc_stage_rows(const dgc_csr *csr, dgc_row_part stage) {
    return dgc_round_count(csr, stage) << stage.run_bits;
}

static inline dgc_run_of_rows dgc_rows_of_round(const dgc_csr *csr, dgc_row_part stage,
                                                size_t round) {
    size_t begin = ((dgc_first_round(csr, stage) + round) * DGC_ROW_PARTS + stage.index)
                   << stage.run_bits;
    size_t end = begin + ((size_t)1 << stage.run_bits);
    size_t first = csr->first_row;
    begin = begin > first ? begin - first : 0;
    end = end > first ? end - first : 0;
    return (dgc_run_of_rows){begin, end < csr->rows ? end : csr->rows, round << stage.run_bits};
}

#endif
