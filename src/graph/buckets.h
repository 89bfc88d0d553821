/* The builder's second half: entries that are grouped by bucket become sorted lists. */
#ifndef DGC_GRAPH_BUCKETS_H
#define DGC_GRAPH_BUCKETS_H

#include "graph/csr.h"

/* So that a list's number within its bucket fits 16 bits. */
#define DGC_MOST_BUCKET_SHIFT 15

typedef struct dgc_buckets {
    dgc_csr *rows;  /* with neighbours and weights, but no offsets yet */
    unsigned shift; /* a bucket has 2^shift rows */
    size_t count;
    uint64_t *starts; /* of each bucket's entries, and their end */
    uint16_t *lists;  /* for each entry, its list within the bucket */
} dgc_buckets;

/* The entries that name the same neighbour as the one before, in each kind of list. */
typedef struct dgc_repeats {
    uint64_t targets;
    uint64_t sources;
} dgc_repeats;

/* Sorts by list, neighbour and weight, and makes the offsets. */
bool dgc_sort_buckets(dgc_context *ctx, const dgc_buckets *buckets, dgc_repeats *repeats);

#endif
