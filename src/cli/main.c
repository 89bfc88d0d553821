#include "cli/idle_threads.h"
#include "cli/loading.h"
#include "cli/program.h"

int main(int argc, char **argv) {
    cli_end_load_watchdog();
    cli_limit_spinning();
    return (int)cli_run(&cli_single_process, argv + (argc > 0));
}
