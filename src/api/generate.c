/* The public functions of generate.h. */
#include "digraphclust/generate.h"

#include "api/options.h"
#include "base/resources.h"
#include "generate/density.h"
#include "generate/meta_graph.h"
#include "generate/model.h"
#include "generate/propensities.h"
#include "generate/sample.h"

/* The peak memory of the drawn edges and of the CSR that is built from them. */
enum {
    BYTES_PER_EDGE = 16,
    BYTES_PER_VERTEX = 40
};

struct dgc_planted {
    dgc_graph *graph;
    int32_t *labels;
    dgc_meta_edge *meta_graph;
    size_t meta_edge_count;
    double p;
};

void dgc_model_init(dgc_model *model) {
    *model = (dgc_model){.gamma = 0.5, .eta = 0.9, .size_ratio = 1};
}

dgc_status dgc_model_check(const dgc_model *model, dgc_error *error) {
    dgc_context ctx = dgc_context_open(1, NULL);
    if (dgc_require(&ctx, model, "model")) {
        dgc_check_model(&ctx, model);
    }
    return dgc_context_close(&ctx, error);
}

static bool fits_in_memory(dgc_context *ctx, double vertices, double edges) {
    dgc_memory_limit limit = dgc_find_memory_limit();
    double bytes = BYTES_PER_VERTEX * vertices + BYTES_PER_EDGE * edges;
    return bytes <= (double)limit.bytes ||
           dgc_fail(ctx, DGC_ERROR_MEMORY,
                    "this graph needs at least %.0f MiB, and %s is %.0f MiB; ask for a smaller one",
                    bytes / (1 << 20), limit.source, (double)limit.bytes / (1 << 20));
}

static bool list_meta_graph(dgc_context *ctx, const dgc_blueprint *plan, dgc_planted *planted) {
    size_t k = plan->k;
    planted->meta_graph = dgc_alloc(ctx, k * (k - 1) / 2, sizeof *planted->meta_graph);
    if (!planted->meta_graph) {
        return false;
    }
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            if (dgc_link_between(plan, i, j) == DGC_LINK_OUT) {
                planted->meta_graph[planted->meta_edge_count++] =
                    (dgc_meta_edge){(int32_t)i, (int32_t)j};
            }
        }
    }
    return true;
}

static bool draw_graph(dgc_pool *pool, const dgc_blueprint *plan, dgc_planted *planted) {
    dgc_context *ctx = pool->ctx;
    dgc_sample sample;
    planted->p = plan->p;
    planted->labels = dgc_alloc(ctx, plan->vertices, sizeof *planted->labels);
    if (!planted->labels || !dgc_sample_edges(pool, plan, planted->labels, &sample)) {
        return false;
    }
    if (sample.count == 0) {
        return dgc_fail(ctx, DGC_ERROR_INPUT, "no edge was drawn; raise p or the size");
    }
    dgc_graph_options options;
    dgc_graph_options_init(&options);
    options.threads = ctx->threads;
    options.monitor = ctx->monitor;
    return dgc_graph_from_edges(plan->vertices, sample.count, sample.sources, sample.targets, NULL,
                                &options, &planted->graph, &ctx->error) == DGC_OK;
}

static dgc_planted *plant(dgc_context *ctx, const dgc_model *model) {
    dgc_planted *planted = dgc_alloc_zero(ctx, 1, sizeof *planted);
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_blueprint plan;
    bool ok = planted && fits_in_memory(ctx, (double)model->size * model->k, 0) &&
              dgc_make_blueprint(&pool, model, &plan) && dgc_link_clusters(ctx, model, &plan) &&
              dgc_draw_propensities(&pool, model, &plan) && dgc_solve_density(ctx, model, &plan) &&
              fits_in_memory(ctx, plan.vertices, plan.expected_edges) &&
              list_meta_graph(ctx, &plan, planted) && draw_graph(&pool, &plan, planted);
    dgc_pool_close(&pool);
    if (!ok) {
        dgc_planted_free(planted);
        return NULL;
    }
    return planted;
}

dgc_status dgc_generate(const dgc_model *model, dgc_planted **planted, dgc_error *error) {
    dgc_context ctx = dgc_context_open(model ? model->threads : 1, model ? &model->monitor : NULL);
    if (dgc_require(&ctx, planted, "planted")) {
        bool valid = dgc_require(&ctx, model, "model") && dgc_check_model(&ctx, model);
        *planted = valid ? plant(&ctx, model) : NULL;
    }
    return dgc_context_close(&ctx, error);
}

void dgc_planted_free(dgc_planted *planted) {
    if (planted) {
        dgc_graph_free(planted->graph);
        dgc_free(planted->labels);
        dgc_free(planted->meta_graph);
        dgc_free(planted);
    }
}

const dgc_graph *dgc_planted_graph(const dgc_planted *planted) {
    return planted->graph;
}

const int32_t *dgc_planted_labels(const dgc_planted *planted) {
    return planted->labels;
}

const dgc_meta_edge *dgc_planted_meta_graph(const dgc_planted *planted, size_t *count) {
    *count = planted->meta_edge_count;
    return planted->meta_graph;
}

double dgc_planted_p(const dgc_planted *planted) {
    return planted->p;
}
