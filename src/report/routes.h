/* The shapes of the meta-graph's arrows. */
#ifndef DGC_REPORT_ROUTES_H
#define DGC_REPORT_ROUTES_H

#include "report/layout.h"

/* With more curves than this, none is labelled. */
enum {
    DGC_MAX_LABELS = 21
};

/* Bends each curve as little as takes it clear of the other nodes, and finds its label a place. */
void dgc_route_curves(dgc_layout *layout);

/* The curve's blossom: its point at t when s = t, and else the control point of its part from s to
 * t. */
dgc_point dgc_curve_point(const dgc_layout *layout, const dgc_curve *curve, double s, double t);

double dgc_distance(dgc_point a, dgc_point b);

#endif
