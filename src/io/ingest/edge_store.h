/* Edges as they are read, in slabs that stay in memory or wait in a scratch file. */
#ifndef DGC_IO_INGEST_EDGE_STORE_H
#define DGC_IO_INGEST_EDGE_STORE_H

#include "graph/build.h"

/* A slab's ends, or its weights, just fill one huge page of 2 MiB. A fuzzer gets tiny slabs, so
 * that its short inputs also cross from one to the next. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define DGC_SLAB_EDGES 16
#else
#define DGC_SLAB_EDGES (1 << 18)
#endif

typedef struct dgc_slab {
    uint32_t *sources; /* NULL while it is on disk */
    uint32_t *targets;
    double *weights; /* NULL if all are 1 */
    bool weighted;
    bool spilled;
} dgc_slab;

/* Zeroed but for `ctx`, it is empty and stays in memory. */
typedef struct dgc_edge_store {
    dgc_context *ctx;
    dgc_slab *slabs;
    size_t slab_count;
    size_t capacity;
    uint64_t count;
    bool weighted;
    bool spills;
    int fd;
} dgc_edge_store;

/* From now on dgc_store_evict writes to a file in `folder` (see dgc_open_scratch). */
bool dgc_store_spill_to(dgc_edge_store *store, const char *folder);

/* Adds room for edges at the end. Their weights are 1 unless `weighted`. */
bool dgc_store_extend(dgc_edge_store *store, size_t count, bool weighted);

/* Fills in edges from place `at` on. Several threads may fill different places. */
void dgc_store_set(dgc_edge_store *store, uint64_t at, dgc_span edges, size_t count);

static inline size_t dgc_slab_size(const dgc_edge_store *store, size_t slab) {
    uint64_t rest = store->count - (uint64_t)slab * DGC_SLAB_EDGES;
    return rest < DGC_SLAB_EDGES ? (size_t)rest : DGC_SLAB_EDGES;
}

/* If the store spills, frees a slab that is in memory, after saving it if it has `changed`. */
bool dgc_store_evict(dgc_edge_store *store, size_t slab, bool changed);

typedef bool dgc_slab_visitor(void *job, const dgc_slab *slab, size_t count);

/* Loads each slab in turn for the visitor. `changes` says whether the visitor writes to it. */
bool dgc_store_visit(dgc_edge_store *store, dgc_slab_visitor *visitor, void *job, bool changes);

/* dgc_build_rows for a store that is in memory. It releases the store. */
bool dgc_store_build_rows(dgc_edge_store *store, const dgc_graph_options *options, dgc_csr *rows,
                          dgc_graph_info *tally);

void dgc_store_release(dgc_edge_store *store);

#endif
