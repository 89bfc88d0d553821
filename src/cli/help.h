/* The text of --help. */
#ifndef DGC_CLI_HELP_H
#define DGC_CLI_HELP_H

#include "cli/values.h"

#include <stdio.h>

extern const char cli_purpose[];
extern const char cli_about_files[];
extern const char cli_about_status[];

/* For one command or, if that is NULL, for the program. */
void cli_print_help(FILE *out, const char *program, const cli_command *command);

/* Such as "-k, --clusters K|auto". */
cli_phrase cli_option_synopsis(const cli_option *option);

#endif
