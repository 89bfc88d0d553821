/* The figures that have axes. */
#include "report/figures.h"
#include "report/svg.h"

#include <math.h>
#include <stdio.h>

/* In pixels. */
enum {
    WIDTH = 460,
    HEIGHT = 300,
    LEFT = 88,
    RIGHT = WIDTH - 34,
    TOP = 18,
    BOTTOM = HEIGHT - 46
};

enum {
    MAX_POINTS = 1000,
    MAX_MARKERS = 40,
    MAX_NUMBERED_BARS = 12
};

typedef struct axis {
    double low, high;
    double step; /* between ticks */
    const char *title;
} axis;

typedef struct plot_axes {
    axis x, y;
} plot_axes;

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough) {
    double power = pow(10, floor(log10(rough)));
    double lead = rough / power;
    if (lead <= 2) {
        return power * (lead <= 1 ? 1 : 2);
    }
    return power * (lead <= 5 ? 5 : 10);
}

static axis whole_axis(double low, double high, const char *title) {
    return (axis){low, high, fmax(1, round_step((high - low) / (high < 100 ? 12 : 7))), title};
}

static axis value_axis(double low, double high, double least_step, const char *title) {
    high = high > low && isfinite(high) ? high : low + 1;
    double step = fmax(least_step, round_step((high - low) / 6));
    return (axis){step * floor(low / step), step * ceil(high / step), step, title};
}

static double x_of(const plot_axes *axes, double x) {
    return LEFT + (RIGHT - LEFT) * (x - axes->x.low) / (axes->x.high - axes->x.low);
}

static double y_of(const plot_axes *axes, double y) {
    double share = (y - axes->y.low) / (axes->y.high - axes->y.low);
    return BOTTOM - (BOTTOM - TOP) * fmax(0, fmin(share, 1));
}

/* Millions are abbreviated, or they would run into the axis's title. */
static dgc_numeral tick_label(const axis *along, double value) {
    if (value == 0 || fmax(along->high, -along->low) < 1e6) {
        return dgc_numeral_of(value);
    }
    dgc_numeral label;
    (void)snprintf(label.text, sizeof label.text, "%.20s M", dgc_numeral_of(value / 1e6).text);
    return label;
}

static void open_chart(dgc_text *out, const char *name, const char *description,
                       const plot_axes *axes) {
    dgc_open_svg(out, name, description, WIDTH, HEIGHT);
    long y_ticks = lround((axes->y.high - axes->y.low) / axes->y.step);
    for (long tick = 0; tick <= y_ticks; tick++) {
        double y = axes->y.low + (double)tick * axes->y.step;
        dgc_add(out, "<path d=\"M%d %.1fH%d\" stroke=\"#e3e6ea\"/>", LEFT, y_of(axes, y), RIGHT);
        dgc_add_label(out, LEFT - 9, y_of(axes, y), "end", tick_label(&axes->y, y).text);
    }
    for (long tick = lround(ceil(axes->x.low / axes->x.step));
         (double)tick * axes->x.step <= axes->x.high; tick++) {
        double x = (double)tick * axes->x.step;
        dgc_add(out, "<path d=\"M%.1f %dv4\" stroke=\"" DGC_INK "\"/>", x_of(axes, x), BOTTOM);
        dgc_add_label(out, x_of(axes, x), BOTTOM + 14, "middle", dgc_numeral_of(x).text);
    }
    dgc_add(out, "<path d=\"M%d %dH%d\" stroke=\"" DGC_INK "\"/>\n", LEFT, BOTTOM, RIGHT);
    dgc_add_label(out, (LEFT + RIGHT) / 2.0, HEIGHT - 12, "middle", axes->x.title);
    dgc_add_upright_label(out, 12, (TOP + BOTTOM) / 2.0, axes->y.title);
}

void dgc_add_size_chart(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    double largest = 0;
    for (int32_t c = 0; c < result->k; c++) {
        largest = fmax(largest, (double)result->sizes[c]);
    }
    plot_axes axes = {whole_axis(-0.5, result->k - 0.5, "cluster"),
                      value_axis(0, largest, 1, "vertices")};
    open_chart(out, "sizes", "The sizes of the clusters", &axes);
    double slot = (double)(RIGHT - LEFT) / result->k;
    double width = slot > 3 ? fmin(0.78 * slot, 70) : slot;
    bool numbered = result->k <= MAX_NUMBERED_BARS && slot > 8 * (log10(largest + 1) + 1.5);
    for (int32_t c = 0; c < result->k; c++) {
        double size = (double)result->sizes[c];
        double top = y_of(&axes, size);
        dgc_add(out, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" fill=\"%s\"/>\n",
                x_of(&axes, c) - width / 2, top, width, BOTTOM - top,
                dgc_cluster_paint(view, c).fill);
        if (numbered) {
            dgc_add_label(out, x_of(&axes, c), top - 9, "middle", dgc_numeral_of(size).text);
        }
    }
    dgc_close_svg(out);
}

