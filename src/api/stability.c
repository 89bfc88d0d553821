#include "api/stability.h"

#include "score/agreement.h"

#include <math.h>

#define STABLE 0.8

/* Adds each cluster's highest Jaccard index with one of the other result's. */
static bool add_recurrence(dgc_context *ctx, const dgc_result *result, const dgc_result *other,
                           double *recurrence) {
    size_t columns = (size_t)other->k;
    double *shared = dgc_alloc_zero(ctx, (size_t)result->k * columns, sizeof *shared);
    for (size_t v = 0; shared && v < result->vertices; v++) {
        if (result->labels[v] >= 0) {
            shared[(size_t)result->labels[v] * columns + (size_t)other->labels[v]] += 1;
        }
    }
    for (size_t c = 0; shared && c < (size_t)result->k; c++) {
        double best = 0;
        for (size_t d = 0; d < columns; d++) {
            double both = shared[c * columns + d];
            best = fmax(best, both / ((double)(result->sizes[c] + other->sizes[d]) - both));
        }
        recurrence[c] += best;
    }
    dgc_free(shared);
    return shared != NULL;
}

/* Takes the other result, which may be NULL. */
static bool compare(dgc_context *ctx, const dgc_result *result, dgc_result *other, double *sums) {
    dgc_agreement agreement = {0};
    bool ok =
        other && !other->stopped &&
        dgc_measure_agreement(ctx, result->vertices, result->labels, other->labels, &agreement) &&
        add_recurrence(ctx, result, other, sums);
    sums[result->k] += agreement.ari;
    dgc_result_free(other);
    return ok;
}

static void warn(const dgc_context *ctx, const dgc_plan *plan, const dgc_result *result) {
    bool asks_too_much = result->supported_k > 0 && result->supported_k < result->k;
    dgc_tell(ctx, DGC_WARNING,
             "the stability is low: other seeds agree with these labels at an ARI of only %.2f, so "
             "rely only on the clusters that recur; try %s",
             result->stability,
             plan->method != DGC_METHOD_REFINED ? "`method = DGC_METHOD_REFINED`"
             : asks_too_much                    ? "a smaller k, or `k = DGC_K_AUTO`"
                                                : "more `restarts`, or another k");
}

bool dgc_measure_stability(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                           const dgc_plan *plan, dgc_runner *runner, dgc_result *result) {
    size_t k = (size_t)result->k;
    double *sums = dgc_alloc_zero(ctx, k + 1, sizeof *sums); /* the recurrences, then the ARI */
    dgc_settings quiet = *settings;
    quiet.progress = NULL;
    quiet.checkpoint = NULL;
    quiet.keep_embedding = false;
    dgc_plan other = *plan;
    dgc_monitor monitor = ctx->monitor;
    ctx->monitor.message = NULL;
    bool ok = sums != NULL;
    for (int32_t run = 0; ok && run < settings->stability; run++) {
        other.seed = dgc_random_bits(dgc_random_seeded(plan->seed), (uint64_t)run);
        ok = compare(ctx, result, runner(ctx, graph, &quiet, &other), sums);
    }
    ctx->monitor = monitor;
    if (!ok) {
        dgc_free(sums);
        return false;
    }
    for (size_t i = 0; i <= k; i++) {
        sums[i] /= settings->stability;
    }
    result->recurrence = sums;
    result->stability = sums[k];
    if (result->stability < STABLE) {
        warn(ctx, plan, result);
    }
    return true;
}
