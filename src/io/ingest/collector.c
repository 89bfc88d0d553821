#include "io/ingest/collector.h"

#include <inttypes.h>

enum {
    /* The peak for a name: its slots in the old and the new table while that grows, or its slots
     * and its entries in the sort. */
    BYTES_A_NAME = 100
};

struct dgc_pending_name {
    uint64_t hash;
    uint64_t word; /* the number, or where the text starts */
    uint32_t length;
    uint32_t id;
};

bool dgc_batch_grow(dgc_context *ctx, dgc_batch *batch) {
    size_t needed = batch->capacity > 0 ? 2 * batch->capacity : 1024;
    size_t capacities[2] = {batch->capacity, batch->capacity};
    return dgc_grow(ctx, &batch->sources, &capacities[0], needed, sizeof *batch->sources) &&
           dgc_grow(ctx, &batch->targets, &capacities[1], needed, sizeof *batch->targets) &&
           dgc_grow(ctx, &batch->weights, &batch->capacity, needed, sizeof *batch->weights);
}

/* Until the batch is committed, the key of a pending name holds its place in the batch. */
static bool key_for(dgc_context *ctx, dgc_batch *batch, dgc_name name, uint32_t *key) {
    if (!name.text && (uint64_t)name.number < DGC_TABLE_KEY) {
        *key = (uint32_t)name.number;
        return true;
    }
    if (!dgc_grow(ctx, &batch->names, &batch->name_capacity, batch->name_count + 1,
                  sizeof *batch->names)) {
        return false;
    }
    *key = DGC_TABLE_KEY + (uint32_t)batch->name_count;
    batch->names[batch->name_count++] = (dgc_pending_name){
        .hash = dgc_name_hash(name),
        .word = name.text ? batch->texts.size : (uint64_t)name.number,
        .length = name.text ? (uint32_t)name.length : 0,
    };
    return !name.text || dgc_bytes_append(ctx, &batch->texts, name.text, name.length);
}

bool dgc_batch_add(dgc_context *ctx, dgc_batch *batch, dgc_name source, dgc_name target,
                   double weight) {
    uint32_t keys[2];
    return key_for(ctx, batch, source, &keys[0]) && key_for(ctx, batch, target, &keys[1]) &&
           dgc_batch_add_keys(ctx, batch, keys[0], keys[1], weight);
}

void dgc_batch_clear(dgc_batch *batch) {
    batch->count = batch->name_count = batch->texts.size = 0;
    batch->weighted = false;
}

void dgc_batch_release(dgc_batch *batch) {
    dgc_free(batch->sources);
    dgc_free(batch->targets);
    dgc_free(batch->weights);
    dgc_free(batch->names);
    dgc_free(batch->texts.data);
    *batch = (dgc_batch){0};
}

static void resolve_keys(const dgc_batch *batch, uint32_t *keys) {
    for (size_t e = 0; e < batch->count; e++) {
        if (keys[e] >= DGC_TABLE_KEY) {
            keys[e] = DGC_TABLE_KEY + batch->names[keys[e] - DGC_TABLE_KEY].id;
        }
    }
}

static void enter_names(dgc_name_table *table, dgc_batch *batch) {
    for (size_t i = 0; i < batch->name_count; i++) {
        if (i + DGC_NAME_LOOK_AHEAD < batch->name_count) {
            dgc_name_table_prefetch(table, batch->names[i + DGC_NAME_LOOK_AHEAD].hash);
        }
        dgc_pending_name *pending = &batch->names[i];
        dgc_name name = dgc_name_of_number((int64_t)pending->word);
        if (pending->length > 0) {
            name = (dgc_name){.text = batch->texts.data + pending->word, .length = pending->length};
        }
        pending->id = dgc_name_table_add(table, name, pending->hash);
    }
    resolve_keys(batch, batch->sources);
    resolve_keys(batch, batch->targets);
}

