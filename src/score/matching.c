#include "score/matching.h"

#include "base/memory.h"

#include <math.h>

#define NOBODY SIZE_MAX

typedef struct column {
    size_t row;       /* matched to it */
    size_t came_from; /* the column before it on the cheapest path, or NOBODY for the first */
    double price;
    double distance;
    bool reached;
} column;

typedef struct matching {
    const double *table;
    size_t width;
    column *columns;
    double *profits; /* a row's profit plus a column's price is never below their entry */
} matching;

/* Extends the paths through `row`, and returns the nearest column not yet reached. Among equals it
 * takes a free one, which ends the search: tables of counts are full of ties. */
static size_t relax(matching *m, size_t row, size_t through, double distance) {
    size_t nearest = NOBODY;
    double least = INFINITY;
    bool is_free = false;
    for (size_t c = 0; c < m->width; c++) {
        column *to = &m->columns[c];
        if (to->reached) {
            continue;
        }
        double slack = m->profits[row] + to->price - m->table[row * m->width + c];
        if (distance + slack < to->distance) {
            to->distance = distance + slack;
            to->came_from = through;
        }
        if (to->distance < least || (to->distance == least && to->row == NOBODY && !is_free)) {
            nearest = c;
            least = to->distance;
            is_free = to->row == NOBODY;
        }
    }
    return nearest;
}

/* Dijkstra's search from a new row to a free column, then the swaps along that path. */
static void add_row(matching *m, size_t row) {
    for (size_t c = 0; c < m->width; c++) {
        m->columns[c].distance = INFINITY;
        m->columns[c].reached = false;
    }
    size_t end = relax(m, row, NOBODY, 0);
    while (m->columns[end].row != NOBODY) {
        m->columns[end].reached = true;
        end = relax(m, m->columns[end].row, end, m->columns[end].distance);
    }
    double length = m->columns[end].distance;
    m->profits[row] -= length;
    for (size_t c = 0; c < m->width; c++) {
        if (m->columns[c].reached) {
            m->columns[c].price += length - m->columns[c].distance;
            m->profits[m->columns[c].row] -= length - m->columns[c].distance;
        }
    }
    for (; end != NOBODY; end = m->columns[end].came_from) {
        size_t before = m->columns[end].came_from;
        m->columns[end].row = before == NOBODY ? row : m->columns[before].row;
    }
}

bool dgc_best_matching(dgc_context *ctx, const double *table, size_t rows, size_t columns,
                       double *total, size_t *row_of_column) {
    dgc_pool pool = dgc_pool_open(ctx);
    matching m = {.table = table, .width = columns};
    m.columns = dgc_take(&pool, columns, sizeof *m.columns);
    m.profits = dgc_take_zero(&pool, rows, sizeof *m.profits);
    if (pool.ok) {
        for (size_t c = 0; c < columns; c++) {
            m.columns[c] = (column){.row = NOBODY};
        }
        for (size_t row = 0; row < rows; row++) {
            add_row(&m, row);
        }
        *total = 0;
        for (size_t c = 0; c < columns; c++) {
            *total += m.columns[c].row == NOBODY ? 0 : table[m.columns[c].row * columns + c];
            if (row_of_column) {
                row_of_column[c] = m.columns[c].row;
            }
        }
    }
    dgc_pool_close(&pool);
    return pool.ok;
}
