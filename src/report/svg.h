/* What the figures share. They are styled by attributes alone and have no ids, so each stands on
 * its own in a file or beside others in a notebook. */
#ifndef DGC_REPORT_SVG_H
#define DGC_REPORT_SVG_H

#include "report/view.h"

#define DGC_INK "#222222"
#define DGC_FAINT_INK "#666666"
#define DGC_ACCENT "#cc3311"

/* `name` is the figure's class, and the stem of its file's name. */
void dgc_open_svg(dgc_text *out, const char *name, const char *description, double width,
                  double height);
void dgc_close_svg(dgc_text *out);

/* `anchor` is "start", "middle" or "end", and y is the text's middle. The text is not escaped, so
 * it must not come from a user. */
void dgc_add_label(dgc_text *out, double x, double y, const char *anchor, const char *text);

/* Reads upwards, with its middle at (x, y). */
void dgc_add_upright_label(dgc_text *out, double x, double y, const char *text);

/* A generous estimate of the pixels that the first `most` characters of a text take, at a font size
 * in pixels. The viewer chooses the font, so the width cannot be known. */
double dgc_text_width(const char *text, size_t most, double font_size);

/* One of nine colours that colour-blind readers can tell apart. */
const char *dgc_distinct_colour(size_t index);

typedef struct dgc_paint {
    char fill[8];
    const char *ink; /* for text on it */
} dgc_paint;

/* The same in every figure, and for all clusters of a coarse group; grey where colours stand for
 * the caller's groups. */
dgc_paint dgc_cluster_paint(const dgc_view *view, int32_t cluster);

#endif
