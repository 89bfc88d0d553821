/* dgc_cluster: opens a run, reports each iteration to the caller, and makes the result. */
#include "api/cluster.h"

#include "api/estimate.h"
#include "api/initial_labels.h"
#include "api/options.h"
#include "api/stability.h"
#include "checkpoint/checkpoint.h"
#include "method/conclude.h"
#include "method/known.h"

#include <string.h>

/* What the caller asked for, as the observer of each iteration needs it. */
typedef struct run_request {
    const dgc_graph *graph;
    const dgc_settings *settings;
    dgc_checkpoint checkpoint;
} run_request;

static bool report_progress(const dgc_run *run, const run_request *request) {
    dgc_context *ctx = run->ctx;
    const dgc_history *history = &run->state.history;
    const dgc_flow *flow = &run->state.current.flow;
    dgc_pool pool = dgc_pool_open(ctx);
    int32_t *labels = dgc_take(&pool, request->graph->vertices, sizeof *labels);
    uint64_t *sizes = dgc_take(&pool, flow->k, sizeof *sizes);
    bool ok = pool.ok && dgc_export_labels(ctx, request->graph, &run->state.current, labels);
    double cancelled = 0;
    if (ok) {
        for (size_t c = 0; c < flow->k; c++) {
            sizes[c] = (uint64_t)flow->sizes[c];
        }
        dgc_progress progress = {
            .iteration = history->count - 1,
            .iteration_limit = run->plan.iterations,
            .best_iteration = history->best,
            .k = (int32_t)flow->k,
            .record = &history->records[history->count - 1],
            .labels = labels,
            .sizes = sizes,
            .seconds = dgc_clock() - ctx->started,
        };
        cancelled = !request->settings->progress(&progress, request->settings->monitor.data);
    }
    dgc_pool_close(&pool);
    return ok && dgc_team_max(ctx, &cancelled, 1) &&
           (cancelled == 0 || dgc_fail(ctx, DGC_STOPPED, "stopped by the progress callback"));
}

static bool iterates(dgc_method method) {
    return method == DGC_METHOD_REFINED || method == DGC_METHOD_PAPER;
}

/* A one-shot method's iteration 0 holds only placeholder labels. */
static bool is_placeholder(const dgc_run *run) {
    return !iterates(run->plan.method) && run->state.history.count == 1;
}

static bool see(const dgc_run *run, void *data) {
    const run_request *request = data;
    return is_placeholder(run) || !request->settings->progress || report_progress(run, request);
}

static bool save(const dgc_run *run, void *data) {
    const run_request *request = data;
    return is_placeholder(run) || dgc_checkpoint_save(&request->checkpoint, run);
}

static void note_unused(const dgc_context *ctx, const dgc_settings *settings) {
    bool refined = settings->method == DGC_METHOD_REFINED;
    const struct {
        const char *option;
        bool unused;
    } options[] = {
        {"`iterations`", settings->iterations != DGC_DEFAULT && !iterates(settings->method)},
        {"`restarts`", settings->restarts != DGC_DEFAULT && !refined},
        {"`degrees`", settings->degrees != DGC_DEGREES_AUTO && !refined},
        {"`min_share`", settings->min_share != DGC_DEFAULT && !refined},
        {"`root`", settings->root != DGC_DEFAULT && settings->method != DGC_METHOD_SIMPLEHERM},
    };
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        if (options[i].unused) {
            dgc_tell(ctx, DGC_NOTE, "%s has no effect on `method` %s", options[i].option,
                     dgc_method_name(settings->method));
        }
    }
}

/* A stopped run still gives a result. Making it needs a context without an error, so the stop is
 * cleared first and restored afterwards. */
