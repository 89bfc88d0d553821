#include "graph/graph.h"

#include "base/memory.h"
#include "graph/rows.h"

#include <float.h>
#include <math.h>

dgc_graph *dgc_graph_new(dgc_context *ctx) {
    dgc_graph *graph = dgc_alloc_zero(ctx, 1, sizeof *graph);
    if (graph) {
        graph->info.compression = graph->origin.compression;
        graph->info.encoding = graph->origin.encoding;
        graph->info.layout = graph->origin.layout;
    }
    return graph;
}

void dgc_graph_delete(dgc_graph *graph) {
    if (graph) {
        dgc_csr_release(&graph->csr);
        dgc_free(graph->vertex_of_row);
        dgc_names_release(&graph->names);
        dgc_names_release(&graph->titles);
        dgc_free(graph);
    }
}

static void renumber_neighbours(const dgc_context *ctx, dgc_csr *csr, const uint32_t *row_of) {
    uint64_t entries = dgc_entry_count(csr);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, entries))
    for (uint64_t e = 0; e < entries; e++) {
        csr->neighbours[e] = row_of[csr->neighbours[e]];
    }
}

static bool has_edge(const dgc_csr *csr, size_t row) {
    return dgc_row_end(csr, row) > dgc_out_begin(csr, row);
}

/* Moves the offsets of the rows with an edge together, and lists their vertices in `kept`. */
static void compact_rows(dgc_csr *csr, uint32_t *kept) {
    uint64_t entries = dgc_entry_count(csr);
    size_t rows = 0;
    for (uint32_t u = 0; u < csr->rows; u++) {
        if (has_edge(csr, u)) {
            csr->offsets[2 * rows] = dgc_out_begin(csr, u);
            csr->offsets[2 * rows + 1] = dgc_in_begin(csr, u);
            kept[rows++] = csr->first_row + u;
        }
    }
    csr->offsets[2 * rows] = entries;
    csr->rows = (uint32_t)rows;
}

static bool renumber_rows(dgc_context *ctx, dgc_graph *graph, uint32_t total_rows) {
    dgc_csr *csr = &graph->csr;
    dgc_pool pool = dgc_pool_open(ctx);
    uint32_t *kept = dgc_take(&pool, csr->rows, sizeof *kept);
    uint32_t *row_of = dgc_take(&pool, graph->vertices, sizeof *row_of);
    uint32_t *vertex_of = graph->vertex_of_row = dgc_alloc(ctx, total_rows, sizeof *vertex_of);
    bool ok = pool.ok && vertex_of;
    if (ok) {
        compact_rows(csr, kept);
        ok = dgc_team_gather(ctx, kept, csr->rows * sizeof *kept, vertex_of);
    }
    if (ok) {
        uint32_t before = 0;
#pragma omp parallel for reduction(+ : before) num_threads(dgc_threads_for(ctx, total_rows))
        for (uint32_t row = 0; row < total_rows; row++) {
            row_of[vertex_of[row]] = row;
            before += vertex_of[row] < csr->first_row;
        }
        csr->first_row = before;
        renumber_neighbours(ctx, csr, row_of);
    }
    dgc_pool_close(&pool);
    return ok;
}

static bool remove_empty_rows(dgc_context *ctx, dgc_graph *graph) {
    dgc_csr *csr = &graph->csr;
    uint32_t mine = 0;
#pragma omp parallel for reduction(+ : mine) num_threads(dgc_threads_for(ctx, csr->rows))
    for (uint32_t u = 0; u < csr->rows; u++) {
        mine += has_edge(csr, u);
    }
    double total = mine;
    csr->columns = mine;
    return dgc_team_sum(ctx, &total, 1) &&
           (total == graph->vertices || renumber_rows(ctx, graph, (uint32_t)total));
}

/* A power of two changes no label. It leaves room for the volumes, which sum to twice the total. */
static void keep_total_finite(const dgc_context *ctx, dgc_csr *csr) {
    if (isinf(csr->total_weight * csr->unit)) {
        int excess = ilogb(csr->total_weight) + ilogb(csr->unit) + 3 - DBL_MAX_EXP;
        csr->unit = ldexp(csr->unit, -excess);
        dgc_tell(ctx, DGC_WARNING,
                 "the weights add up to more than %g, so all are divided by %.0f; that changes no "
                 "cluster",
                 DBL_MAX, ldexp(1, excess));
    }
}

bool dgc_graph_settle(dgc_context *ctx, dgc_graph *graph, const dgc_graph_options *options) {
    dgc_csr *csr = &graph->csr;
    bool keeps_pairs = options->reciprocal == DGC_RECIPROCAL_KEEP;
    dgc_reciprocity pairs = {0};
    if (!(keeps_pairs || dgc_rows_reciprocity(ctx, csr, &pairs)) ||
        !dgc_rows_apply(ctx, csr, options) || !dgc_keep_going(ctx) ||
        !dgc_rows_to_units(ctx, csr) || !remove_empty_rows(ctx, graph) ||
        !dgc_csr_finish(ctx, csr) || (keeps_pairs && !dgc_rows_reciprocity(ctx, csr, &pairs))) {
        return false;
    }
    keep_total_finite(ctx, csr);
    dgc_graph_info *info = &graph->info;
    info->vertices = graph->vertices;
    info->isolated = graph->vertices - csr->total_rows;
    info->edges = csr->total_edges;
    info->weight = csr->total_weight * csr->unit;
    info->weighted = csr->weights || csr->unit != 1;
    info->reciprocal_pairs = pairs.count;
    info->reciprocated = keeps_pairs && pairs.count ? pairs.matched / csr->total_weight : 0;
    info->seconds = dgc_clock() - ctx->started;
    return true;
}
