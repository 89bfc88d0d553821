#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "cli/stop.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* A stop gets one message, so the library's word that it had found nothing yet waits for that. */
static void print_or_hold(dgc_severity severity, const char *text, void *data) {
    static const char too_early[] = "stopped before any clustering";
    cli_progress *progress = data;
    if (progress && strncmp(text, too_early, sizeof too_early - 1) == 0) {
        progress->has_found_nothing = true;
    } else {
        cli_print_message(severity, text, NULL);
    }
}

static dgc_settings settings_of(const cli_call *call) {
    dgc_settings settings = call->settings;
    settings.k = cli_was_given(call, "--clusters") ? call->k : DGC_K_AUTO;
    settings.seed = call->seed;
    settings.threads = call->threads;
    settings.keep_embedding = call->embedding != NULL;
    static const int32_t not_yet_read[1]; /* the settings are checked before reading */
    settings.initial_labels = call->init ? not_yet_read : NULL;
    settings.pinned_labels = call->pin ? not_yet_read : NULL;
    settings.earlier_labels = call->update ? not_yet_read : NULL;
    settings.progress = cli_show_progress;
    settings.monitor = (dgc_monitor){.message = print_or_hold, .should_stop = cli_should_stop};
    return settings;
}

static void announce(const dgc_graph *graph) {
    const dgc_graph_info *info = dgc_graph_describe(graph);
    cli_say("read %s vertices and %s edge%s in %.2f s", cli_count_of(info->vertices).text,
            cli_count_of(info->edges).text, info->edges == 1 ? "" : "s", info->seconds);
}

static cli_exit cluster_and_write(const cli_call *call, const cli_inputs *inputs,
                                  dgc_settings settings) {
    cli_progress progress = {0};
    settings.monitor.data = &progress;
    settings.initial_labels = inputs->init;
    settings.pinned_labels = inputs->pin;
    settings.earlier_labels = inputs->update;
    if (settings.time_limit > 0) {
        settings.time_limit = fmax(settings.time_limit - cli_elapsed(), DBL_MIN);
    }
    dgc_error error;
    dgc_result *result = NULL;
    dgc_status status = call->engine->cluster(inputs->graph, &settings, &result, &error);
    cli_show_transient("");
    if (!result) {
        return cli_outcome(status, &error);
    }
    cli_exit written = CLI_DONE;
    if (call->engine->is_root) {
        written = cli_write_result(call, inputs, result,
                                   (cli_outputs){call->output, call->summary, .readable = true});
    }
    dgc_result_free(result);
    written = cli_agree_on_status(call, written);
    if (written == CLI_DONE && status == DGC_STOPPED) {
        cli_warn(progress.has_found_nothing
                     ? "%s, before any clustering was found; random labels were written"
                     : "%s; the best labels so far were written",
                 error.message);
        return CLI_STOPPED;
    }
    return written;
}

static cli_exit read_and_cluster(const cli_call *call, dgc_settings settings) {
    if ((call->names.path || call->groups.path) && !call->html && !call->svg && !call->dot) {
        cli_warn("--names and --groups show only in --report, --svg and --dot");
    }
    cli_inputs inputs;
    cli_begin_reading(call->engine, settings.time_limit);
    cli_catch_stop_signals();
    cli_exit status = cli_read_inputs(call, &inputs);
    cli_end_reading();
    if (status == CLI_DONE) {
        announce(inputs.graph);
        status = cluster_and_write(call, &inputs, settings);
    }
    cli_release_inputs(&inputs);
    return status;
}

static cli_exit check_graph_can_be_read_again(const cli_call *call) {
    struct stat status;
    bool is_stream =
        (call->graph[0] == '-' && !call->graph[1]) ||
        (stat(call->graph, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
    if (call->graphml && call->engine->agree && is_stream) {
        cli_error("under MPI, --graphml reads GRAPH a second time, so that must be a file");
        return CLI_WRONG_CALL;
    }
    return CLI_DONE;
}

cli_exit cli_cluster(const cli_call *call) {
    dgc_error error;
    dgc_settings settings = settings_of(call);
    cli_exit status = cli_agree_on_status(call, cli_read_meta(call, &settings.meta));
    if (status == CLI_DONE) {
        status =
            cli_agree_on_status(call, cli_outcome(call->engine->check(&settings, &error), &error));
    }
    if (status == CLI_DONE) {
        status = cli_agree_on_status(call, check_graph_can_be_read_again(call));
    }
    if (status == CLI_DONE) {
        status = read_and_cluster(call, settings);
    }
    cli_release_meta(call, &settings.meta);
    return status;
}
