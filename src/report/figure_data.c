#include "report/figure_data.h"

bool dgc_keep_portrait(dgc_context *ctx, const dgc_graph *graph, dgc_result *result) {
    dgc_pool *pool = &result->portrait_pool;
    *pool = dgc_pool_open(ctx);
    dgc_view view = {.pool = pool, .graph = graph, .result = result};
    size_t most = dgc_most_members((size_t)result->k);
    dgc_portrait *portrait = dgc_take(pool, 1, sizeof *portrait);
    bool ok = portrait && dgc_find_members(&view, most, &portrait->members) &&
              dgc_fill_grid(&view, &portrait->grid);
    pool->ctx = NULL; /* the result outlives it */
    result->portrait = portrait;
    return ok;
}
