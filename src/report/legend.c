#include "report/legend.h"

#include "report/svg.h"

#include <math.h>

enum {
    LONGEST_NAME = 60, /* characters */
    FONT_SIZE = 12,
    NAME_INDENT = 19,
    GAP = 18,
    LINE = 21
};

dgc_legend dgc_plan_legend(const dgc_groups *groups, double room) {
    double entries = 0;
    double widest = 0;
    for (size_t wedge = 0; wedge < DGC_WEDGES; wedge++) {
        if (groups->names[wedge]) {
            entries++;
            widest = fmax(widest, dgc_text_width(groups->names[wedge], LONGEST_NAME, FONT_SIZE));
        }
    }
    double column_width = NAME_INDENT + widest + GAP;
    double columns = fmax(1, fmin(entries, floor((room + GAP) / column_width)));
    return (dgc_legend){.groups = groups,
                        .columns = (size_t)columns,
                        .column_width = column_width,
                        .width = entries > 0 ? columns * column_width - GAP : 0,
                        .height = LINE * ceil(entries / columns)};
}

void dgc_add_legend(dgc_text *out, const dgc_legend *legend, double left, double top) {
    size_t shown = 0;
    for (size_t wedge = 0; wedge < DGC_WEDGES; wedge++) {
        const char *name = legend->groups->names[wedge];
        if (name) {
            size_t line = shown / legend->columns;
            double x = left + legend->column_width * (double)(shown++ % legend->columns);
            double y = top + LINE * (double)line;
            dgc_add(out,
                    "<g class=\"legend\"><rect x=\"%.0f\" y=\"%.0f\" width=\"13\" height=\"13\" "
                    "fill=\"%s\"/><text x=\"%.0f\" y=\"%.0f\" font-size=\"%d\">",
                    x, y, dgc_wedge_colour(wedge), x + NAME_INDENT, y + 11, FONT_SIZE);
            dgc_add_escaped(out, DGC_SYNTAX_XML, name, LONGEST_NAME);
            dgc_add(out, "</text></g>\n");
        }
    }
}
