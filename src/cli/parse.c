#include "cli/parse.h"

#include "cli/console.h"
#include "cli/suggest.h"
#include "cli/values.h"

#include <string.h>

const cli_command *cli_parse_command(const char *name) {
    cli_suggestion guess = {.typed = name, .length = strlen(name)};
    for (const cli_command *command = cli_commands; command->name; command++) {
        if (strcmp(command->name, name) == 0) {
            return command;
        }
        cli_try_candidate(&guess, command->name);
    }
    cli_try_candidate(&guess, "--help");
    cli_try_candidate(&guess, "--version");
    if (guess.best) {
        cli_error("there is no command '%s'; did you mean %s?", name, guess.best);
    } else {
        cli_error("there is no command '%s'; one such as cluster comes first (see --help)", name);
    }
    return NULL;
}

static bool refuse_unknown(const cli_command *command, const char *typed) {
    int length = (int)strcspn(typed, "=");
    cli_suggestion guess = {.typed = typed, .length = (size_t)length};
    for (const cli_command *other = cli_commands; other->name; other++) {
        if (cli_find_option(other, typed, guess.length)) {
            return cli_error("%.*s is an option of %s, not of %s", length, typed, other->name,
                             command->name);
        }
    }
    for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
        cli_try_candidate(&guess, option->name);
        cli_try_candidate(&guess, cli_option_title(option));
    }
    cli_try_candidate(&guess, "--help");
    if (guess.best) {
        return cli_error("there is no option %.*s; did you mean %s?", length, typed, guess.best);
    }
    return cli_error("there is no option %.*s; %s --help lists them", length, typed, command->name);
}

/* Takes "--name value", "--name=value", "-k 5", "-k=5" or "-k5", and moves past it. */
static bool take_option(cli_call *call, char ***cursor) {
    const char *typed = *(*cursor)++;
    size_t length = typed[1] == '-' ? strcspn(typed, "=") : 2;
    const cli_option *option = cli_find_option(call->command, typed, length);
    if (!option) {
        return refuse_unknown(call->command, typed);
    }
    const char *value = typed[length] ? typed + length + (typed[length] == '=') : NULL;
    if (value && !option->value_name) {
        return cli_error("%s takes no value, but was given '%s'", option->name, value);
    }
    if (!value && option->value_name) {
        value = **cursor;
        if (!value || strncmp(value, "--", 2) == 0 ||
            cli_find_option(call->command, value, strlen(value))) {
            return cli_error("%s needs a value: %s", typed, option->help);
        }
        ++*cursor;
    }
    cli_mark_given(call, option);
    return cli_set_option(call, option, value);
}

static bool refuse_with_usage(const cli_call *call, const char *fault, const char *subject) {
    return cli_error("%s%s; the usage is: %s %s %s", fault, subject, call->engine->program,
                     call->command->name, call->command->usage);
}

static bool check_whole_call(const cli_call *call, const cli_operand *unfilled) {
    if (unfilled->name) {
        return refuse_with_usage(call, "missing ", unfilled->name);
    }
    for (const cli_option *option = NULL; (option = cli_next_option(call->command, option));) {
        bool waived = option->unless && cli_was_given(call, option->unless);
        if (option->required && !waived && !cli_was_given(call, option->name)) {
            return refuse_with_usage(call, "missing ", cli_option_title(option));
        }
    }
    return !(cli_was_given(call, "--header") && cli_was_given(call, "--no-header")) ||
           cli_error("give either --header or --no-header, not both");
}

static void set_defaults(cli_call *call) {
    call->output = call->command->default_output;
    dgc_graph_options_init(&call->reading);
    dgc_write_options_init(&call->writing);
    dgc_settings_init(&call->settings);
    dgc_model_init(&call->model);
    dgc_report_options_init(&call->report);
}

bool cli_parse_call(const cli_engine *engine, const cli_command *command, char **arguments,
                    cli_call *call) {
    *call = (cli_call){.engine = engine, .command = command};
    set_defaults(call);
    const cli_operand *operand = command->operands;
    bool options_ended = false;
    while (*arguments) {
        const char *argument = *arguments;
        if (!options_ended && strcmp(argument, "--") == 0) {
            options_ended = true;
            arguments++;
        } else if (!options_ended && argument[0] == '-' && argument[1]) {
            if (!take_option(call, &arguments)) {
                return false;
            }
        } else if (!operand->name) {
            return refuse_with_usage(call, "one argument too many: ", argument);
        } else if (!*argument) {
            return refuse_with_usage(call, "an empty name for ", operand->name);
        } else {
            *(const char **)((char *)call + operand++->field) = *arguments++;
        }
    }
    call->reading.threads = call->report.threads = call->threads;
    call->reading.monitor = call->writing.monitor = (dgc_monitor){.message = cli_print_message};
    return check_whole_call(call, operand);
}
