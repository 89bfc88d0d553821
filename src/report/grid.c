#include "report/grid.h"

#include "graph/graph.h"
#include "report/coarse.h"

#include <math.h>

enum {
    MAX_BINS = 125,
    /* Rows are sorted by counting, so degrees are told apart only to a quarter of an octave. */
    STEPS_PER_OCTAVE = 4,
    DEGREE_CLASSES = 24 * STEPS_PER_OCTAVE
};

typedef struct binning {
    const dgc_csr *csr;
    const uint8_t *bins; /* of each column */
    size_t side;
} binning;

/* Gives the rows of all ranks their classes, from 0 for the highest degrees. */
static bool classify_rows(dgc_context *ctx, const dgc_csr *csr, uint8_t *mine, uint8_t *all) {
    for (size_t u = 0; u < csr->rows; u++) {
        double neighbours = (double)(dgc_row_end(csr, u) - dgc_out_begin(csr, u));
        size_t class = (size_t)fmin(STEPS_PER_OCTAVE * log2(neighbours), DEGREE_CLASSES - 1);
        mine[u] = (uint8_t)(DEGREE_CLASSES - 1 - class);
    }
    return dgc_team_gather(ctx, mine, csr->rows, all);
}

/* Each cluster's position: the clusters of a coarse group stand together. */
static size_t *position_clusters(dgc_pool *pool, const dgc_view *view) {
    size_t k = (size_t)view->result->k;
    size_t *positions = dgc_take(pool, k, sizeof *positions);
    for (size_t i = 0; positions && i < k; i++) {
        positions[view->coarse ? (size_t)view->coarse->clusters[i] : i] = i;
    }
    return positions;
}

static size_t key_of(const dgc_view *view, const size_t *positions, const uint8_t *classes,
                     size_t row) {
    size_t cluster = (size_t)view->result->labels[dgc_vertex_of_row(view->graph, row)];
    return positions[cluster] * DEGREE_CLASSES + classes[row];
}

/* A cluster's rows, or its bins. */
typedef struct span {
    size_t first, count;
} span;

/* Divides the bins among the clusters by size. If there are at least two bins for each cluster,
 * each gets one first, so that no bin holds two clusters. Otherwise a small cluster may get none,
 * and its rows go in the bin at which it starts. */
static void assign_bins(const span *rows, size_t k, size_t side, span *bins) {
    size_t total = rows[k - 1].first + rows[k - 1].count;
    size_t filled = 0;
    for (size_t c = 0; c < k; c++) {
        filled += rows[c].count > 0;
    }
    size_t reserved = filled <= side / 2 ? filled : 0;
    size_t given = 0;
    for (size_t c = 0, first = 0; c < k; c++) {
        given += reserved > 0 && rows[c].count > 0;
        size_t rows_past = rows[c].first + rows[c].count - given;
        size_t end = given + rows_past * (side - reserved) / (total - reserved);
        bins[c] = (span){first, end - first};
        first = end;
    }
}

static bool bin_rows(dgc_pool *pool, const dgc_view *view, uint8_t *bin_of, double *bin_sizes,
                     dgc_grid *grid) {
    const dgc_csr *csr = &view->graph->csr;
    size_t k = (size_t)view->result->k;
    size_t *places = dgc_take_zero(pool, k * DEGREE_CLASSES + 1, sizeof *places);
    span *rows = dgc_take(pool, k, sizeof *rows);
    span *bins = dgc_take(pool, k, sizeof *bins);
    uint8_t *classes = dgc_take(pool, csr->total_rows, sizeof *classes);
    const size_t *positions = position_clusters(pool, view);
    if (!pool->ok || !classify_rows(pool->ctx, csr, bin_of, classes)) {
        return false;
    }
    for (size_t row = 0; row < csr->total_rows; row++) {
        places[key_of(view, positions, classes, row) + 1]++;
    }
    for (size_t key = 0; key < k * DEGREE_CLASSES; key++) {
        places[key + 1] += places[key];
    }
    for (size_t c = 0; c < k; c++) {
        size_t first = places[c * DEGREE_CLASSES];
        rows[c] = (span){first, places[(c + 1) * DEGREE_CLASSES] - first};
    }
    assign_bins(rows, k, grid->side, bins);
    for (size_t row = 0; row < csr->total_rows; row++) {
        size_t key = key_of(view, positions, classes, row);
        size_t c = key / DEGREE_CLASSES;
        size_t rank = places[key]++ - rows[c].first;
        size_t bin = bins[c].first + rank * bins[c].count / rows[c].count;
        bin_sizes[bin]++;
        if (dgc_owns_row(csr, row)) {
            bin_of[row - csr->first_row] = (uint8_t)bin;
        }
    }
    for (size_t part = 0; part <= (size_t)dgc_opening_view(view).result->k; part++) {
        size_t c = view->coarse ? view->coarse->starts[part] : part;
        grid->starts[part] = c < k ? (double)bins[c].first / (double)grid->side : 1;
    }
    return dgc_team_exchange(pool->ctx, csr->halo, bin_of, sizeof *bin_of);
}

static void add_edges(const void *data, const dgc_block *block) {
    const binning *job = data;
    const dgc_csr *csr = job->csr;
    for (size_t u = block->begin; u < block->end; u++) {
        double *cells = block->sums + job->bins[u] * job->side;
        for (uint64_t e = dgc_out_begin(csr, u); e < dgc_in_begin(csr, u); e++) {
            cells[job->bins[csr->neighbours[e]]] += dgc_weight_at(csr, e);
        }
    }
}

bool dgc_fill_grid(const dgc_view *view, dgc_grid *grid) {
    const dgc_csr *csr = &view->graph->csr;
    size_t side = grid->side = csr->total_rows <= DGC_MAX_EXACT_ROWS ? csr->total_rows : MAX_BINS;
    grid->cells = dgc_take(view->pool, side * side, sizeof *grid->cells);
    grid->starts = dgc_take(view->pool, (size_t)view->result->k + 1, sizeof *grid->starts);
    dgc_pool work = dgc_pool_open(view->pool->ctx);
    uint8_t *bins = dgc_take(&work, csr->columns, sizeof *bins);
    double *bin_sizes = dgc_take_zero(&work, side, sizeof *bin_sizes);
    bool ok = view->pool->ok && work.ok && bin_rows(&work, view, bins, bin_sizes, grid) &&
              dgc_sum_blocks(work.ctx, csr->blocks, add_edges, &(binning){csr, bins, side},
                             (dgc_sum){grid->cells, side * side, 0});
    for (size_t cell = 0; ok && cell < side * side; cell++) {
        grid->cells[cell] /= bin_sizes[cell / side] * bin_sizes[cell % side];
    }
    dgc_pool_close(&work);
    return ok;
}
