#include "report/figure_data.h"

bool dgc_keep_figure_data(dgc_context *ctx, const dgc_graph *graph, dgc_result *result) {
    dgc_pool *pool = &result->figure_pool;
    *pool = dgc_pool_open(ctx);
    dgc_view view = {.pool = pool, .graph = graph, .result = result};
    size_t most = dgc_most_members((size_t)result->k);
    dgc_figure_data *figure_data = dgc_take(pool, 1, sizeof *figure_data);
    bool ok = figure_data && dgc_find_members(&view, most, &figure_data->members) &&
              dgc_fill_grid(&view, &figure_data->grid);
    pool->ctx = NULL; /* the result outlives it */
    result->figure_data = figure_data;
    return ok;
}
