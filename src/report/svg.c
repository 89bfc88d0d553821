#include "report/svg.h"

#include "report/coarse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Paul Tol's "muted" scheme, made for colour-blind readers. */
static const char *const distinct[] = {"#332288", "#88ccee", "#117733", "#ddcc77", "#cc6677",
                                       "#44aa99", "#882255", "#999933", "#aa4499"};

/* Points along viridis, whose lightness rises steadily. */
static const double ramp[][3] = {
    {68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}};

enum {
    DISTINCT = sizeof distinct / sizeof *distinct,
    RAMP_STEPS = sizeof ramp / sizeof *ramp - 1,
    GREY = 0x8a94a0
};

void dgc_open_svg(dgc_text *out, const char *name, const char *description, double width,
                  double height) {
    dgc_add(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"%s\" role=\"img\" aria-label=\"%s\" "
            "width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" "
            "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"" DGC_INK "\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n",
            name, description, width, height, width, height);
}

void dgc_close_svg(dgc_text *out) {
    dgc_add(out, "</svg>\n");
}

void dgc_add_label(dgc_text *out, double x, double y, const char *anchor, const char *text) {
    dgc_add(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y + 4.5, anchor,
            text);
}

void dgc_add_upright_label(dgc_text *out, double x, double y, const char *text) {
    dgc_add(
        out,
        "<text transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
        x + 4.5, y, text);
}

/* In ems, by a character's first byte in UTF-8. These hold for Arial and for the wider DejaVu. */
static double character_width(unsigned char lead) {
    if (lead >= 0xe0) { /* East Asian scripts, and emoji */
        return lead >= 0xf0 ? 1.3 : 1.05;
    }
    if (lead >= 0x80 || strchr("MWmw@%#+<=>^~", lead)) {
        return 1;
    }
    if (strchr(" !'(),-./:;Ifijlrt", lead)) {
        return 0.4;
    }
    return lead >= 'a' || (lead >= '0' && lead <= '9') ? 0.64 : 0.79;
}

double dgc_text_width(const char *text, size_t most, double font_size) {
    double ems = 0;
    size_t counted = 0;
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if ((*byte & 0xc0) == 0x80) {
            continue;
        }
        if (counted++ == most) {
            return font_size * (ems + 1); /* with room for the ellipsis */
        }
        ems += character_width(*byte);
    }
    return font_size * ems;
}

const char *dgc_distinct_colour(size_t index) {
    return distinct[index % DISTINCT];
}

static unsigned long along_ramp(double share) {
    size_t step = (size_t)(share * RAMP_STEPS);
    double past = share * RAMP_STEPS - (double)step;
    unsigned long colour = 0;
    for (size_t channel = 0; channel < 3; channel++) {
        double value = (1 - past) * ramp[step][channel] + past * ramp[step + 1][channel];
        colour = colour << 8 | (unsigned long)value;
    }
    return colour;
}

dgc_paint dgc_cluster_paint(const dgc_view *view, int32_t cluster) {
    int32_t k = view->coarse ? view->coarse->groups.k : view->result->k;
    cluster = view->coarse ? view->coarse->group_of[cluster] : cluster;
    unsigned long colour = GREY;
    if (!view->options.groups) {
        colour = k <= DISTINCT ? strtoul(distinct[cluster] + 1, NULL, 16)
                               : along_ramp((cluster + 0.5) / k);
    }
    unsigned long lightness = 3 * (colour >> 16) + 6 * (colour >> 8 & 0xff) + (colour & 0xff);
    dgc_paint paint = {.ink = lightness > 1300 ? "#000000" : "#ffffff"};
    (void)snprintf(paint.fill, sizeof paint.fill, "#%06lx", colour & 0xffffff);
    return paint;
}
