/* One stage of a sweep of belief propagation. A sweep has DGC_ROW_PARTS of them, and each updates
 * its own rows from the beliefs that the stages before it left. So it converges almost as a serial
 * sweep does, yet no result depends on how threads or ranks share the rows. */
#ifndef DGC_REFINE_SWEEP_H
#define DGC_REFINE_SWEEP_H

#include "refine/messages.h"

typedef struct dgc_sweep {
    const dgc_network *network;
    dgc_row_part stage;
    dgc_beliefs updated;   /* holds the stage's new beliefs until it ends */
    const dgc_label *pins; /* NULL, or for each row its cluster or DGC_IN_DOUBT */
} dgc_sweep;

/* How many of this rank's rows a stage has, at most. */
size_t dgc_stage_rows(const dgc_csr *csr, dgc_row_part stage);

/* What a stage adds up, end to end in one array. */
typedef struct dgc_stage_sums {
    double *flow; /* k by k: the joint beliefs of the edges that leave its rows */
    double *sent; /* these two are the changes to what each cluster sends and receives */
    double *received;
    double *change; /* the probability that moved */
} dgc_stage_sums;

static inline size_t dgc_stage_sums_width(size_t k) {
    return k * k + 2 * k + 1;
}

static inline dgc_stage_sums dgc_stage_sums_in(double *array, size_t k) {
    return (dgc_stage_sums){array, array + k * k, array + k * k + k, array + k * k + 2 * k};
}

/* The working space of each thread. */
size_t dgc_sweep_scratch_bytes(size_t width);

/* Updates the stage's beliefs and fields, on every rank, and sets the sums. */
bool dgc_sweep_stage(dgc_context *ctx, const dgc_sweep *sweep, double *sums);

#endif