/* The largest direct key. Read as signed numbers, the table's keys are negative and so lose. */
static int32_t largest_key(const dgc_batch *batch, int32_t largest) {
    for (size_t e = 0; e < batch->count; e++) {
        largest = (int32_t)batch->sources[e] > largest ? (int32_t)batch->sources[e] : largest;
        largest = (int32_t)batch->targets[e] > largest ? (int32_t)batch->targets[e] : largest;
    }
    return largest;
}

bool dgc_check_read_budget(const dgc_collector *collector, uint64_t bytes, const char *purpose) {
    uint64_t needed = bytes + DGC_BUDGET_OVERHEAD;
    return collector->budget == 0 || needed <= collector->budget ||
           dgc_fail(collector->ctx, DGC_ERROR_MEMORY,
                    "%s: a budget of %" PRIu64
                    " MiB is too small for %s; give `memory_budget` at least "
                    "%" PRIu64 " MiB",
                    collector->name, collector->budget >> 20, purpose, (needed >> 20) + 1);
}

bool dgc_check_name_budget(const dgc_collector *collector, size_t more, size_t bytes) {
    const dgc_name_table *table = &collector->table;
    if (table->count > DGC_MAX_VERTICES) {
        return dgc_fail(collector->ctx, DGC_ERROR_INPUT,
                        "%s has more than the limit of %d vertices", collector->name,
                        DGC_MAX_VERTICES);
    }
    return dgc_check_read_budget(
        collector, (table->count + more) * BYTES_A_NAME + 3 * (table->text_size + bytes),
        "the names that have been read so far");
}

static bool reserve(dgc_collector *collector, dgc_batch *const *batches, size_t count) {
    size_t edges = 0;
    size_t names = 0;
    size_t bytes = 0;
    bool weighted = false;
    for (size_t i = 0; i < count; i++) {
        batches[i]->place = collector->store.count + edges;
        edges += batches[i]->count;
        names += batches[i]->name_count;
        bytes += batches[i]->texts.size;
        weighted = weighted || batches[i]->weighted;
    }
    return dgc_check_name_budget(collector, names, bytes) &&
           (names == 0 ||
            dgc_name_table_reserve(collector->ctx, &collector->table, names, bytes)) &&
           dgc_store_extend(&collector->store, edges, weighted);
}

bool dgc_collector_commit(dgc_collector *collector, dgc_batch *const *batches, size_t count) {
    dgc_edge_store *store = &collector->store;
    size_t first_slab = store->count / DGC_SLAB_EDGES;
    if (!reserve(collector, batches, count)) {
        return false;
    }
    int32_t largest = -1;
#pragma omp parallel for schedule(dynamic) reduction(max                                           \
                                                     : largest)                                    \
    num_threads(count > 1 ? collector->ctx->threads : 1)
    for (size_t i = 0; i < count; i++) {
        dgc_batch *batch = batches[i];
        largest = largest_key(batch, largest);
        if (batch->name_count > 0) {
            enter_names(&collector->table, batch);
        }
        dgc_store_set(store, batch->place,
                      (dgc_span){batch->sources, batch->targets, batch->weights}, batch->count);
        dgc_batch_clear(batch);
    }
    if (largest >= 0 && (uint32_t)largest >= collector->largest_direct_key) {
        collector->largest_direct_key = (uint32_t)largest;
        collector->has_direct_keys = true;
    }
    bool ok = true;
    for (size_t slab = first_slab; ok && slab < store->count / DGC_SLAB_EDGES; slab++) {
        ok = dgc_store_evict(store, slab, true);
    }
    return ok;
}

bool dgc_collector_flush(dgc_collector *collector) {
    return dgc_collector_commit(collector, (dgc_batch *[]){&collector->batch}, 1);
}

bool dgc_collector_add(dgc_collector *collector, uint32_t source, uint32_t target, double weight) {
    return dgc_batch_add_keys(collector->ctx, &collector->batch, source, target, weight) &&
           (collector->batch.count < DGC_SERIAL_BATCH || dgc_collector_flush(collector));
}

void dgc_collector_release(dgc_collector *collector) {
    dgc_store_release(&collector->store);
    dgc_name_table_release(&collector->table);
    dgc_batch_release(&collector->batch);
}
