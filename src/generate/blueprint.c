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

static void join(dgc_blueprint *plan, size_t from, size_t to) {
    plan->links[from * plan->k + to] = DGC_LINK_OUT;
    plan->links[to * plan->k + from] = DGC_LINK_IN;
}

static void join_at_random(const dgc_model *model, dgc_blueprint *plan) {
    dgc_random stream = dgc_random_fork(plan->random, DGC_DRAW_META);
    uint64_t draw = 0;
    for (size_t j = 1; j < plan->k; j++) {
        for (size_t i = 0; i < j; i++) {
            bool joined = dgc_random_unit(stream, draw++) < model->gamma;
            bool heads = dgc_random_unit(stream, draw++) < 0.5;
            bool rising = heads || model->meta.shape == DGC_META_ACYCLIC;
            if (joined) {
                join(plan, rising ? i : j, rising ? j : i);
            }
        }
    }
}

static bool join_as_given(dgc_context *ctx, const dgc_meta *meta, dgc_blueprint *plan) {
    for (size_t e = 0; e < meta->edge_count; e++) {
        dgc_meta_edge edge = meta->edges[e];
        if (dgc_link_between(plan, (size_t)edge.from, (size_t)edge.to) == DGC_LINK_IN) {
            return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                            "the meta-graph joins %d and %d both ways; keep one direction",
                            edge.from, edge.to);
        }
        join(plan, (size_t)edge.from, (size_t)edge.to);
    }
    return true;
}

static bool link_clusters(dgc_context *ctx, const dgc_model *model, dgc_blueprint *plan) {
    size_t k = plan->k;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            plan->links[i * k + j] = i == j || model->background ? DGC_LINK_FAIR : DGC_LINK_NONE;
        }
    }
    dgc_meta_shape shape = model->meta.shape;
    if (shape == DGC_META_GIVEN) {
        return join_as_given(ctx, &model->meta, plan);
    }
    if (shape == DGC_META_ANY || shape == DGC_META_ACYCLIC) {
        join_at_random(model, plan);
        return true;
    }
    for (size_t i = 0; i + 1 < k; i++) {
        join(plan, i, i + 1);
    }
    if (shape == DGC_META_CYCLE) {
        join(plan, k - 1, 0);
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
    return pool->ok && place_clusters(pool->ctx, model->size_ratio, plan) &&
           link_clusters(pool->ctx, model, plan);
}
