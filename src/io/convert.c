/* Under a memory budget this is an external distribution sort. The edges wait in a scratch file,
 * and each range of rows that fits is built from one pass over that file and written at once. */
#include "io/convert.h"

#include "graph/rows.h"
#include "io/formats/registry.h"
#include "io/read.h"
#include "io/stream/destination.h"

enum {
    /* Upper bounds on the memory that building a range of rows takes. The worst case is one row
     * that holds all the entries, since the writer then copies them all into one block. */
    BYTES_AN_ENTRY = 32,
    BYTES_A_WEIGHTED_ENTRY = 48,
    BYTES_A_ROW = 32
};

typedef struct conversion {
    dgc_context *ctx;
    const dgc_graph_options *options;
    const char *scratch_folder;
    dgc_collector collector;
    dgc_graph *graph; /* all but the edges */
    dgc_binary_writer *writer;
    uint64_t *entries; /* of each vertex, repeats included */
    dgc_csr rows;      /* the range at hand */
    dgc_edge_store chosen;
    dgc_batch batch;
} conversion;

static uint64_t bytes_of_names(const dgc_names *names, uint64_t count) {
    return names->text ? names->starts[count] + count * sizeof *names->starts
                       : (names->numbers ? count * sizeof *names->numbers : 0);
}

static uint64_t bytes_held(const conversion *job) {
    const dgc_graph *graph = job->graph;
    return bytes_of_names(&graph->names, graph->vertices) +
           bytes_of_names(&graph->titles, graph->vertices);
}

static bool write_rows(conversion *job) {
    bool ok = dgc_rows_apply(job->ctx, &job->rows, job->options) &&
              dgc_binary_add_rows(job->writer, &job->rows, NULL);
    dgc_csr_release(&job->rows);
    return ok;
}

static bool count_entries(void *data, const dgc_slab *slab, size_t count) {
    const conversion *job = data;
    for (size_t e = 0; e < count; e++) {
        job->entries[slab->sources[e]]++;
        job->entries[slab->targets[e]]++;
    }
    return true;
}

static bool keep_batch(conversion *job) {
    dgc_batch *batch = &job->batch;
    uint64_t place = job->chosen.count;
    if (!dgc_store_extend(&job->chosen, batch->count, batch->weighted)) {
        return false;
    }
    dgc_store_set(&job->chosen, place, (dgc_span){batch->sources, batch->targets, batch->weights},
                  batch->count);
    dgc_batch_clear(batch);
    return true;
}

static bool choose_edges(void *data, const dgc_slab *slab, size_t count) {
    const size_t batch_size = 1 << 14;
    conversion *job = data;
    uint32_t first = job->rows.first_row;
    uint32_t rows = job->rows.rows;
    bool ok = true;
    for (size_t e = 0; ok && e < count; e++) {
        if (slab->sources[e] - first < rows || slab->targets[e] - first < rows) {
            ok = dgc_batch_add_keys(job->ctx, &job->batch, slab->sources[e], slab->targets[e],
                                    slab->weights ? slab->weights[e] : 1) &&
                 (job->batch.count < batch_size || keep_batch(job));
        }
    }
    return ok && keep_batch(job);
}

static uint64_t bytes_of_row(const conversion *job, uint32_t vertex) {
    return BYTES_A_ROW +
           job->entries[vertex] *
               (job->collector.store.weighted ? BYTES_A_WEIGHTED_ENTRY : BYTES_AN_ENTRY);
}

static bool write_in_ranges(conversion *job) {
    uint32_t vertices = job->graph->vertices;
    uint64_t held = bytes_held(job) + vertices * sizeof *job->entries;
    bool ok = dgc_check_read_budget(&job->collector, held, "the vertices") &&
              (job->entries = dgc_alloc_zero(job->ctx, vertices, sizeof *job->entries)) &&
              dgc_store_visit(&job->collector.store, count_entries, job, false);
    uint64_t largest = 0;
    for (uint32_t v = 0; ok && v < vertices; v++) {
        largest = bytes_of_row(job, v) > largest ? bytes_of_row(job, v) : largest;
    }
    ok = ok &&
         dgc_check_read_budget(&job->collector, held + largest, "the vertex with the most edges");
    for (uint32_t first = 0, end = 0; ok && first < vertices; first = end) {
        uint64_t space = job->collector.budget - DGC_BUDGET_OVERHEAD - held;
        for (; end < vertices && bytes_of_row(job, end) <= space; end++) {
            space -= bytes_of_row(job, end);
        }
        job->rows = (dgc_csr){.first_row = first, .rows = end - first};
        ok = dgc_store_visit(&job->collector.store, choose_edges, job, false) &&
             dgc_store_build_rows(&job->chosen, job->options, &job->rows, &job->graph->info) &&
             write_rows(job);
    }
    return ok;
}

