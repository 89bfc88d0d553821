/* Where the meta-graph's clusters and arrows go: in layers from the sources down to the sinks or,
 * if the flow has neither, round a ring. */
#ifndef DGC_REPORT_LAYOUT_H
#define DGC_REPORT_LAYOUT_H

#include "report/flows.h"

/* Past these, only the largest are drawn. */
enum {
    DGC_MAX_NODES = 64,
    DGC_MAX_CURVES = 600
};

typedef struct dgc_point {
    double x, y;
} dgc_point;

typedef struct dgc_node {
    int32_t cluster;
    dgc_point at;
    double radius;
} dgc_node;

/* A quadratic Bezier curve between the centres of two nodes. */
typedef struct dgc_curve {
    const dgc_arrow *arrow;
    size_t from, to;
    dgc_point control;
    double label_at; /* from 0 to 1 along it */
} dgc_curve;

typedef struct dgc_layout {
    double width, height;
    bool ring;
    size_t node_count;
    size_t curve_count;
    dgc_node nodes[DGC_MAX_NODES];
    dgc_curve curves[DGC_MAX_CURVES]; /* the heaviest first */
} dgc_layout;

/* Places the nodes and lists the curves, for dgc_route_curves to shape. NULL on failure. */
dgc_layout *dgc_lay_out(const dgc_view *view, const dgc_flows *flows);

#endif
