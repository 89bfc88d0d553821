/* The legend of the groups' colours, in columns as wide as the longest name. */
#ifndef DGC_REPORT_LEGEND_H
#define DGC_REPORT_LEGEND_H

#include "report/groups.h"

/* In pixels. Without groups, the width and the height are 0. */
typedef struct dgc_legend {
    const dgc_groups *groups;
    size_t columns;
    double column_width;
    double width, height;
} dgc_legend;

/* It is wider than `room` only if a single name is. */
dgc_legend dgc_plan_legend(const dgc_groups *groups, double room);

void dgc_add_legend(dgc_text *out, const dgc_legend *legend, double left, double top);

#endif