static bool run_and_conclude(dgc_run *run, run_request *request, bool with_trust,
                             dgc_result *result) {
    dgc_context *ctx = run->ctx;
    bool finished =
        dgc_run_to_end(run, (dgc_observer){see, save, request}) &&
        (!request->settings->keep_embedding || dgc_export_embedding(run, request->graph, result));
    if (!finished && ctx->error.status != DGC_STOPPED) {
        return false;
    }
    if (ctx->solver_fallbacks > 0) {
        dgc_tell(
            ctx, DGC_NOTE,
            "%u eigensolve%s fell back to double precision, as happens on a matrix of low rank",
            ctx->solver_fallbacks, ctx->solver_fallbacks == 1 ? "" : "s");
    }
    dgc_error stop = ctx->error;
    dgc_recover(ctx);
    result->stopped = !finished;
    if (!dgc_conclude(run, request->graph, request->settings->pinned_labels, result)) {
        return false;
    }
    if (!finished) {
        ctx->error = stop;
    } else if (with_trust) {
        result->stopped =
            !dgc_conclude_trust(run, request->graph, request->settings->pinned_labels, result);
    }
    return !result->stopped || ctx->error.status == DGC_STOPPED;
}

static bool load_labels(dgc_run *run, const dgc_graph *graph, dgc_settings settings) {
    dgc_pool pool = dgc_pool_open(run->ctx);
    settings.initial_labels =
        dgc_number_from_zero(&pool, graph, settings.initial_labels, run->plan.k);
    bool ok = pool.ok && dgc_load_known_labels(run, graph, &settings);
    dgc_pool_close(&pool);
    return ok;
}

static dgc_result *run_once(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                            const dgc_plan *plan, bool with_trust) {
    dgc_result *result = dgc_alloc_zero(ctx, 1, sizeof *result);
    if (!result) {
        return NULL;
    }
    dgc_run run;
    run_request request = {.graph = graph, .settings = settings};
    bool ok = dgc_run_open(ctx, &graph->csr, plan, &run) &&
              dgc_check_run_fits(&run, graph, settings) && load_labels(&run, graph, *settings) &&
              dgc_checkpoint_open(&run, graph, settings, &request.checkpoint) &&
              run_and_conclude(&run, &request, with_trust, result);
    dgc_run_close(&run);
    if (!ok) {
        dgc_result_free(result);
        return NULL;
    }
    return result;
}

static dgc_result *run_for_labels(dgc_context *ctx, const dgc_graph *graph,
                                  const dgc_settings *settings, const dgc_plan *plan) {
    return run_once(ctx, graph, settings, plan, false);
}

dgc_result *dgc_cluster_by_plan(dgc_context *ctx, const dgc_graph *graph,
                                const dgc_settings *settings, const dgc_plan *plan) {
    note_unused(ctx, settings);
    dgc_result *result = run_once(ctx, graph, settings, plan, true);
    if (result && !result->stopped && settings->stability > 0 &&
        !dgc_measure_stability(ctx, graph, settings, plan, run_for_labels, result)) {
        result->stopped = true;
        if (ctx->error.status != DGC_STOPPED) {
            dgc_result_free(result);
            return NULL;
        }
    }
    if (result) {
        result->run_seconds = dgc_clock() - ctx->started;
        memcpy(result->phase_seconds, ctx->seconds, sizeof result->phase_seconds);
    }
    return result;
}

dgc_context dgc_context_for(const dgc_settings *settings) {
    dgc_context ctx = dgc_context_open(settings->threads, &settings->monitor);
    ctx.deterministic = settings->deterministic;
    ctx.deadline = settings->time_limit > 0 ? ctx.started + settings->time_limit : 0;
    return ctx;
}

dgc_status dgc_cluster(const dgc_graph *graph, const dgc_settings *settings, dgc_result **result,
                       dgc_error *error) {
    if (result) {
        *result = NULL;
    }
    dgc_status status = dgc_settings_check(settings, error);
    if (status != DGC_OK) {
        return status;
    }
    dgc_context ctx = dgc_context_for(settings);
    dgc_plan plan;
    if (!graph || !result) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT, "dgc_cluster needs a graph and a place for the result");
    } else if (dgc_require_whole(&ctx, graph) && dgc_make_plan(&ctx, graph, settings, &plan)) {
        *result = dgc_cluster_by_plan(&ctx, graph, settings, &plan);
    }
    return dgc_context_close(&ctx, error);
}
