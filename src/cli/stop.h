/* Signals, and the clock that --time-limit runs on. */
#ifndef DGC_CLI_STOP_H
#define DGC_CLI_STOP_H

#include "cli/call.h"

/* Starts the clock, and turns a closed pipe or a file-size limit into an error of the write. */
void cli_begin_process(void);

double cli_elapsed(void);

/* From now on SIGTERM, SIGINT and SIGUSR1 only ask to stop. An interrupt that comes more than a
 * second after the first request ends the process at once. */
void cli_catch_stop_signals(void);

/* A dgc_monitor's should_stop function. */
bool cli_should_stop(void *data);

/* These two bracket the reading of the inputs, when there are no labels to save and the process may
 * be blocked on a pipe. If it is still reading two seconds after a request to stop, or after
 * `time_limit` (0 is none), it exits with CLI_STOPPED. */
void cli_begin_reading(const cli_engine *engine, double time_limit);
void cli_end_reading(void);

#endif
