#include "cli/outputs.h"

#include "cli/console.h"

#include <string.h>

typedef dgc_status renderer(const dgc_graph *graph, const dgc_result *result,
                            const dgc_report_options *options, char **text, dgc_error *error);

cli_exit cli_write_text(const char *path, dgc_status status, char **text, dgc_error *error) {
    if (status == DGC_OK) {
        status = dgc_write_file(path, *text, strlen(*text), error);
    }
    dgc_text_free(*text);
    return cli_outcome(status, error);
}

static bool write_tables(const cli_call *call, const dgc_graph *graph, const dgc_result *result,
                         const char *labels) {
    dgc_error error;
    bool ok =
        !labels || cli_outcome(dgc_labels_write(graph, dgc_result_labels(result), labels, &error),
                               &error) == CLI_DONE;
    if (call->memberships) {
        dgc_status status = dgc_memberships_write(graph, result, call->memberships, &error);
        ok &= cli_outcome(status, &error) == CLI_DONE;
    }
    if (!call->embedding) {
        return ok;
    }
    size_t columns = 0;
    const float *embedding = dgc_result_embedding(result, &columns);
    if (!embedding) {
        cli_warn("the run made no embedding, so %s was not written", call->embedding);
        return ok;
    }
    dgc_status status = dgc_embedding_write(graph, embedding, columns, call->embedding, &error);
    return cli_outcome(status, &error) == CLI_DONE && ok;
}

/* A rank holds only its share of the edges, so under MPI the root reads the graph again. */
static bool write_graphml(const cli_call *call, const dgc_graph *graph, const dgc_result *result) {
    dgc_error error;
    dgc_graph *whole = NULL;
    dgc_status status = DGC_OK;
    if (call->engine->agree) {
        dgc_graph_options quietly = call->reading;
        quietly.monitor = (dgc_monitor){0};
        status = dgc_graph_read(call->graph, &quietly, &whole, &error);
        if (whole && dgc_graph_vertices(whole) != dgc_graph_vertices(graph)) {
            dgc_graph_free(whole);
            return cli_error("%s has changed, so %s was not written", call->graph, call->graphml);
        }
    }
    const double *confidence = dgc_result_confidence(result);
    if (status == DGC_OK) {
        status = dgc_graphml_write(whole ? whole : graph, dgc_result_labels(result), confidence,
                                   call->graphml, &error);
    }
    dgc_graph_free(whole);
    return cli_outcome(status, &error) == CLI_DONE;
}

static bool write_texts(const cli_call *call, const dgc_graph *graph, const dgc_result *result,
                        const dgc_report_options *options, const char *json) {
    const struct {
        const char *path;
        renderer *render;
    } forms[] = {
        {json, dgc_report_json},
        {call->html, dgc_report_html},
        {call->svg, dgc_report_svg},
        {call->dot, dgc_report_dot},
    };
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (forms[i].path) {
            dgc_error error;
            char *text = NULL;
            dgc_status status = forms[i].render(graph, result, options, &text, &error);
            ok &= cli_write_text(forms[i].path, status, &text, &error) == CLI_DONE;
        }
    }
    return ok;
}

static bool say_result(const dgc_graph *graph, const dgc_result *result,
                       const dgc_report_options *options) {
    dgc_error error;
    char *text = NULL;
    if (dgc_report_text(graph, result, options, &text, &error) != DGC_OK) {
        return cli_error("%s", error.message);
    }
    cli_say_block(text);
    dgc_text_free(text);
    return true;
}

static bool compare(const cli_call *call, const cli_inputs *inputs, const dgc_result *result,
                    dgc_agreement *agreement) {
    dgc_error error;
    return dgc_compare_labels(dgc_graph_vertices(inputs->graph), dgc_result_labels(result),
                              inputs->truth, agreement, &error) == DGC_OK ||
           cli_error("%s: %s", call->truth.path, error.message);
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

cli_exit cli_write_result(const cli_call *call, const cli_inputs *inputs, const dgc_result *result,
                          cli_outputs outputs) {
    dgc_report_options options = call->report;
    options.names = inputs->names;
    options.groups = inputs->groups;
    if (!options.title && strcmp(call->graph, "-") != 0) {
        options.title = file_name(call->graph);
    }
    bool ok = write_tables(call, inputs->graph, result, outputs.labels);
    dgc_agreement agreement;
    if (inputs->truth) {
        options.agreement = compare(call, inputs, result, &agreement) ? &agreement : NULL;
        ok &= options.agreement != NULL;
    }
    ok &= write_texts(call, inputs->graph, result, &options, outputs.json);
    ok &= !call->graphml || write_graphml(call, inputs->graph, result);
    if (outputs.readable && !call->quiet) {
        ok &= say_result(inputs->graph, result, &options);
    }
    return ok ? CLI_DONE : CLI_FAILED;
}
