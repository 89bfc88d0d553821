#include "cli/program.h"

#include "cli/console.h"
#include "cli/help.h"
#include "cli/inputs.h"
#include "cli/parse.h"
#include "cli/paths.h"
#include "cli/stop.h"

#include <errno.h>
#include <string.h>

const cli_engine cli_single_process = {
    .program = "digraphclust",
    .is_root = true,
    .read = dgc_graph_read,
    .convert = dgc_convert,
    .check = dgc_settings_check,
    .cluster = dgc_cluster,
};

static bool is_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static bool asks_for_help(char **arguments) {
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++) {
        if (is_help(*arguments)) {
            return true;
        }
    }
    return false;
}

static cli_exit finish_printing(void) {
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return CLI_DONE;
    }
    cli_error("cannot write to standard output: %s", strerror(errno));
    return CLI_FAILED;
}

static const cli_command *find_command(const cli_engine *engine, const char *name) {
    const cli_command *command = cli_parse_command(name);
    if (command && engine->only_clusters && command->bit != CLI_CLUSTER) {
        cli_error("%s only clusters; run digraphclust %s, without MPI", engine->program, name);
        return NULL;
    }
    return command;
}

static cli_exit show_help(const cli_engine *engine, const char *topic) {
    topic = !topic && engine->only_clusters ? "cluster" : topic;
    const cli_command *command = topic ? find_command(engine, topic) : NULL;
    if (topic && !command) {
        return CLI_WRONG_CALL;
    }
    if (engine->is_root) {
        cli_print_help(stdout, engine->program, command);
    }
    return finish_printing();
}

static cli_exit check_before_work(const cli_call *call) {
    dgc_error error;
    cli_exit status = cli_outcome(dgc_graph_options_check(&call->reading, &error), &error);
    if (status == CLI_DONE && call->engine->is_root) {
        status = cli_check_clashes(call);
    }
    if (status == CLI_DONE && call->engine->is_root) {
        status = cli_check_writable(call);
    }
    return cli_agree_on_status(call, status);
}

static cli_exit run_command(const cli_engine *engine, const char *name, char **arguments) {
    const cli_command *command = find_command(engine, name);
    cli_call call;
    if (!command || !cli_parse_call(engine, command, arguments, &call)) {
        return CLI_WRONG_CALL;
    }
    if (call.quiet) {
        cli_console_set_quiet();
    }
    cli_exit status = check_before_work(&call);
    status = status == CLI_DONE ? command->run(&call) : status;
    (void)fflush(NULL);
    return status;
}

cli_exit cli_run(const cli_engine *engine, char **arguments) {
    cli_begin_process();
    cli_console_open(engine);
    const char *first = arguments[0];
    if (!first) {
        if (engine->is_root) {
            cli_print_help(stderr, engine->program, engine->only_clusters ? cli_commands : NULL);
        }
        return CLI_WRONG_CALL;
    }
    if (strcmp(first, "--version") == 0) {
        if (engine->is_root) {
            (void)printf("%s %s\n", engine->program, dgc_version());
        }
        return finish_printing();
    }
    if (is_help(first) || strcmp(first, "help") == 0) {
        return show_help(engine, arguments[1]);
    }
    return asks_for_help(arguments) ? show_help(engine, first)
                                    : run_command(engine, first, arguments + 1);
}
