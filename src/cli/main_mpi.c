#include "cli/idle_threads.h"
#include "cli/loading.h"
#include "cli/program.h"
#include "digraphclust/mpi.h"

#include <stdlib.h>

static dgc_status read_on_all_ranks(const char *path, const dgc_graph_options *options,
                                    dgc_graph **graph, dgc_error *error) {
    return dgc_mpi_graph_read(MPI_COMM_WORLD, path, options, graph, error);
}

static dgc_status cluster_on_all_ranks(const dgc_graph *graph, const dgc_settings *settings,
                                       dgc_result **result, dgc_error *error) {
    return dgc_mpi_cluster(MPI_COMM_WORLD, graph, settings, result, error);
}

static cli_exit agree(cli_exit status, bool *first) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    int worst[2] = {(int)status, rank};
    MPI_Allreduce(MPI_IN_PLACE, worst, 1, MPI_2INT, MPI_MAXLOC, MPI_COMM_WORLD);
    *first = worst[1] == rank;
    return (cli_exit)worst[0];
}

static bool is_any_rank_busy(void) {
    int is_busy = dgc_mpi_is_busy();
    MPI_Allreduce(MPI_IN_PLACE, &is_busy, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return is_busy;
}

int main(int argc, char **argv) {
    cli_end_load_watchdog();
    cli_limit_spinning();
    int threading = 0;
    int rank = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const cli_engine engine = {
        .program = "digraphclust-mpi",
        .is_root = rank == 0,
        .only_clusters = true,
        .read = read_on_all_ranks,
        .check = dgc_mpi_settings_check,
        .cluster = cluster_on_all_ranks,
        .agree = agree,
    };
    cli_exit status = cli_run(&engine, argv + (argc > 0));
    if (is_any_rank_busy()) { /* the outputs are written, and MPI_Finalize could take minutes */
        _Exit((int)status);
    }
    MPI_Finalize();
    return (int)status;
}
