/* All that the command says on standard error. */
#ifndef DGC_CLI_CONSOLE_H
#define DGC_CLI_CONSOLE_H

#include "cli/call.h"

#define CLI_PRINTF __attribute__((format(printf, 1, 2)))

/* A process that does not lead says nothing. */
void cli_console_open(const cli_engine *engine);

/* From now on, only warnings and errors. */
void cli_console_hush(void);

/* Each prints one line, with any control character in it made visible. */
bool cli_error(const char *format, ...) CLI_PRINTF; /* returns false */
void cli_warn(const char *format, ...) CLI_PRINTF;
void cli_say(const char *format, ...) CLI_PRINTF;

/* Prints the last error of a process that does not lead, which the leader cannot know of. */
void cli_release_held_error(void);

/* Prints lines that are known to be safe, after an empty one. */
void cli_say_block(const char *text);

/* The columns of the terminal, or 0 if there is none that can redraw a line. */
int cli_console_width(void);

/* Shows a line that the next output replaces. Only where there is a width. */
void cli_show_passing(const char *line);

/* A dgc_monitor's message function. */
void cli_relay(dgc_severity severity, const char *text, void *data);

/* Turns a library call's outcome into an exit status, and prints its error if it failed. */
cli_exit cli_outcome(dgc_status status, const dgc_error *error);

/* A count with commas between its thousands. */
typedef struct cli_count {
    char text[28];
} cli_count;

cli_count cli_count_of(uint64_t value);

#endif
