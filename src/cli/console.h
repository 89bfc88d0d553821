/* Everything that the command prints on standard error. */
#ifndef DGC_CLI_CONSOLE_H
#define DGC_CLI_CONSOLE_H

#include "cli/call.h"

#define CLI_PRINTF __attribute__((format(printf, 1, 2)))

/* Only the root process prints. The others keep their last error for later. */
void cli_console_open(const cli_engine *engine);

/* From now on, prints only warnings and errors. */
void cli_console_set_quiet(void);

/* Each prints one line, with any control character in it made visible. */
bool cli_error(const char *format, ...) CLI_PRINTF; /* returns false */
void cli_warn(const char *format, ...) CLI_PRINTF;
void cli_say(const char *format, ...) CLI_PRINTF;

/* On a process other than the root, prints the error that it kept. */
void cli_print_deferred_error(void);

/* Prints an empty line and then `text`, whose control characters are not escaped. */
void cli_say_block(const char *text);

/* The terminal's width, or 0 if standard error is not a terminal that can redraw a line. */
int cli_console_width(void);

/* Shows a line that the next output replaces. Use it only if cli_console_width() is not 0. */
void cli_show_transient(const char *line);

/* A dgc_monitor's message function. */
void cli_print_message(dgc_severity severity, const char *text, void *data);

/* Turns a library call's outcome into an exit status, and prints its error if it failed. */
cli_exit cli_outcome(dgc_status status, const dgc_error *error);

/* A count with commas between its thousands. */
typedef struct cli_count {
    char text[28];
} cli_count;

cli_count cli_count_of(uint64_t value);

#endif
