#include "io/ingest/edge_store.h"

#include "base/grow.h"
#include "io/stream/descriptor.h"

#include <unistd.h>

/* Of a slab's sources and targets together, or of its weights. */
#define SLAB_BYTES (DGC_SLAB_EDGES * sizeof(double))

bool dgc_store_spill_to(dgc_edge_store *store, const char *folder) {
    store->fd = dgc_open_scratch(store->ctx, folder);
    store->spills = store->fd >= 0;
    return store->spills;
}

static bool allocate_ends(dgc_context *ctx, dgc_slab *slab) {
    slab->sources = dgc_alloc(ctx, SLAB_BYTES, 1);
    slab->targets = slab->sources ? slab->sources + DGC_SLAB_EDGES : NULL;
    return slab->sources != NULL;
}

static void fill_with_ones(double *weights, size_t count) {
    for (size_t e = 0; e < count; e++) {
        weights[e] = 1;
    }
}

static bool give_weights(dgc_edge_store *store, size_t index) {
    dgc_slab *slab = &store->slabs[index];
    slab->weights = dgc_alloc(store->ctx, SLAB_BYTES, 1);
    slab->weighted = store->weighted = true;
    if (slab->weights && (uint64_t)index * DGC_SLAB_EDGES < store->count) {
        fill_with_ones(slab->weights, dgc_slab_size(store, index));
    }
    return slab->weights != NULL;
}

bool dgc_store_extend(dgc_edge_store *store, size_t count, bool weighted) {
    size_t slabs = (store->count + count + DGC_SLAB_EDGES - 1) / DGC_SLAB_EDGES;
    if (!dgc_grow(store->ctx, &store->slabs, &store->capacity, slabs, sizeof *store->slabs)) {
        return false;
    }
    for (size_t index = store->count / DGC_SLAB_EDGES; index < slabs; index++) {
        dgc_slab *slab = &store->slabs[index];
        if (index == store->slab_count) {
            *slab = (dgc_slab){0};
            store->slab_count++;
        }
        if ((!slab->sources && !allocate_ends(store->ctx, slab)) ||
            (weighted && !slab->weights && !give_weights(store, index))) {
            return false;
        }
    }
    store->count += count;
    return true;
}

void dgc_store_set(dgc_edge_store *store, uint64_t at, dgc_span edges, size_t count) {
    for (size_t done = 0; done < count;) {
        const dgc_slab *slab = &store->slabs[(at + done) / DGC_SLAB_EDGES];
        size_t first = (at + done) % DGC_SLAB_EDGES;
        size_t part = count - done < DGC_SLAB_EDGES - first ? count - done : DGC_SLAB_EDGES - first;
        memcpy(slab->sources + first, edges.sources + done, part * sizeof *edges.sources);
        memcpy(slab->targets + first, edges.targets + done, part * sizeof *edges.targets);
        if (slab->weights && edges.weights) {
            memcpy(slab->weights + first, edges.weights + done, part * sizeof *edges.weights);
        } else if (slab->weights) {
            fill_with_ones(slab->weights + first, part);
        }
        done += part;
    }
}

static void free_arrays(dgc_slab *slab) {
    dgc_free(slab->sources);
    dgc_free(slab->weights);
    *slab = (dgc_slab){.weighted = slab->weighted, .spilled = slab->spilled};
}

/* The weights' place stays a hole in the file if there are none. */
static uint64_t place_on_disk(size_t slab) {
    return (uint64_t)slab * 2 * SLAB_BYTES;
}

bool dgc_store_evict(dgc_edge_store *store, size_t slab, bool changed) {
    dgc_slab *held = &store->slabs[slab];
    if (!store->spills || !held->sources) {
        return true;
    }
    uint64_t place = place_on_disk(slab);
    int code = 0;
    if (changed || !held->spilled) {
        code = dgc_write_at(store->fd, held->sources, SLAB_BYTES, place);
    }
    if (code == 0 && held->weights && !held->spilled) {
        code = dgc_write_at(store->fd, held->weights, SLAB_BYTES, place + SLAB_BYTES);
    }
    held->spilled = true;
    free_arrays(held);
    return code == 0 ||
           dgc_fail_system(store->ctx, code, "write", "the scratch file (`scratch_folder`)");
}

static bool load_slab(dgc_edge_store *store, size_t index) {
    dgc_slab *slab = &store->slabs[index];
    if (slab->sources) {
        return true;
    }
    if (!allocate_ends(store->ctx, slab) ||
        (slab->weighted && !(slab->weights = dgc_alloc(store->ctx, SLAB_BYTES, 1)))) {
        return false;
    }
    int code = dgc_read_at(store->fd, slab->sources, SLAB_BYTES, place_on_disk(index));
    if (code == 0 && slab->weighted) {
        code = dgc_read_at(store->fd, slab->weights, SLAB_BYTES, place_on_disk(index) + SLAB_BYTES);
    }
    return code == 0 || dgc_fail_system(store->ctx, code, "read", "the scratch file");
}

bool dgc_store_visit(dgc_edge_store *store, dgc_slab_visitor *visitor, void *job, bool changes) {
    bool ok = true;
    for (size_t slab = 0; ok && slab < store->slab_count; slab++) {
        ok = dgc_keep_going(store->ctx) && load_slab(store, slab) &&
             visitor(job, &store->slabs[slab], dgc_slab_size(store, slab)) &&
             dgc_store_evict(store, slab, changes);
    }
    return ok;
}

void dgc_store_release(dgc_edge_store *store) {
    for (size_t slab = 0; slab < store->slab_count; slab++) {
        free_arrays(&store->slabs[slab]);
    }
    dgc_free(store->slabs);
    if (store->spills) {
        close(store->fd);
    }
    *store = (dgc_edge_store){.ctx = store->ctx};
}

static void release_store(void *store) {
    dgc_store_release(store);
}

bool dgc_store_build_rows(dgc_edge_store *store, const dgc_graph_options *options, dgc_csr *rows,
                          dgc_graph_info *tally) {
    dgc_span *spans = dgc_alloc(store->ctx, store->slab_count, sizeof *spans);
    if (!spans) {
        return false;
    }
    for (size_t i = 0; i < store->slab_count; i++) {
        const dgc_slab *slab = &store->slabs[i];
        spans[i] = (dgc_span){slab->sources, slab->targets, slab->weights};
    }
    dgc_edge_list list = {spans,           DGC_SLAB_EDGES, store->count,
                          store->weighted, release_store,  store};
    bool ok = dgc_build_rows(store->ctx, &list, options, rows, tally);
    dgc_free(spans);
    return ok;
}
