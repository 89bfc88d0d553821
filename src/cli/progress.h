/* A run's progress: a bar on a terminal, and otherwise plain lines. */
#ifndef DGC_CLI_PROGRESS_H
#define DGC_CLI_PROGRESS_H

#include "cli/call.h"

/* Zero at first. */
typedef struct cli_progress {
    int shown;
    double shown_at;
    bool has_found_nothing; /* before the run was stopped */
} cli_progress;

/* A dgc_progress_function whose data is a cli_progress. */
bool cli_show_progress(const dgc_progress *progress, void *data);

#endif
