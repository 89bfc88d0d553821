#include "cli/program.h"

int main(int argc, char **argv) {
    const cli_engine engine = {
        .program = "digraphclust",
        .is_root = true,
        .read = dgc_graph_read,
        .check = dgc_settings_check,
        .cluster = dgc_cluster,
    };
    return (int)cli_run(&engine, argv + (argc > 0));
}
