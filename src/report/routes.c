/* A search over a few bends for each arrow and a few places for its label. The weights of the costs
 * only affect the picture's looks. */
#include "report/routes.h"

#include <math.h>

enum {
    SAMPLES = 32,
    BENDS = 14,     /* tried on each side */
    BEND_STEP = 22, /* of the control point, in pixels */
    CLEARANCE = 12,
    LABEL_REACH = 22
};

double dgc_distance(dgc_point a, dgc_point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

dgc_point dgc_curve_point(const dgc_layout *layout, const dgc_curve *curve, double s, double t) {
    dgc_point from = layout->nodes[curve->from].at;
    dgc_point to = layout->nodes[curve->to].at;
    double first = (1 - s) * (1 - t);
    double last = s * t;
    double middle = 1 - first - last;
    return (dgc_point){first * from.x + middle * curve->control.x + last * to.x,
                       first * from.y + middle * curve->control.y + last * to.y};
}

static dgc_point point_at(const dgc_layout *layout, const dgc_curve *curve, double t) {
    return dgc_curve_point(layout, curve, t, t);
}

static double intrusion(dgc_point point, dgc_point centre, double reach) {
    return fmax(0, reach - dgc_distance(point, centre));
}

static double closeness_to_curve(const dgc_layout *layout, const dgc_curve *curve, dgc_point point,
                                 double reach) {
    double closeness = 0;
    for (int i = 1; i < SAMPLES; i++) {
        dgc_point other = point_at(layout, curve, (double)i / SAMPLES);
        double depth = intrusion(point, other, reach);
        closeness = depth > closeness ? depth : closeness; /* fmax crashes GCC 12 for aarch64 */
    }
    return closeness;
}

/* In pixels of overlap. Among a few curves, running along a heavier one counts too. */
static double overlap_of(const dgc_layout *layout, const dgc_curve *curve) {
    double overlap = 0;
    for (int i = 1; i < SAMPLES; i++) {
        dgc_point point = point_at(layout, curve, (double)i / SAMPLES);
        overlap += fmax(0, fabs(point.x - layout->width / 2) + CLEARANCE - layout->width / 2);
        overlap += fmax(0, fabs(point.y - layout->height / 2) + CLEARANCE - layout->height / 2);
        for (size_t n = 0; n < layout->node_count; n++) {
            if (n != curve->from && n != curve->to) {
                overlap +=
                    intrusion(point, layout->nodes[n].at, layout->nodes[n].radius + CLEARANCE);
            }
        }
        if (layout->curve_count <= DGC_MAX_LABELS && i > SAMPLES / 5 && i < SAMPLES * 4 / 5) {
            for (const dgc_curve *other = layout->curves; other < curve; other++) {
                overlap += 0.03 * closeness_to_curve(layout, other, point, CLEARANCE);
            }
        }
    }
    return overlap;
}

static void bend(const dgc_layout *layout, dgc_curve *curve, int steps) {
    dgc_point from = layout->nodes[curve->from].at;
    dgc_point to = layout->nodes[curve->to].at;
    double scale = steps * BEND_STEP / dgc_distance(from, to);
    curve->control = (dgc_point){(from.x + to.x) / 2 + scale * (to.y - from.y),
                                 (from.y + to.y) / 2 - scale * (to.x - from.x)};
}

static void route(const dgc_layout *layout, dgc_curve *curve) {
    double least = INFINITY;
    int best = 0;
    for (int size = 0; size <= BENDS && size < least; size++) {
        for (int side = size > 0 ? -1 : 1; side <= 1; side += 2) {
            bend(layout, curve, side * size);
            double cost = size + overlap_of(layout, curve);
            if (cost < least) {
                least = cost;
                best = side * size;
            }
        }
    }
    bend(layout, curve, best);
}

static double crowding_at(const dgc_layout *layout, const dgc_curve *curve, dgc_point point) {
    double crowding = 0;
    for (size_t n = 0; n < layout->node_count; n++) {
        crowding +=
            intrusion(point, layout->nodes[n].at, layout->nodes[n].radius + 2 * LABEL_REACH);
    }
    for (size_t e = 0; e < layout->curve_count; e++) {
        const dgc_curve *other = &layout->curves[e];
        if (other != curve) {
            crowding += closeness_to_curve(layout, other, point, LABEL_REACH);
        }
        if (other < curve) {
            crowding +=
                2 * intrusion(point, point_at(layout, other, other->label_at), 2 * LABEL_REACH);
        }
    }
    return crowding;
}

static void place_label(const dgc_layout *layout, dgc_curve *curve) {
    double least = INFINITY;
    for (int i = SAMPLES / 5; i <= SAMPLES * 4 / 5; i++) {
        double t = (double)i / SAMPLES;
        double cost = 20 * fabs(t - 0.47) + crowding_at(layout, curve, point_at(layout, curve, t));
        if (cost < least) {
            least = cost;
            curve->label_at = t;
        }
    }
}

void dgc_route_curves(dgc_layout *layout) {
    for (size_t e = 0; e < layout->curve_count; e++) {
        route(layout, &layout->curves[e]);
    }
    for (size_t e = 0; layout->curve_count <= DGC_MAX_LABELS && e < layout->curve_count; e++) {
        place_label(layout, &layout->curves[e]);
    }
}
