#include "io/read.h"

#include "base/budget.h"
#include "io/formats/registry.h"
#include "io/ingest/reader.h"

#include <stdio.h>

/* A vertex with no title keeps its name. */
static bool join_titles(dgc_context *ctx, const dgc_graph *graph, dgc_names *joined) {
    dgc_bytes text = {0};
    joined->starts = dgc_alloc_zero(ctx, (size_t)graph->vertices + 1, sizeof *joined->starts);
    bool ok = joined->starts != NULL;
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        dgc_name_buffer buffer;
        dgc_name name = dgc_names_at(&graph->titles, v, NULL);
        name = name.length > 0 ? name : dgc_names_at(&graph->names, v, &buffer);
        ok = dgc_bytes_append(ctx, &text, name.text, name.length + 1);
        joined->starts[v + 1] = text.size;
    }
    joined->text = text.data;
    return ok;
}

static bool settle_titles(dgc_context *ctx, const char *file, const dgc_graph_options *options,
                          dgc_graph *graph) {
    if (!graph->titles.text) {
        return true;
    }
    if (!options->use_titles) {
        dgc_tell(ctx, DGC_NOTE,
                 "%s: the vertices go by their ids; `use_titles` names them by their labels", file);
        return true;
    }
    dgc_names joined = {0};
    dgc_name_table table = {0};
    uint32_t bad = DGC_NO_ID;
    bool ok = join_titles(ctx, graph, &joined) &&
              dgc_name_table_index(ctx, &table, &joined, graph->vertices, &bad);
    dgc_name_table_release(&table);
    dgc_names_release(&graph->names);
    dgc_names_release(&graph->titles);
    graph->names = joined;
    if (ok && bad != DGC_NO_ID) {
        dgc_name name = dgc_names_at(&joined, bad, NULL);
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "%s: two vertices have the label %s, so `use_titles` cannot name them",
                        file, dgc_show(name.text, name.length).text);
    }
    return ok;
}

static bool read_as_text(dgc_reader *reader, dgc_source *source) {
    dgc_input *text = reader->text;
    dgc_format *format = &reader->graph->info.format;
    *format = reader->options->format;
    return dgc_input_open(reader->ctx, source, &reader->options->text, text) &&
           (text->size > 0 || !text->at_end ||
            dgc_input_fail(text, 0, "it is empty; a graph needs a line for each edge")) &&
           (*format != DGC_FORMAT_AUTO || dgc_detect_format(text, format)) &&
           dgc_file_format_of(*format)->read(reader);
}

static bool run_reader(dgc_reader *reader, dgc_source *source) {
    dgc_format format = dgc_byte_format_of(source, reader->options->format);
    const char *member = dgc_source_member(source);
    *reader->text = dgc_input_without_text(reader->ctx, dgc_source_name(source), source);
    if (format != DGC_FORMAT_NPZ && member && dgc_has_extension(member, ".npy")) {
        return dgc_input_fail(reader->text, 0, "it is a zip of NumPy arrays; leave out `format`");
    }
    reader->graph->info.format = format;
    return format ? dgc_file_format_of(format)->read(reader) : read_as_text(reader, source);
}

/* A misspelt attribute would otherwise leave the graph unweighted without a word. */
static void mention_idle_options(const dgc_reader *reader) {
    const char *columns = reader->options->columns;
    dgc_format format = reader->graph->info.format;
    if (reader->options->network && !dgc_file_format_of(format)->has_networks) {
        dgc_input_tell(reader->text, DGC_WARNING, 0, "`network` means nothing in this format");
    }
    if (!columns) {
        return;
    }
    if (!dgc_file_format_of(format)->has_columns) {
        dgc_input_tell(reader->text, DGC_WARNING, 0, "`columns` means nothing in this format");
    } else if (strchr(columns, ',') != strrchr(columns, ',') &&
               !reader->collector->store.weighted && dgc_reads_weights(reader->options)) {
        const char *weight = strrchr(columns, ',') + 1;
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "`columns` weighs by %s, but that gives every edge the weight 1",
                       dgc_show(weight, strlen(weight)).text);
    }
}

