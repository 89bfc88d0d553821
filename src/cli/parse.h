/* Parses the command line into a call. A function that fails prints the reason.
 *
 * getopt_long is not used because it accepts abbreviations, which a new option would break. */
#ifndef DGC_CLI_PARSE_H
#define DGC_CLI_PARSE_H

#include "cli/commands.h"

const cli_command *cli_parse_command(const char *name);

/* `arguments` are those after the command's name, and end in NULL. */
bool cli_parse_call(const cli_engine *engine, const cli_command *command, char **arguments,
                    cli_call *call);

#endif
