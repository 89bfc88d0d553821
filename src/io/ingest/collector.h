/* Collects the edges that a reader finds, and turns the names of their ends into vertices.
 *
 * Until all are read, an end is held as a 32-bit key. An integer below 2^31 is its own key (a
 * direct key), and costs no look-up. Any other name's key is DGC_TABLE_KEY plus its id in the name
 * table. */
#ifndef DGC_IO_INGEST_COLLECTOR_H
#define DGC_IO_INGEST_COLLECTOR_H

#include "base/grow.h"
#include "graph/name_table.h"
#include "io/ingest/edge_store.h"

#define DGC_TABLE_KEY ((uint32_t)1 << 31)

/* What a budget must leave for buffers of text, slabs in transit and the program itself. */
#define DGC_BUDGET_OVERHEAD ((uint64_t)32 << 20)

/* The edges that a reader which works alone gathers before it commits them. */
#define DGC_SERIAL_BATCH (1 << 14)

typedef struct dgc_pending_name dgc_pending_name;

/* One thread's edges, with the names that have yet to enter the table. Zeroed, it is empty. */
typedef struct dgc_batch {
    uint32_t *sources;
    uint32_t *targets;
    double *weights;
    size_t count;
    size_t capacity;
    bool weighted;
    dgc_pending_name *names;
    size_t name_count;
    size_t name_capacity;
    dgc_bytes texts;
    uint64_t place; /* in the store */
} dgc_batch;

bool dgc_batch_grow(dgc_context *ctx, dgc_batch *batch);

/* Leaves it to the caller to set `weighted`. */
static inline bool dgc_batch_push(dgc_context *ctx, dgc_batch *batch, uint32_t source,
                                  uint32_t target, double weight) {
    if (batch->count == batch->capacity && !dgc_batch_grow(ctx, batch)) {
        return false;
    }
    batch->sources[batch->count] = source;
    batch->targets[batch->count] = target;
    batch->weights[batch->count++] = weight;
    return true;
}

/* For small integers, and vertices that are numbered. */
static inline bool dgc_batch_add_keys(dgc_context *ctx, dgc_batch *batch, uint32_t source,
                                      uint32_t target, double weight) {
    batch->weighted |= weight != 1;
    return dgc_batch_push(ctx, batch, source, target, weight);
}

/* Texts are copied, and must have from 1 to DGC_MAX_NAME bytes. */
bool dgc_batch_add(dgc_context *ctx, dgc_batch *batch, dgc_name source, dgc_name target,
                   double weight);

void dgc_batch_clear(dgc_batch *batch);
void dgc_batch_release(dgc_batch *batch);

typedef struct dgc_collector {
    dgc_context *ctx;
    const char *name; /* of the file, for messages */
    uint64_t budget;  /* in bytes; 0 is none */
    dgc_edge_store store;
    dgc_name_table table;
    dgc_batch batch; /* for dgc_collector_add */
    uint32_t largest_direct_key;
    bool has_direct_keys;
} dgc_collector;

/* Moves the edges of the batches into the store, in parallel, and clears them. */
bool dgc_collector_commit(dgc_collector *collector, dgc_batch *const *batches, size_t count);

/* For a reader that works alone. Its keys are small integers or come from the table itself, and it
 * ends with dgc_collector_flush. */
bool dgc_collector_add(dgc_collector *collector, uint32_t source, uint32_t target, double weight);
bool dgc_collector_flush(dgc_collector *collector);

/* Fails if `bytes` for the purpose named do not fit the budget. */
bool dgc_check_read_budget(const dgc_collector *collector, uint64_t bytes, const char *purpose);

/* Fails if the names in the table, and so many more, are past the limit or the budget. */
bool dgc_check_name_budget(const dgc_collector *collector, size_t more, size_t bytes);

/* Puts the names in vertex order, and turns the keys in the store into vertices. Every name in the
 * table is a vertex. If `vertex_of_id` is not NULL, it gets an array for the caller to free. */
bool dgc_collector_name_vertices(dgc_collector *collector, dgc_names *names, uint32_t *vertices,
                                 uint32_t **vertex_of_id);

void dgc_collector_release(dgc_collector *collector);

#endif
