/* Checks on a call's files, before any work starts. */
#ifndef DGC_CLI_PATHS_H
#define DGC_CLI_PATHS_H

#include "cli/call.h"

/* Refuses an output that is also an input or another output, and two readers of standard input. */
cli_exit cli_check_clashes(const cli_call *call);

cli_exit cli_check_writable(const cli_call *call);

#endif
