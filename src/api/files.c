/* Graphs from and to files. */
#include "api/options.h"
#include "io/convert.h"
#include "io/formats/graphml_writer.h"
#include "io/formats/registry.h"
#include "io/read.h"

static const dgc_write_options default_writing;

dgc_status dgc_graph_read(const char *path, const dgc_graph_options *options, dgc_graph **graph,
                          dgc_error *error) {
    dgc_context ctx = dgc_open_with_graph_options(&options);
    dgc_graph *made = NULL;
    bool ok = dgc_require(&ctx, graph, "graph") && dgc_require(&ctx, path, "path") &&
              dgc_check_graph_options(&ctx, options) && (made = dgc_graph_new(&ctx)) &&
              dgc_read_graph(&ctx, path, options, made);
    if (!ok) {
        dgc_graph_delete(made);
    }
    if (graph) {
        *graph = ok ? made : NULL;
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_check_writable(const char *path, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (dgc_require(&ctx, path, "path")) {
        dgc_output_check(&ctx, path);
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_write_file(const char *path, const void *bytes, size_t size, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (dgc_require(&ctx, path, "path") && (size == 0 || dgc_require(&ctx, bytes, "bytes"))) {
        dgc_output *out = dgc_output_open(&ctx, path);
        dgc_output_close(out, out && dgc_output_write(out, bytes, size));
    }
    return dgc_context_close(&ctx, error);
}

static bool choose_format(dgc_context *ctx, const char *path, const dgc_write_options *options,
                          dgc_format *format) {
    if (!dgc_require(ctx, path, "path")) {
        return false;
    }
    *format = options->format ? options->format : dgc_format_to_write(path);
    if (!dgc_file_format_of(*format) || !dgc_file_format_of(*format)->write) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "cannot write %s in that format; a graph is written as an edge list (.tsv, "
                        ".txt, .csv), Matrix Market (.mtx), GraphML (.graphml) or .dgc",
                        path);
    }
    return options->memory_budget == 0 || *format == DGC_FORMAT_DGC ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                    "`memory_budget` is for writing a .dgc file, and %s is not one", path);
}

static void write_graph(dgc_context *ctx, const dgc_graph *graph, const char *path,
                        dgc_format format) {
    dgc_writer writer = {ctx, graph, path, .out = dgc_output_open(ctx, path)};
    dgc_output_close(writer.out, writer.out && dgc_file_format_of(format)->write(&writer));
}

dgc_status dgc_write_options_check(const char *path, const dgc_write_options *options,
                                   dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_format format = DGC_FORMAT_AUTO;
    if (choose_format(&ctx, path, options ? options : &default_writing, &format)) {
        dgc_output_check(&ctx, path);
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_graph_write(const dgc_graph *graph, const char *path,
                           const dgc_write_options *options, dgc_error *error) {
    options = options ? options : &default_writing;
    dgc_context ctx = dgc_context_open(1, &options->monitor);
    dgc_format format = DGC_FORMAT_AUTO;
    if (dgc_require(&ctx, graph, "graph") && dgc_require_whole(&ctx, graph) &&
        choose_format(&ctx, path, options, &format)) {
        write_graph(&ctx, graph, path, format);
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_graphml_write(const dgc_graph *graph, const int32_t *labels,
                             const double *confidence, const char *path, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (dgc_require(&ctx, graph, "graph") && dgc_require(&ctx, labels, "labels") &&
        dgc_require(&ctx, path, "path") && dgc_require_whole(&ctx, graph)) {
        dgc_writer writer = {&ctx, graph, path, dgc_output_open(&ctx, path), labels, confidence};
        dgc_output_close(writer.out, writer.out && dgc_write_graphml(&writer));
    }
    return dgc_context_close(&ctx, error);
}

dgc_status dgc_convert(const char *input, const dgc_graph_options *reading, const char *output,
                       const dgc_write_options *writing, dgc_error *error) {
    writing = writing ? writing : &default_writing;
    dgc_context ctx = dgc_open_with_graph_options(&reading);
    if (!ctx.monitor.message && !ctx.monitor.should_stop) {
        ctx.monitor = writing->monitor;
    }
    dgc_format format = DGC_FORMAT_AUTO;
    dgc_graph *graph = NULL;
    bool ok = dgc_require(&ctx, input, "input") && dgc_check_graph_options(&ctx, reading) &&
              choose_format(&ctx, output, writing, &format) && dgc_output_check(&ctx, output);
    if (ok && format == DGC_FORMAT_DGC) {
        dgc_convert_to_binary(&ctx, input, reading, output, writing);
    } else if (ok && (graph = dgc_graph_new(&ctx)) && dgc_read_graph(&ctx, input, reading, graph)) {
        write_graph(&ctx, graph, output, format);
    }
    dgc_graph_delete(graph);
    return dgc_context_close(&ctx, error);
}
