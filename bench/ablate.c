/* Runs the refined method without some of its stages, and writes the labels. It prints the value of
 * the objective. See ablation.py. */
#include "api/cluster.h"
#include "digraphclust/digraphclust.h"
#include "method/result.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    GRAPH = 1,
    LABELS,
    K,
    OBJECTIVE,
    SEED,
    SKIPPED_STAGES,
    ARGUMENTS
};

static dgc_result *cluster_without(dgc_context *ctx, const dgc_graph *graph,
                                   const dgc_settings *settings, unsigned stages) {
    const unsigned loop = DGC_STAGE_SPECTRAL_STEP | DGC_STAGE_SPLIT_MERGE;
    dgc_plan plan;
    if (!dgc_make_plan(ctx, graph, settings, &plan)) {
        return NULL;
    }
    plan.skipped_stages = stages;
    plan.iterations = (stages & loop) == loop ? 0 : plan.iterations;
    return dgc_cluster_by_plan(ctx, graph, settings, &plan);
}

int main(int argc, char **argv) {
    if (argc != ARGUMENTS) {
        fputs("usage: bench-ablate GRAPH LABELS K OBJECTIVE SEED SKIPPED_STAGES\n", stderr);
        return 2;
    }
    dgc_settings settings;
    dgc_settings_init(&settings);
    settings.k = (int32_t)strtol(argv[K], NULL, 10);
    settings.objective = (dgc_objective)strtol(argv[OBJECTIVE], NULL, 10);
    settings.seed = strtoull(argv[SEED], NULL, 10);
    unsigned stages = (unsigned)strtoul(argv[SKIPPED_STAGES], NULL, 10);

    dgc_context ctx = dgc_context_for(&settings);
    dgc_graph *graph = NULL;
    dgc_result *result = NULL;
    bool ok = dgc_settings_check(&settings, &ctx.error) == DGC_OK &&
              dgc_graph_read(argv[GRAPH], NULL, &graph, &ctx.error) == DGC_OK;
    result = ok ? cluster_without(&ctx, graph, &settings, stages) : NULL;
    ok = result && dgc_labels_write(graph, result->labels, argv[LABELS], &ctx.error) == DGC_OK;
    if (ok) {
        printf("%.17g\n", result->objective_value);
    } else {
        fprintf(stderr, "bench-ablate: %s\n", ctx.error.message);
    }
    dgc_result_free(result);
    dgc_graph_free(graph);
    return !ok;
}
