#include "cli/inputs.h"

#include "cli/console.h"

#include <stdlib.h>

static dgc_table_options table_options(const cli_call *call, cli_table table, const char *heading) {
    dgc_table_options options;
    dgc_table_options_init(&options);
    options.column = table.column;
    options.preferred = heading;
    options.monitor = call->reading.monitor;
    return options;
}

static dgc_status read_labels(const cli_call *call, const dgc_graph *graph, cli_table table,
                              int32_t **labels, dgc_error *error) {
    if (!table.path) {
        return DGC_OK;
    }
    *labels = calloc(dgc_graph_vertices(graph) + 1, sizeof **labels);
    if (!*labels) {
        *error = (dgc_error){DGC_ERROR_MEMORY, "out of memory for the labels"};
        return error->status;
    }
    dgc_table_options options = table_options(call, table, "cluster");
    return dgc_labels_read(graph, table.path, &options, *labels, error);
}

static dgc_status read_texts(const cli_call *call, const dgc_graph *graph, cli_table table,
                             const char *heading, const char ***texts, dgc_error *error) {
    dgc_table_options options = table_options(call, table, heading);
    return table.path ? dgc_texts_read(graph, table.path, &options, texts, error) : DGC_OK;
}

static bool read_for_reports(const cli_call *call, cli_inputs *inputs, dgc_error *error) {
    const dgc_graph *graph = inputs->graph;
    return read_labels(call, graph, call->truth, &inputs->truth, error) == DGC_OK &&
           read_texts(call, graph, call->names, "name", &inputs->names, error) == DGC_OK &&
           read_texts(call, graph, call->groups, "group", &inputs->groups, error) == DGC_OK;
}

cli_exit cli_read_inputs(const cli_call *call, cli_inputs *inputs) {
    *inputs = (cli_inputs){0};
    dgc_error error;
    bool ok = call->engine->read(call->graph, &call->reading, &inputs->graph, &error) == DGC_OK;
    const dgc_graph *graph = inputs->graph;
    ok = ok && read_labels(call, graph, call->labels, &inputs->labels, &error) == DGC_OK &&
         read_labels(call, graph, (cli_table){call->init.path, call->labels.column}, &inputs->init,
                     &error) == DGC_OK &&
         (!call->engine->is_root || read_for_reports(call, inputs, &error));
    return cli_agree_on_status(call, ok ? CLI_DONE : cli_outcome(error.status, &error));
}

void cli_release_inputs(cli_inputs *inputs) {
    dgc_graph_free(inputs->graph);
    free(inputs->labels);
    free(inputs->init);
    free(inputs->truth);
    dgc_texts_free(inputs->names);
    dgc_texts_free(inputs->groups);
}

cli_exit cli_read_meta(const cli_call *call, dgc_meta *meta) {
    dgc_error error;
    *meta = (dgc_meta){.shape = call->meta_shape};
    return call->meta_file ? cli_outcome(dgc_meta_read(call->meta_file, meta, &error), &error)
                           : CLI_DONE;
}

void cli_release_meta(const cli_call *call, dgc_meta *meta) {
    if (call->meta_file) {
        dgc_meta_free(meta);
    }
}

cli_exit cli_agree_on_status(const cli_call *call, cli_exit status) {
    bool first = false;
    status = call->engine->agree ? call->engine->agree(status, &first) : status;
    if (first && status != CLI_DONE) {
        cli_print_deferred_error();
    }
    return status;
}
