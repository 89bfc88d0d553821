#include "cli/inputs.h"

#include "cli/console.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_REMEMBERED = 32
};

/* One file may serve as several tables, and what its reader has to say is printed once. */
typedef struct table_reader {
    const dgc_graph *graph;
    char *said[MAX_REMEMBERED];
    size_t said_count;
    dgc_error error;
} table_reader;

static void print_once(dgc_severity severity, const char *text, void *data) {
    table_reader *reader = data;
    for (size_t i = 0; i < reader->said_count; i++) {
        if (strcmp(reader->said[i], text) == 0) {
            return;
        }
    }
    char *copy = reader->said_count < MAX_REMEMBERED ? strdup(text) : NULL;
    if (copy) {
        reader->said[reader->said_count++] = copy;
    }
    cli_print_message(severity, text, NULL);
}

static dgc_table_options table_options(table_reader *reader, cli_table table, const char *heading) {
    dgc_table_options options;
    dgc_table_options_init(&options);
    options.column = table.column;
    options.preferred = heading;
    options.monitor = (dgc_monitor){.message = print_once, .data = reader};
    return options;
}

static bool read_labels(table_reader *reader, cli_table table, dgc_unknown_rows unknown,
                        int32_t **labels) {
    if (!table.path) {
        return true;
    }
    *labels = calloc(dgc_graph_vertices(reader->graph) + 1, sizeof **labels);
    if (!*labels) {
        reader->error = (dgc_error){DGC_ERROR_MEMORY, "out of memory for the labels"};
        return false;
    }
    dgc_table_options options = table_options(reader, table, "cluster");
    options.unknown = unknown;
    return dgc_labels_read(reader->graph, table.path, &options, *labels, &reader->error) == DGC_OK;
}

static bool read_texts(table_reader *reader, cli_table table, const char *heading,
                       const char ***texts) {
    dgc_table_options options = table_options(reader, table, heading);
    return !table.path ||
           dgc_texts_read(reader->graph, table.path, &options, texts, &reader->error) == DGC_OK;
}

static bool read_for_work(table_reader *reader, const cli_call *call, cli_inputs *inputs) {
    const char *column = call->labels.column;
    return read_labels(reader, call->labels, DGC_UNKNOWN_WARN, &inputs->labels) &&
           read_labels(reader, (cli_table){call->init, column}, DGC_UNKNOWN_WARN, &inputs->init) &&
           read_labels(reader, (cli_table){call->pin, column}, DGC_UNKNOWN_REFUSE, &inputs->pin) &&
           read_labels(reader, (cli_table){call->update, column}, DGC_UNKNOWN_EXPECT,
                       &inputs->update);
}

static bool read_for_reports(table_reader *reader, const cli_call *call, cli_inputs *inputs) {
    return read_labels(reader, call->truth, DGC_UNKNOWN_WARN, &inputs->truth) &&
           read_texts(reader, call->names, "name", &inputs->names) &&
           read_texts(reader, call->groups, "group", &inputs->groups);
}

cli_exit cli_read_inputs(const cli_call *call, cli_inputs *inputs) {
    *inputs = (cli_inputs){0};
    table_reader reader = {0};
    bool ok =
        call->engine->read(call->graph, &call->reading, &inputs->graph, &reader.error) == DGC_OK;
    reader.graph = inputs->graph;
    ok = ok && read_for_work(&reader, call, inputs) &&
         (!call->engine->is_root || read_for_reports(&reader, call, inputs));
    for (size_t i = 0; i < reader.said_count; i++) {
        free(reader.said[i]);
    }
    return cli_agree_on_status(call,
                               ok ? CLI_DONE : cli_outcome(reader.error.status, &reader.error));
}

void cli_release_inputs(cli_inputs *inputs) {
    dgc_graph_free(inputs->graph);
    free(inputs->labels);
    free(inputs->init);
    free(inputs->pin);
    free(inputs->update);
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
