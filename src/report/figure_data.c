#include "report/figure_data.h"

#include "report/coarse.h"

bool dgc_keep_figure_data(dgc_context *ctx, const dgc_graph *graph, dgc_result *result) {
    dgc_pool *pool = &result->figure_pool;
    *pool = dgc_pool_open(ctx);
    dgc_view view = {.pool = pool, .graph = graph, .result = result};
    size_t most = dgc_most_members((size_t)result->k);
    dgc_figure_data *figure_data = dgc_take(pool, 1, sizeof *figure_data);
    bool ok = figure_data && dgc_find_coarse_level(&view) &&
              dgc_find_members(&view, most, NULL, &figure_data->members) &&
              dgc_fill_grid(&view, &figure_data->grid);
    pool->ctx = NULL; /* the result outlives it */
    result->figure_data = figure_data;
    return ok;
}

static bool get_clusters_members(const dgc_view *view, size_t most, dgc_members *members) {
    const dgc_figure_data *kept = view->result->figure_data;
    return dgc_find_members(view, most, kept ? &kept->members : NULL, members);
}

bool dgc_get_members(const dgc_view *view, size_t most, dgc_members *members) {
    if (!view->finer) {
        return get_clusters_members(view, most, members);
    }
    dgc_members leaders;
    return get_clusters_members(view->finer, 1, &leaders) &&
           dgc_pool_members(view, &leaders, most, members);
}

bool dgc_get_grid(const dgc_view *view, dgc_grid *grid) {
    if (view->result->figure_data) {
        *grid = view->result->figure_data->grid;
        return true;
    }
    return dgc_fill_grid(view, grid);
}