static bool convert_edges(conversion *job, dgc_source *source) {
    dgc_collector *collector = &job->collector;
    if ((collector->budget && !dgc_store_spill_to(&collector->store, job->scratch_folder)) ||
        !dgc_collect_edges(source, job->options, collector, job->graph)) {
        return false;
    }
    if (collector->budget) {
        return write_in_ranges(job);
    }
    job->rows.rows = job->graph->vertices;
    return dgc_store_build_rows(&collector->store, job->options, &job->rows, &job->graph->info) &&
           write_rows(job);
}

/* Finds into how many parts a .dgc file must be cut to fit the budget. Loading a part also loads
 * the whole of the blocks at its two ends. */
static bool count_parts(const conversion *job, const dgc_binary *file, size_t *parts) {
    uint64_t largest = 0;
    for (const dgc_binary_block *block = file->index; block < file->index + file->trailer.blocks;
         block++) {
        uint64_t entries = block[1].first_entry - block->first_entry;
        largest = entries > largest ? entries : largest;
    }
    uint64_t held = 2 * (file->trailer.names_size + file->trailer.titles_size) +
                    (uint64_t)file->vertices * (file->trailer.naming == DGC_NAMES_TEXTS ? 64 : 32) +
                    2 * largest * BYTES_A_WEIGHTED_ENTRY;
    const uint64_t least_for_rows = 1 << 20;
    *parts = 1;
    if (!dgc_check_read_budget(&job->collector, held + least_for_rows, "the vertices")) {
        return false;
    }
    if (job->collector.budget) {
        *parts += file->entries * BYTES_A_WEIGHTED_ENTRY /
                  (job->collector.budget - DGC_BUDGET_OVERHEAD - held);
    }
    return true;
}

static bool convert_binary(conversion *job, dgc_source *source) {
    dgc_binary file;
    size_t parts = 0;
    bool ok = dgc_binary_open(job->ctx, source, job->scratch_folder, &file) &&
              count_parts(job, &file, &parts) &&
              dgc_read_binary_names(&file, job->options, job->graph);
    for (size_t part = 0; ok && part < parts; part++) {
        ok = dgc_binary_load_rows(&file, part, parts, &job->rows) && write_rows(job);
    }
    ok = ok && dgc_binary_check_balance(&file);
    dgc_binary_close(&file);
    return ok;
}

bool dgc_convert_to_binary(dgc_context *ctx, const char *input, const dgc_graph_options *reading,
                           const char *output, const dgc_write_options *writing) {
    char folder[PATH_MAX];
    conversion job = {
        .ctx = ctx,
        .options = reading,
        .scratch_folder = writing->scratch_folder,
        .collector = {.ctx = ctx, .budget = writing->memory_budget, .store = {.ctx = ctx}},
        .chosen = {.ctx = ctx},
    };
    if (!job.scratch_folder && dgc_destination_folder(output, folder)) {
        job.scratch_folder = folder;
    }
    dgc_source *source = dgc_source_open(ctx, input);
    dgc_output *out = source ? dgc_output_open(ctx, output) : NULL;
    job.collector.name = source ? dgc_source_name(source) : input;
    bool ok =
        out && dgc_check_read_budget(&job.collector, 0, "any conversion") &&
        (job.graph = dgc_graph_new(ctx)) && (job.writer = dgc_binary_start(ctx, out)) &&
        (dgc_is_binary(source, reading->format) ? convert_binary : convert_edges)(&job, source) &&
        dgc_binary_end(job.writer, job.graph);
    dgc_binary_writer_free(job.writer);
    dgc_graph_delete(job.graph);
    dgc_csr_release(&job.rows);
    dgc_batch_release(&job.batch);
    dgc_store_release(&job.chosen);
    dgc_free(job.entries);
    dgc_collector_release(&job.collector);
    dgc_source_close(source);
    return dgc_output_close(out, ok);
}