typedef struct series {
    dgc_point (*point)(const dgc_result *result, size_t index);
    size_t count;
    size_t chosen; /* gets a ring */
    const char *colour;
    const char *name; /* stands at its end */
} series;

static dgc_point pixel_of(const plot_axes *axes, const dgc_result *result, series line,
                          size_t index) {
    dgc_point point = line.point(result, index);
    return (dgc_point){x_of(axes, point.x), y_of(axes, point.y)};
}

static void add_series(dgc_text *out, const plot_axes *axes, const dgc_result *result,
                       series line) {
    size_t drawn = line.count < MAX_POINTS ? line.count : MAX_POINTS;
    dgc_add(out, "<g fill=\"%s\"><path fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\" d=\"",
            line.colour, line.colour);
    for (size_t i = 0; i < drawn; i++) {
        dgc_point at = pixel_of(axes, result, line, i ? i * (line.count - 1) / (drawn - 1) : 0);
        dgc_add(out, "%c%.1f %.1f", i ? 'L' : 'M', at.x, at.y);
    }
    dgc_add(out, "\"/>");
    for (size_t i = 0; i < line.count && line.count <= MAX_MARKERS; i++) {
        dgc_point at = pixel_of(axes, result, line, i);
        dgc_add(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.6\"/>", at.x, at.y);
    }
    dgc_point at = pixel_of(axes, result, line, line.chosen);
    dgc_add(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"6\" fill=\"none\" stroke=\"" DGC_INK "\"/>",
            at.x, at.y);
    dgc_add_label(out, RIGHT + 10, pixel_of(axes, result, line, line.count - 1).y, "start",
                  line.name);
    dgc_add(out, "</g>\n");
}

static dgc_point delta_at(const dgc_result *result, size_t t) {
    return (dgc_point){(double)t, result->history.records[t].scores.delta};
}

static dgc_point delta_p_at(const dgc_result *result, size_t t) {
    return (dgc_point){(double)t, result->history.records[t].scores.delta_p};
}

void dgc_add_history_chart(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    size_t count = (size_t)result->history.count;
    size_t best = (size_t)result->history.best;
    double highest = 0;
    for (size_t t = 0; t < count; t++) {
        highest = fmax(highest, fmax(delta_at(result, t).y, delta_p_at(result, t).y));
    }
    plot_axes axes = {whole_axis(0, (double)count - 1, "iteration"),
                      value_axis(0, highest, 1e-6, "clustering value")};
    open_chart(out, "iterations", "The clustering values by iteration", &axes);
    add_series(out, &axes, result,
               (series){delta_p_at, count, best, DGC_ACCENT,
                        "δ<tspan dy=\"4\" font-size=\"10\">P</tspan>"});
    add_series(out, &axes, result, (series){delta_at, count, best, "#0077bb", "δ"});
    dgc_close_svg(out);
}

static dgc_point evidence_at(const dgc_result *result, size_t index) {
    const dgc_k_trial *trial = dgc_result_k_trial(result, index);
    return (dgc_point){trial->k, trial->evidence};
}

void dgc_add_trial_chart(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    size_t count = result->k_trial_count;
    size_t chosen = 0;
    double low = 0;
    double high = 0;
    for (size_t i = 0; i < count; i++) {
        double evidence = evidence_at(result, i).y;
        low = isfinite(evidence) ? fmin(low, evidence) : low;
        high = fmax(high, evidence);
        chosen = result->k_trials[i].k == result->k ? i : chosen;
    }
    plot_axes axes = {whole_axis(result->k_trials[0].k, result->k_trials[count - 1].k, "clusters"),
                      value_axis(low, high, 1e-6, "evidence (nats)")};
    open_chart(out, "choice-of-k", "The evidence for each k", &axes);
    add_series(out, &axes, result, (series){evidence_at, count, chosen, "#0077bb", ""});
    dgc_close_svg(out);
}
