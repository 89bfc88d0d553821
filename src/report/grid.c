#include "report/grid.h"

#include <math.h>

/* Rows are sorted by counting, so degrees are told apart only to a quarter of an octave. */
enum {
    STEPS_AN_OCTAVE = 4,
    DEGREE_CLASSES = 24 * STEPS_AN_OCTAVE
};

typedef struct binning {
    const dgc_csr *csr;
    const uint8_t *bins; /* of each row */
    size_t side;
} binning;

static size_t key_of(const dgc_view *view, size_t row) {
    const dgc_csr *csr = &view->graph->csr;
    size_t cluster = (size_t)view->result->labels[dgc_vertex_of_row(view->graph, row)];
    double neighbours = (double)(dgc_row_end(csr, row) - dgc_out_begin(csr, row));
    size_t class = (size_t)fmin(STEPS_AN_OCTAVE * log2(neighbours), DEGREE_CLASSES - 1);
    return cluster * DEGREE_CLASSES + (DEGREE_CLASSES - 1 - class);
}

/* A cluster's rows, or its bins. */
typedef struct span {
    size_t first, count;
} span;

/* Where there is room, no bin straddles two clusters: each cluster gets one, and a share of the
 * rest. Otherwise a cluster's span of bins may be empty, and it then lies in its first. */
static void share_out_bins(const span *rows, size_t k, size_t side, span *bins) {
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

static bool bin_rows(const dgc_view *view, uint8_t *bin_of, double *bin_sizes, dgc_grid *grid) {
    size_t k = (size_t)view->result->k;
    size_t *places = dgc_take_zero(view->pool, k * DEGREE_CLASSES + 1, sizeof *places);
    span *rows = dgc_take(view->pool, k, sizeof *rows);
    span *bins = dgc_take(view->pool, k, sizeof *bins);
    if (!view->pool->ok) {
        return false;
    }
    for (size_t row = 0; row < view->graph->csr.rows; row++) {
        places[key_of(view, row) + 1]++;
    }
    for (size_t key = 0; key < k * DEGREE_CLASSES; key++) {
        places[key + 1] += places[key];
    }
    for (size_t c = 0; c < k; c++) {
        rows[c] = (span){places[c * DEGREE_CLASSES], view->result->sizes[c]};
    }
    share_out_bins(rows, k, grid->side, bins);
    for (size_t row = 0; row < view->graph->csr.rows; row++) {
        size_t key = key_of(view, row);
        size_t c = key / DEGREE_CLASSES;
        size_t rank = places[key]++ - rows[c].first;
        bin_of[row] = (uint8_t)(bins[c].first + rank * bins[c].count / rows[c].count);
        bin_sizes[bin_of[row]]++;
    }
    for (size_t c = 0; c <= k; c++) {
        grid->starts[c] = c < k ? (double)bins[c].first / (double)grid->side : 1;
    }
    return true;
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

bool dgc_fill_grid(const dgc_view *view, size_t side, dgc_grid *grid) {
    dgc_pool *pool = view->pool;
    const dgc_csr *csr = &view->graph->csr;
    size_t k = (size_t)view->result->k;
    grid->side = side;
    grid->cells = dgc_take(pool, side * side, sizeof *grid->cells);
    grid->starts = dgc_take(pool, k + 1, sizeof *grid->starts);
    uint8_t *bins = dgc_take(pool, csr->rows, sizeof *bins);
    double *bin_sizes = dgc_take_zero(pool, side, sizeof *bin_sizes);
    if (!pool->ok || !bin_rows(view, bins, bin_sizes, grid) ||
        !dgc_sum_blocks(pool->ctx, csr->blocks, add_edges, &(binning){csr, bins, side},
                        (dgc_sum){grid->cells, side * side, 0})) {
        return false;
    }
    for (size_t cell = 0; cell < side * side; cell++) {
        grid->cells[cell] /= bin_sizes[cell / side] * bin_sizes[cell % side];
    }
    return true;
}
