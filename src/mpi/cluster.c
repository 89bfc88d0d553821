#include "digraphclust/mpi.h"

#include "api/cluster.h"
#include "api/options.h"
#include "mpi/halo.h"
#include "mpi/join.h"
#include "report/figure_data.h"

dgc_status dgc_mpi_settings_check(const dgc_settings *settings, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (dgc_settings_check(settings, &ctx.error) == DGC_OK && settings &&
        settings->method != DGC_METHOD_REFINED && settings->method != DGC_METHOD_PAPER &&
        settings->method != DGC_METHOD_CLSZ) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT,
                 "`method` %s does not run on MPI; refined, paper and clsz do",
                 dgc_method_name(settings->method));
    }
    return dgc_context_close(&ctx, error);
}

static bool is_own_share(dgc_context *ctx, const dgc_graph *graph) {
    const dgc_halo *halo = graph->csr.halo;
    return (halo && halo->rank == dgc_team_rank(ctx) && halo->size == dgc_team_size(ctx)) ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                    "the graph must come from dgc_mpi_graph_read on the same ranks");
}

static bool note_traffic(dgc_context *ctx, const dgc_graph *share) {
    double bytes = (double)dgc_mpi_product_bytes(share);
    bool ok = dgc_team_sum(ctx, &bytes, 1);
    if (ok && dgc_team_size(ctx) > 1) {
        dgc_tell(ctx, DGC_NOTE, "%d ranks share the graph, and send %.0f bytes a product in all",
                 dgc_team_size(ctx), bytes);
    }
    return ok;
}

/* Clears any stop meanwhile, because a context keeps only its first error and would drop a failure
 * here. */
static void keep_figure_data(dgc_context *ctx, const dgc_graph *share, dgc_result *result) {
    dgc_error stop = ctx->error;
    dgc_recover(ctx);
    if (dgc_keep_figure_data(ctx, share, result)) {
        ctx->error = stop;
    }
}

dgc_status dgc_mpi_cluster(MPI_Comm ranks, const dgc_graph *share, const dgc_settings *settings,
                           dgc_result **result, dgc_error *error) {
    dgc_context ctx = settings ? dgc_context_for(settings) : dgc_context_open(1, NULL);
    dgc_ranks team;
    dgc_plan plan;
    dgc_result *made = NULL;
    if (dgc_ranks_join(&ctx, ranks, settings ? settings->threads : 1, &team) &&
        dgc_mpi_settings_check(settings, &ctx.error) == DGC_OK &&
        dgc_require(&ctx, result, "result") && dgc_require(&ctx, share, "share") &&
        is_own_share(&ctx, share) && dgc_make_plan(&ctx, share, settings, &plan) &&
        note_traffic(&ctx, share)) {
        made = dgc_cluster_by_plan(&ctx, share, settings, &plan);
    }
    if (made) {
        keep_figure_data(&ctx, share, made);
    }
    if (!dgc_ranks_leave(&ctx, &team)) {
        dgc_result_free(made);
        made = NULL;
    }
    if (result) {
        *result = made;
    }
    return dgc_context_close(&ctx, error);
}
