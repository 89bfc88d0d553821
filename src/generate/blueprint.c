#include "generate/blueprint.h"

#include <math.h>

/* Rounding the running total, not each size, keeps the sum at exactly k * size. */
static bool place_clusters(dgc_context *ctx, double ratio, dgc_blueprint *plan) {
    double k = plan->k;
    double first = 2 / (1 + ratio) / k;
    double step = first * (ratio - 1) / (k - 1);
    plan->starts[0] = 0;
    for (uint32_t i = 1; i <= plan->k; i++) {
        double share = i * first + step * i * (i - 1) / 2;
        plan->starts[i] = i == plan->k ? plan->vertices : (uint32_t)round(share * plan->vertices);
        if (plan->starts[i] <= plan->starts[i - 1]) {
            return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                            "the size ratio leaves a cluster empty; lower it, or raise the size");
        }
    }
    return true;
}

bool dgc_make_blueprint(dgc_pool *pool, const dgc_model *model, dgc_blueprint *plan) {
    size_t k = (size_t)model->k;
    *plan = (dgc_blueprint){
        .k = (uint32_t)k,
        .vertices = (uint32_t)(k * model->size),
        .eta = model->eta,
        /* Forked again, so that a clustering with the same seed shares no stream with its graph. */
        .random = dgc_random_fork(dgc_random_seeded(model->seed), UINT32_MAX),
    };
    plan->starts = dgc_take(pool, k + 1, sizeof *plan->starts);
    plan->links = dgc_take(pool, k * k, sizeof *plan->links);
    return pool->ok && place_clusters(pool->ctx, model->size_ratio, plan);
}
