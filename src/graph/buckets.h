/* The second step of building a CSR: sorts each bucket's entries into adjacency lists. */
#ifndef DGC_GRAPH_BUCKETS_H
#define DGC_GRAPH_BUCKETS_H

#include "graph/csr.h"

/* So that a list's number within its bucket fits 16 bits. */
#define DGC_MAX_BUCKET_SHIFT 15

typedef struct dgc_buckets {
    dgc_csr *rows;  /* with neighbours and weights, but no offsets yet */
    unsigned shift; /* a bucket has 2^shift rows */
    size_t count;
    uint64_t *starts; /* of each bucket's entries, and their end */
    uint16_t *lists;  /* for each entry, its list within the bucket */
} dgc_buckets;

/* The number of entries that repeat the neighbour before them, in the lists of targets and in those
 * of sources. */
typedef struct dgc_repeats {
    uint64_t targets;
    uint64_t sources;
} dgc_repeats;

/* Sorts by list, neighbour and weight, and makes the offsets. */
bool dgc_sort_buckets(dgc_context *ctx, const dgc_buckets *buckets, dgc_repeats *repeats);

#endif
