/* Keeps OpenMP's idle threads from spinning for long, unless the user has said how they wait. By
 * default they spin for milliseconds, on a core that a thread of another job is waiting for. The
 * Python package does the same in _idle_threads.py. */
#ifndef DGC_CLI_IDLE_THREADS_H
#define DGC_CLI_IDLE_THREADS_H

/* Call it before any thread starts. */
void cli_limit_spinning(void);

#endif
