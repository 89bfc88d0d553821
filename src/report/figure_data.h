/* The parts of the figures that are computed from the edges. Under MPI no rank has all the edges,
 * so the ranks compute them together and keep them in the result. */
#ifndef DGC_REPORT_FIGURE_DATA_H
#define DGC_REPORT_FIGURE_DATA_H

#include "report/grid.h"
#include "report/members.h"

struct dgc_figure_data {
    dgc_members members;
    dgc_grid grid;
};

/* All ranks call it. Any one can then make every report by itself. */
bool dgc_keep_figure_data(dgc_context *ctx, const dgc_graph *graph, dgc_result *result);

/* These take what the result has kept, if it has, and otherwise compute it from the graph. */
bool dgc_get_members(const dgc_view *view, size_t most, dgc_members *members);
bool dgc_get_grid(const dgc_view *view, dgc_grid *grid);

#endif
