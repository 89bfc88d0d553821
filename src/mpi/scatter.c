#include "mpi/scatter.h"

#include "base/memory.h"
#include "graph/rows.h"
#include "mpi/ranks.h"

static bool leads(const dgc_context *ctx) {
    return dgc_team_rank(ctx) == 0;
}

/* Returns rank 0's array, or this rank's copy of it, which is NULL if there is none. */
static void *copy_array(dgc_context *ctx, void *array, size_t bytes) {
    uint64_t size = array ? bytes : UINT64_MAX;
    if (dgc_broadcast(ctx, &size, sizeof size) && size != UINT64_MAX) {
        array = leads(ctx) ? array : dgc_alloc(ctx, size, 1);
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

typedef struct hand {
    uint64_t first_row;
    uint64_t rows;
    uint64_t first_entry;
    uint64_t entries;
    uint64_t weighted;
    double unit;
} hand;

static hand hand_of(const dgc_csr *all, size_t rank, size_t size) {
    uint64_t entries = dgc_entry_count(all);
    uint32_t first = dgc_rows_before(all, dgc_share_start(entries, rank, size));
    uint32_t end = dgc_rows_before(all, dgc_share_start(entries, rank + 1, size));
    uint64_t first_entry = dgc_out_begin(all, first);
    return (hand){first,
                  end - first,
                  first_entry,
                  dgc_out_begin(all, end) - first_entry,
                  all->weights != NULL,
                  all->unit};
}

static bool make_room(dgc_context *ctx, hand h, dgc_csr *mine) {
    *mine = (dgc_csr){.first_row = (uint32_t)h.first_row, .rows = (uint32_t)h.rows, .unit = h.unit};
    mine->offsets = dgc_alloc(ctx, 2 * h.rows + 1, sizeof *mine->offsets);
    return mine->offsets && dgc_rows_allocate(ctx, mine, h.entries, h.weighted);
}

static bool deal_to(dgc_context *ctx, int rank, const dgc_csr *all, dgc_csr *mine) {
    bool takes = rank == dgc_team_rank(ctx);
    hand h = {0};
    dgc_csr from = {0};
    if (leads(ctx)) {
        h = hand_of(all, (size_t)rank, (size_t)dgc_team_size(ctx));
        from.offsets = all->offsets + 2 * h.first_row;
        from.neighbours = all->neighbours + h.first_entry;
        from.weights = all->weights ? all->weights + h.first_entry : NULL;
    }
    bool ok =
        dgc_broadcast(ctx, &h, sizeof h) && (!takes || make_room(ctx, h, mine)) &&
        dgc_hand_over(ctx, rank, from.offsets, mine->offsets,
                      (2 * h.rows + 1) * sizeof(uint64_t)) &&
        dgc_hand_over(ctx, rank, from.neighbours, mine->neighbours, h.entries * sizeof(uint32_t)) &&
        (!h.weighted ||
         dgc_hand_over(ctx, rank, from.weights, mine->weights, h.entries * sizeof(double)));
    for (size_t list = 0; ok && takes && list <= 2 * h.rows; list++) {
        mine->offsets[list] -= h.first_entry;
    }
    return ok;
}

bool dgc_deal_graph(dgc_context *ctx, dgc_graph *graph) {
    dgc_csr all = graph->csr;
    graph->csr = (dgc_csr){0};
    bool ok = copy_description(ctx, graph);
    for (int rank = 0; ok && rank < dgc_team_size(ctx); rank++) {
        ok = deal_to(ctx, rank, &all, &graph->csr);
    }
    dgc_csr_release(&all);
    return ok;
}
