#include "mpi/scatter.h"

#include "base/memory.h"
#include "graph/rows.h"
#include "mpi/ranks.h"

static bool is_root(const dgc_context *ctx) {
    return dgc_team_rank(ctx) == 0;
}

/* Returns rank 0's array, or this rank's copy of it, which is NULL if there is none. */
static void *copy_array(dgc_context *ctx, void *array, size_t bytes) {
    uint64_t size = array ? bytes : UINT64_MAX;
    if (dgc_broadcast(ctx, &size, sizeof size) && size != UINT64_MAX) {
        array = is_root(ctx) ? array : dgc_alloc(ctx, size, 1);
        dgc_broadcast(ctx, array, size);
    }
    return array;
}

static bool copy_names(dgc_context *ctx, size_t count, dgc_names *names) {
    names->text = copy_array(ctx, names->text, names->text ? names->starts[count] : 0);
    names->starts = copy_array(ctx, names->starts, (count + 1) * sizeof *names->starts);
    names->numbers = copy_array(ctx, names->numbers, count * sizeof *names->numbers);
    return dgc_broadcast(ctx, &names->first, sizeof names->first);
}

static bool copy_description(dgc_context *ctx, dgc_graph *graph) {
    dgc_graph_info own = graph->info;
    bool ok = dgc_broadcast(ctx, &graph->vertices, sizeof graph->vertices) &&
              dgc_broadcast(ctx, &graph->origin, sizeof graph->origin) &&
              dgc_broadcast(ctx, &graph->info, sizeof graph->info);
    graph->info.compression = own.compression;
    graph->info.encoding = own.encoding;
    graph->info.layout = own.layout;
    return ok && copy_names(ctx, graph->vertices, &graph->names) &&
           copy_names(ctx, graph->vertices, &graph->titles);
}

typedef struct row_range {
    uint64_t first_row;
    uint64_t rows;
    uint64_t first_entry;
    uint64_t entries;
    uint64_t weighted;
    double unit;
} row_range;

static row_range range_of(const dgc_csr *all, size_t rank, size_t size) {
    uint64_t entries = dgc_entry_count(all);
    uint32_t first = dgc_rows_before(all, dgc_share_start(entries, rank, size));
    uint32_t end = dgc_rows_before(all, dgc_share_start(entries, rank + 1, size));
    uint64_t first_entry = dgc_out_begin(all, first);
    return (row_range){first,
                       end - first,
                       first_entry,
                       dgc_out_begin(all, end) - first_entry,
                       all->weights != NULL,
                       all->unit};
}

static bool allocate_rows(dgc_context *ctx, row_range range, dgc_csr *mine) {
    *mine = (dgc_csr){
        .first_row = (uint32_t)range.first_row, .rows = (uint32_t)range.rows, .unit = range.unit};
    mine->offsets = dgc_alloc(ctx, 2 * range.rows + 1, sizeof *mine->offsets);
    return mine->offsets && dgc_rows_allocate(ctx, mine, range.entries, range.weighted);
}

static bool send_rows_to(dgc_context *ctx, int rank, const dgc_csr *all, dgc_csr *mine) {
    bool receives = rank == dgc_team_rank(ctx);
    row_range range = {0};
    dgc_csr from = {0};
    if (is_root(ctx)) {
        range = range_of(all, (size_t)rank, (size_t)dgc_team_size(ctx));
        from.offsets = all->offsets + 2 * range.first_row;
        from.neighbours = all->neighbours + range.first_entry;
        from.weights = all->weights ? all->weights + range.first_entry : NULL;
    }
    bool ok = dgc_broadcast(ctx, &range, sizeof range) &&
              (!receives || allocate_rows(ctx, range, mine)) &&
              dgc_send_from_root(ctx, rank, from.offsets, mine->offsets,
                                 (2 * range.rows + 1) * sizeof(uint64_t)) &&
              dgc_send_from_root(ctx, rank, from.neighbours, mine->neighbours,
                                 range.entries * sizeof(uint32_t)) &&
              (!range.weighted || dgc_send_from_root(ctx, rank, from.weights, mine->weights,
                                                     range.entries * sizeof(double)));
    for (size_t list = 0; ok && receives && list <= 2 * range.rows; list++) {
        mine->offsets[list] -= range.first_entry;
    }
    return ok;
}

bool dgc_scatter_graph(dgc_context *ctx, dgc_graph *graph) {
    dgc_csr all = graph->csr;
    graph->csr = (dgc_csr){0};
    bool ok = copy_description(ctx, graph);
    for (int rank = 0; ok && rank < dgc_team_size(ctx); rank++) {
        ok = send_rows_to(ctx, rank, &all, &graph->csr);
    }
    dgc_csr_release(&all);
    return ok;
}