static void note_compression(const dgc_source *source, dgc_graph *graph) {
    (void)snprintf(graph->origin.compression, sizeof graph->origin.compression, "%s",
                   dgc_source_compression(source));
}

bool dgc_collect_edges(dgc_source *source, const dgc_graph_options *options,
                       dgc_collector *collector, dgc_graph *graph) {
    dgc_context *ctx = collector->ctx;
    dgc_input text;
    dgc_reader reader = {ctx, options, &text, collector, graph};
    bool ok = run_reader(&reader, source) &&
              (graph->vertices > 0 ||
               dgc_input_fail(&text, 0, "it lists no edges; a graph needs a line for each edge")) &&
              settle_titles(ctx, text.name, options, graph);
    if (ok) {
        mention_idle_options(&reader);
    }
    graph->info.listed = collector->store.count;
    note_compression(source, graph);
    (void)snprintf(graph->origin.encoding, sizeof graph->origin.encoding, "%s", text.encoding);
    dgc_input_close(&text);
    return ok;
}

bool dgc_read_binary_names(const dgc_binary *file, const dgc_graph_options *options,
                           dgc_graph *graph) {
    graph->vertices = file->vertices;
    graph->info.format = DGC_FORMAT_DGC;
    graph->info.listed = file->entries / 2;
    (void)snprintf(graph->origin.encoding, sizeof graph->origin.encoding, "UTF-8");
    (void)snprintf(graph->origin.layout, sizeof graph->origin.layout, "format version %d",
                   DGC_BINARY_VERSION);
    return dgc_binary_load_names(file, graph) &&
           settle_titles(file->ctx, file->name, options, graph);
}

/* The rows take at least as much memory as they do in the file, and 16 bytes of offsets each. */
static bool check_memory_for(const dgc_binary *file) {
    double rows = (double)file->index[file->trailer.blocks].offset + 16.0 * file->vertices;
    double names = (double)(file->trailer.names_size + file->trailer.titles_size);
    return dgc_check_budget(
        file->ctx, &(dgc_need){
                       .purpose = "the graph alone",
                       .remedy = "ask for more, or share it among more nodes with digraphclust-mpi",
                       .bytes = rows / dgc_team_size(file->ctx) + names,
                   });
}

static bool load_binary(dgc_context *ctx, dgc_source *source, const dgc_graph_options *options,
                        dgc_graph *graph) {
    dgc_binary file;
    bool ok = dgc_binary_open(ctx, source, NULL, &file) && check_memory_for(&file) &&
              dgc_read_binary_names(&file, options, graph) && dgc_keep_going(ctx) &&
              dgc_binary_load_rows(&file, (size_t)dgc_team_rank(ctx), (size_t)dgc_team_size(ctx),
                                   &graph->csr) &&
              dgc_binary_check_balance(&file);
    note_compression(source, graph);
    dgc_binary_close(&file);
    return ok;
}

static bool load_edges(dgc_context *ctx, dgc_source *source, const dgc_graph_options *options,
                       dgc_graph *graph) {
    if (ctx->team) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "%s must be converted to .dgc before ranks share it",
                        dgc_source_name(source));
    }
    dgc_collector collector = {.ctx = ctx, .name = dgc_source_name(source), .store = {.ctx = ctx}};
    bool ok = dgc_collect_edges(source, options, &collector, graph);
    graph->csr.rows = graph->vertices;
    ok = ok && dgc_store_build_rows(&collector.store, options, &graph->csr, &graph->info);
    dgc_collector_release(&collector);
    return ok;
}

bool dgc_read_raw_graph(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                        dgc_graph *graph) {
    dgc_source *source = dgc_source_open(ctx, path);
    bool ok = source && (dgc_is_binary(source, options->format) ? load_binary : load_edges)(
                            ctx, source, options, graph);
    dgc_source_close(source);
    return ok;
}

bool dgc_read_graph(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                    dgc_graph *graph) {
    return dgc_read_raw_graph(ctx, path, options, graph) && dgc_graph_settle(ctx, graph, options);
}

bool dgc_probe_binary(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                      bool *binary) {
    dgc_source *source = dgc_source_open(ctx, path);
    *binary = source && dgc_is_binary(source, options->format);
    bool ok = source != NULL;
    dgc_source_close(source);
    return ok;
}
