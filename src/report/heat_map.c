#include "report/figures.h"

#include "graph/graph.h"
#include "report/coarse.h"
#include "report/svg.h"

#include <math.h>
#include <stdio.h>

enum {
    SIDE = 500, /* in pixels, as are the next */
    LEFT = 58,
    TOP = 50,
    RIGHT = 100,
    BOTTOM = 12,
    SHADE_HEIGHT = 24,
    MAX_BORDERS = 100
};

/* ColorBrewer's Blues, without its palest: white means no edge. */
static const char *const shades[] = {"#deebf7", "#c6dbef", "#9ecae1", "#6baed6",
                                     "#4292c6", "#2171b5", "#08519c", "#08306b"};

enum {
    SHADES = sizeof shades / sizeof *shades
};

typedef struct scale {
    double low, high;
    bool logarithmic;
    bool flat; /* every cell that is not empty has one value */
} scale;

/* The scale is linear, unless the darkest cell is over 6 times the mean. Most cells would then fall
 * in the palest two of the eight shades, so it is logarithmic. */
static scale scale_of(const dgc_grid *grid) {
    double low = INFINITY;
    double high = 0;
    double total = 0;
    double filled = 0;
    for (size_t cell = 0; cell < grid->side * grid->side; cell++) {
        if (grid->cells[cell] > 0) {
            low = fmin(low, grid->cells[cell]);
            high = fmax(high, grid->cells[cell]);
            total += grid->cells[cell];
            filled++;
        }
    }
    if (high * filled > 6 * total) {
        return (scale){.low = fmax(low, high * 1e-8), .high = high, .logarithmic = true};
    }
    return (scale){.high = high, .flat = low == high};
}

static int shade_of(scale range, double value) {
    if (value <= 0) {
        return -1;
    }
    double share = range.logarithmic ? log(value / range.low) / log(range.high / range.low)
                                     : value / range.high;
    return (int)fmax(0, fmin(share * SHADES, SHADES - 1));
}

/* One path for all the cells of a shade, with a stroke for each run of them. */
static void add_shade(dgc_text *out, const dgc_grid *grid, scale range, int shade) {
    dgc_add(out, "<path stroke=\"%s\" d=\"M0 0", shades[shade]);
    for (size_t y = 0; y < grid->side; y++) {
        const double *row = grid->cells + y * grid->side;
        size_t pen = 0;
        for (size_t x = 0; x < grid->side; x++) {
            size_t begin = x;
            while (x < grid->side && shade_of(range, row[x]) == shade) {
                x++;
            }
            if (x > begin) {
                dgc_add(out, "%c%zu %zuh%zu", pen ? 'm' : 'M', begin - pen, pen ? 0 : y, x - begin);
                pen = x;
            }
        }
    }
    dgc_add(out, "\"/>\n");
}

static void add_cells(dgc_text *out, const dgc_grid *grid, scale range) {
    dgc_add(out,
            "<g class=\"cells\" transform=\"translate(%d %d) scale(%.6f) translate(0 0.5)\" "
            "fill=\"none\" shape-rendering=\"crispEdges\">\n",
            LEFT, TOP, (double)SIDE / (double)grid->side);
    for (int shade = 0; shade < SHADES; shade++) {
        add_shade(out, grid, range, shade);
    }
    dgc_add(out, "</g>\n");
}

static void add_clusters(dgc_text *out, const dgc_grid *grid, dgc_view view) {
    int32_t k = view.result->k;
    dgc_add(out, "<path fill=\"none\" stroke=\"" DGC_ACCENT "\" stroke-width=\"%s\" d=\"M0 0",
            k > 12 ? "0.5" : "1.2");
    for (int32_t c = 1; c < k && k <= MAX_BORDERS; c++) {
        double at = SIDE * grid->starts[c];
        dgc_add(out, "M%d %.1fh%dM%.1f %dv%d", LEFT, TOP + at, SIDE, LEFT + at, TOP, SIDE);
    }
    dgc_add(out,
            "\"/>\n<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" "
            "stroke=\"" DGC_INK "\"/>\n",
            LEFT, TOP, SIDE, SIDE);
    double free_from = -SIDE;
    for (int32_t c = 0; c < k; c++) {
        double middle = SIDE * (grid->starts[c] + grid->starts[c + 1]) / 2;
        char number[12];
        double reach = 4.0 * snprintf(number, sizeof number, "%d", c) + 3;
        if (middle - reach >= free_from && grid->starts[c + 1] > grid->starts[c]) {
            dgc_add_label(out, LEFT + middle, TOP - 12, "middle", number);
            dgc_add_label(out, LEFT - 6, TOP + middle, "end", number);
            free_from = middle + reach;
        }
    }
    dgc_add_label(out, LEFT + SIDE / 2.0, 14, "middle", view.finer ? "to group" : "to cluster");
    dgc_add_upright_label(out, 12, TOP + SIDE / 2.0, view.finer ? "from group" : "from cluster");
}

static void add_scale(dgc_text *out, scale range, double unit, const char *meaning) {
    int x = LEFT + SIDE + 14;
    int bottom = TOP + SHADES * SHADE_HEIGHT;
    for (int shade = 0; shade < SHADES; shade++) {
        dgc_add(out, "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"%d\" fill=\"%s\"/>\n", x,
                bottom - (shade + 1) * SHADE_HEIGHT, SHADE_HEIGHT, shades[shade]);
    }
    for (int step = 0; step <= SHADES; step += 2) {
        double share = (double)step / SHADES;
        double value =
            range.logarithmic ? range.low * pow(range.high / range.low, share) : range.high * share;
        char number[16];
        (void)snprintf(number, sizeof number, "%.2g", value * unit);
        dgc_add_label(out, x + 19, bottom - step * SHADE_HEIGHT, "start", number);
    }
    dgc_add(out,
            "<text transform=\"translate(%d %d) rotate(-90)\" text-anchor=\"end\">%s%s</text>\n",
            x + 12, bottom + 16, meaning, range.logarithmic ? " (log scale)" : "");
}

void dgc_add_heat_map(dgc_text *out, const dgc_view *view) {
    const dgc_csr *csr = &view->graph->csr;
    bool exact = csr->total_rows <= DGC_MAX_EXACT_ROWS;
    dgc_grid grid;
    if (csr->total_rows == 0 || !dgc_get_grid(view, &grid)) {
        return;
    }
    scale range = scale_of(&grid);
    dgc_open_svg(out, "heat-map", "The adjacency matrix in cluster order",
                 LEFT + SIDE + (range.flat ? BOTTOM : RIGHT), TOP + SIDE + BOTTOM);
    add_cells(out, &grid, range);
    add_clusters(out, &grid, dgc_opening_view(view));
    if (!range.flat) {
        add_scale(out, range, csr->unit, exact ? "weight" : "mean weight of a pair");
    }
    dgc_close_svg(out);
}
