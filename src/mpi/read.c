#include "digraphclust/mpi.h"

#include "api/options.h"
#include "io/read.h"
#include "mpi/halo.h"
#include "mpi/join.h"
#include "mpi/scatter.h"

#include <complex.h>
#include <string.h>
#include <sys/stat.h>

/* /dev/stdin and the like mean another file to each rank, whatever they lead to. */
static bool is_plain_file(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && strncmp(path, "/dev/std", strlen("/dev/std")) != 0 &&
           stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The other ranks are waiting meanwhile, so rank 0 must not ask them whether to stop. */
static bool read_alone(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                       dgc_graph *graph) {
    dgc_context alone = *ctx;
    alone.team = NULL;
    alone.monitor.should_stop = NULL;
    bool ok = dgc_read_raw_graph(&alone, path, options, graph);
    ctx->error = alone.error;
    if (ok) {
        dgc_tell(ctx, DGC_NOTE,
                 "one rank read the whole graph; `digraphclust convert GRAPH graph.dgc` makes a "
                 "file of which each reads only its own rows");
    }
    return ok;
}

static bool read_share(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                       dgc_graph *graph) {
    bool is_root = dgc_team_rank(ctx) == 0;
    bool binary = false;
    if ((is_root && is_plain_file(path) && !dgc_probe_binary(ctx, path, options, &binary)) ||
        !dgc_broadcast(ctx, &binary, sizeof binary)) {
        return false;
    }
    bool ok = binary ? dgc_read_raw_graph(ctx, path, options, graph)
                     : (!is_root || read_alone(ctx, path, options, graph)) &&
                           dgc_scatter_graph(ctx, graph);
    return ok && dgc_graph_settle(ctx, graph, options) && dgc_make_halo(ctx, &graph->csr);
}

dgc_status dgc_mpi_graph_read(MPI_Comm ranks, const char *path, const dgc_graph_options *options,
                              dgc_graph **share, dgc_error *error) {
    dgc_context ctx = dgc_open_with_graph_options(&options);
    dgc_ranks team;
    dgc_graph *made = NULL;
    bool ok = dgc_ranks_join(&ctx, ranks, options->threads, &team) &&
              dgc_require(&ctx, share, "share") && dgc_require(&ctx, path, "path") &&
              dgc_check_graph_options(&ctx, options) && (made = dgc_graph_new(&ctx)) &&
              read_share(&ctx, path, options, made);
    ok = dgc_ranks_leave(&ctx, &team) && ok;
    if (ok) {
        made->info.seconds = dgc_clock() - ctx.started;
    } else {
        dgc_graph_delete(made);
    }
    if (share) {
        *share = ok ? made : NULL;
    }
    return dgc_context_close(&ctx, error);
}

uint64_t dgc_mpi_product_bytes(const dgc_graph *share) {
    return share->csr.halo ? share->csr.halo->sent * sizeof(float complex) : 0;
}
