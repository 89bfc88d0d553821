#include "cli/idle_threads.h"
#include "cli/loading.h"
#include "cli/program.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    cli_end_load_watchdog();
    cli_limit_spinning();
    cli_exit status = cli_run(&cli_single_process, argv + (argc > 0));
    if (status ==
        CLI_STOPPED) { /* exit would wait for a call of LAPACK that the stop left behind */
        _Exit(CLI_STOPPED);
    }
    return (int)status;
}
