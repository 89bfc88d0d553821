/* Picks the best rows of each group up to a volume, with no sorting and no list on any one rank. */
#ifndef DGC_REFINE_QUOTA_H
#define DGC_REFINE_QUOTA_H

#include "graph/csr.h"

#include <string.h>

/* Orders rows by merit, and ties in a scattered order. No two rows share one, none is 0, and each
 * is exact as a double, so that the team can find the largest. */
static inline uint64_t dgc_merit_key(float merit, uint64_t row) {
    uint32_t bits;
    memcpy(&bits, &merit, sizeof bits);
    bits = bits >> 31 ? ~bits : bits | 1U << 31;
    return (uint64_t)(bits >> 9) << 30 | (row * 0x9e3779b1U & ((1U << 30) - 1));
}

typedef struct dgc_quotas {
    const uint64_t *keys;    /* for each row; 0 if it is not to be picked */
    const dgc_label *groups; /* for each row; NULL puts all in group 0 */
    size_t count;            /* of groups */
    const double *volumes;
} dgc_quotas;

/* Sets a cutoff for each group, such that the degrees of its rows whose keys are at or above the
 * cutoff add up to no more than its volume, and to most of it if they can. A radix selection. */
bool dgc_find_cutoffs(dgc_context *ctx, const dgc_csr *csr, const dgc_quotas *quotas,
                      uint64_t *cutoffs);

#endif
