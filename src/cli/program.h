/* The whole command, for a main() to call. */
#ifndef DGC_CLI_PROGRAM_H
#define DGC_CLI_PROGRAM_H

#include "cli/call.h"

extern const cli_engine cli_single_process;

/* `arguments` are those after the program's name, and end in NULL. It flushes all output. */
cli_exit cli_run(const cli_engine *engine, char **arguments);

#endif
