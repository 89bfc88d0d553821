#include "cli/console.h"
#include "cli/inputs.h"
#include "cli/options.h"
#include "cli/stop.h"

#include <stdio.h>

enum {
    MAX_META_EDGES_SHOWN = 24
};

static bool check_choices(const cli_call *call) {
    if (cli_was_given(call, "--p") == cli_was_given(call, "--edges")) {
        return cli_error("give the density by one of --p and --edges");
    }
    if (cli_was_given(call, "--gamma") && cli_was_given(call, "--successors")) {
        return cli_error("give the meta-graph by one of --gamma and --successors");
    }
    bool drawn = call->meta_shape == DGC_META_ANY || call->meta_shape == DGC_META_ACYCLIC;
    return drawn || !cli_was_given(call, "--gamma") ||
           cli_error("give the meta-graph by one of --gamma and --meta");
}

static void describe(const dgc_planted *planted) {
    const dgc_graph *graph = dgc_planted_graph(planted);
    cli_say("drew %s vertices and %s edges, at p = %.4g",
            cli_count_of(dgc_graph_vertices(graph)).text, cli_count_of(dgc_graph_edges(graph)).text,
            dgc_planted_p(planted));
    size_t count = 0;
    const dgc_meta_edge *edges = dgc_planted_meta_graph(planted, &count);
    if (count == 0 || count > MAX_META_EDGES_SHOWN) {
        cli_say("the meta-graph has %zu edges", count);
        return;
    }
    char list[MAX_META_EDGES_SHOWN * sizeof " 2047->2047"];
    size_t used = 0;
    for (size_t e = 0; e < count; e++) {
        used += (size_t)snprintf(list + used, sizeof list - used, " %d->%d", edges[e].from,
                                 edges[e].to);
    }
    cli_say("the meta-graph is%s", list);
}

static cli_exit draw_and_write(const cli_call *call, const dgc_model *model) {
    dgc_write_options writing = call->writing;
    writing.monitor = model->monitor;
    dgc_error error;
    dgc_planted *planted = NULL;
    bool ok = dgc_write_options_check(call->output, &writing, &error) == DGC_OK &&
              dgc_generate(model, &planted, &error) == DGC_OK &&
              dgc_graph_write(dgc_planted_graph(planted), call->output, &writing, &error) == DGC_OK;
    if (ok && call->truth_output) {
        ok = dgc_labels_write(dgc_planted_graph(planted), dgc_planted_labels(planted),
                              call->truth_output, &error) == DGC_OK;
    }
    if (ok) {
        describe(planted);
    }
    dgc_planted_free(planted);
    return ok ? CLI_DONE : cli_outcome(error.status, &error);
}

cli_exit cli_generate(const cli_call *call) {
    if (!check_choices(call)) {
        return CLI_WRONG_CALL;
    }
    dgc_model model = call->model;
    model.k = call->k;
    model.seed = call->seed;
    model.threads = call->threads;
    model.monitor = (dgc_monitor){.message = cli_print_message, .should_stop = cli_should_stop};
    cli_exit status = cli_read_meta(call, &model.meta);
    if (status == CLI_DONE) {
        cli_catch_stop_signals();
        status = draw_and_write(call, &model);
    }
    cli_release_meta(call, &model.meta);
    return status;
}
