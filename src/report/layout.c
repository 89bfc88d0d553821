#include "report/layout.h"

#include <math.h>

enum {
    N = DGC_MOST_NODES,
    FEW_NODES = 12,
    MARGIN = 16,
    UNTANGLING_ROUNDS = 8
};

/* An arrow under this share of its clusters' strongest ones is noise, and gets no say. */
#define NOISE 0.05

/* The arrows that shape the picture, by their net strength. */
typedef struct skeleton {
    size_t count;
    double net[N][N];
    size_t order[N]; /* few arrows lead backwards in it */
} skeleton;

static double largest_radius(const dgc_view *view, size_t nodes) {
    double radius = nodes <= FEW_NODES ? 30 : 17;
    return view->options.groups ? 1.3 * radius : radius;
}

static void size_nodes(const dgc_view *view, const int32_t *clusters, dgc_layout *layout) {
    const uint64_t *sizes = view->result->sizes;
    double largest = 1;
    for (size_t i = 0; i < layout->node_count; i++) {
        largest = fmax(largest, (double)sizes[clusters[i]]);
    }
    double most = largest_radius(view, layout->node_count);
    double least = view->options.groups ? 18 : 12;
    for (size_t i = 0; i < layout->node_count; i++) {
        double radius = most * sqrt((double)sizes[clusters[i]] / largest);
        layout->nodes[i] = (dgc_node){.cluster = clusters[i], .radius = fmax(radius, least)};
    }
}

static size_t node_of(const dgc_layout *layout, int32_t cluster) {
    size_t i = 0;
    while (i < layout->node_count && layout->nodes[i].cluster != cluster) {
        i++;
    }
    return i;
}

static void list_curves(const dgc_flows *flows, dgc_layout *layout) {
    for (size_t e = 0; e < flows->count && layout->curve_count < DGC_MOST_CURVES; e++) {
        const dgc_arrow *arrow = &flows->arrows[e];
        dgc_curve curve = {
            .arrow = arrow, .from = node_of(layout, arrow->from), .to = node_of(layout, arrow->to)};
        if (curve.from < layout->node_count && curve.to < layout->node_count) {
            layout->curves[layout->curve_count++] = curve;
        }
    }
}

/* A cluster's strongest arrow always counts, so that none is placed at random. */
static void find_skeleton(const dgc_layout *layout, double threshold, skeleton *bones) {
    double strongest[N] = {0};
    for (size_t e = 0; e < layout->curve_count; e++) {
        const dgc_curve *curve = &layout->curves[e];
        strongest[curve->from] = fmax(strongest[curve->from], dgc_net_strength(curve->arrow));
        strongest[curve->to] = fmax(strongest[curve->to], dgc_net_strength(curve->arrow));
    }
    bones->count = layout->node_count;
    for (size_t e = 0; e < layout->curve_count; e++) {
        const dgc_curve *curve = &layout->curves[e];
        double net = dgc_net_strength(curve->arrow);
        double yardstick = fmin(strongest[curve->from], strongest[curve->to]);
        if (net >= (curve->arrow->share > threshold ? NOISE : 1) * yardstick) {
            bones->net[curve->from][curve->to] = net;
        }
    }
}

typedef struct balance {
    double in, out;
} balance;

static balance balance_of(const skeleton *bones, const bool *gone, size_t node) {
    balance sum = {0};
    for (size_t other = 0; other < bones->count; other++) {
        if (!gone[other]) {
            sum.in += bones->net[other][node];
            sum.out += bones->net[node][other];
        }
    }
    return sum;
}

/* Takes a source if there is one, or else the node that is nearest to being one. */
static void order_nodes(skeleton *bones) {
    bool gone[N] = {0};
    for (size_t place = 0; place < bones->count; place++) {
        double best = -1;
        for (size_t node = 0; node < bones->count; node++) {
            balance sum = balance_of(bones, gone, node);
            double outward = sum.in > 0 ? sum.out / (sum.in + sum.out) : 1;
            if (!gone[node] && outward > best) {
                best = outward;
                bones->order[place] = node;
            }
        }
        gone[bones->order[place]] = true;
    }
}

static bool circulates(const skeleton *bones) {
    const bool gone[N] = {0};
    for (size_t node = 0; node < bones->count; node++) {
        balance sum = balance_of(bones, gone, node);
        if (sum.in == 0 || sum.out == 0) {
            return false;
        }
    }
    return true;
}

static void place_on_ring(const skeleton *bones, double node_radius, dgc_layout *layout) {
    double radius = fmax(140, (double)bones->count * (2 * node_radius + 30) / (2 * M_PI));
    double centre = radius + node_radius + MARGIN;
    layout->width = layout->height = 2 * centre;
    size_t top = 0;
    while (bones->order[top] != 0) {
        top++;
    }
    for (size_t place = 0; place < bones->count; place++) {
        double angle = 2 * M_PI * ((double)place - (double)top) / (double)bones->count;
        layout->nodes[bones->order[place]].at =
            (dgc_point){centre + radius * sin(angle), centre - radius * cos(angle)};
    }
}

typedef struct layering {
    size_t of[N];
    size_t sizes[N];
    size_t count;
    bool skipped; /* some arrow passes a layer by */
} layering;

/* Each node goes below all that send to it, in the first layer that has room. */
static layering find_layers(const skeleton *bones, size_t room) {
    layering layers = {0};
    for (size_t place = 0; place < bones->count; place++) {
        size_t node = bones->order[place];
        size_t layer = 0;
        size_t highest = N;
        for (size_t before = 0; before < place; before++) {
            size_t other = bones->order[before];
            if (bones->net[other][node] > 0 || bones->net[node][other] > 0) {
                layer = layers.of[other] >= layer ? layers.of[other] + 1 : layer;
                highest = layers.of[other] < highest ? layers.of[other] : highest;
            }
        }
        while (layers.sizes[layer] == room) {
            layer++;
        }
        layers.of[node] = layer;
        layers.sizes[layer]++;
        layers.count = layer >= layers.count ? layer + 1 : layers.count;
        layers.skipped |= layer > highest + 1;
    }
    return layers;
}

/* The mean x of the nodes above that send to this one. */
static double pull_on(const skeleton *bones, const layering *layers, const dgc_layout *layout,
                      size_t node) {
    double moment = 0;
    double total = 0;
    for (size_t other = 0; other < bones->count; other++) {
        if (layers->of[other] < layers->of[node]) {
            moment += bones->net[other][node] * layout->nodes[other].at.x;
            total += bones->net[other][node];
        }
    }
    return total > 0 ? moment / total : layout->width / 2;
}

/* Where arrows pass layers by, the inner layers shift sideways in turn to let them through. */
static double shift_of(const layering *layers, size_t layer) {
    if (!layers->skipped || layer == 0 || layer + 1 == layers->count) {
        return 0;
    }
    double swing = layers->count > 6 ? 0.42 * sin(2.4 * (double)layer) : 0.36;
    return layers->count <= 6 && layer % 2 ? -swing : swing;
}

static void place_layer(const skeleton *bones, const layering *layers, size_t layer, double y,
                        double border, dgc_layout *layout) {
    double pulls[N];
    for (size_t node = 0; node < bones->count; node++) {
        pulls[node] = pull_on(bones, layers, layout, node);
    }
    for (size_t node = 0; node < bones->count; node++) {
        if (layers->of[node] != layer) {
            continue;
        }
        double slot = 0.5 + shift_of(layers, layer);
        for (size_t other = 0; other < bones->count; other++) {
            slot += layers->of[other] == layer &&
                    (pulls[other] < pulls[node] || (pulls[other] == pulls[node] && other < node));
        }
        double x = border + (layout->width - 2 * border) * slot / (double)layers->sizes[layer];
        layout->nodes[node].at = (dgc_point){x, y};
    }
}

static double stretch_of(const skeleton *bones, const dgc_layout *layout, size_t node, double x) {
    double stretch = 0;
    for (size_t other = 0; other < bones->count; other++) {
        double apart = layout->nodes[other].at.x - x;
        stretch += (bones->net[node][other] + bones->net[other][node]) * apart * apart;
    }
    return stretch;
}

/* Swaps nodes of a layer while that shortens their arrows, which also undoes most crossings. */
static void untangle(const skeleton *bones, const layering *layers, dgc_layout *layout) {
    for (int round = 0; round < UNTANGLING_ROUNDS; round++) {
        for (size_t a = 0; a < bones->count; a++) {
            for (size_t b = 0; b < a; b++) {
                double xa = layout->nodes[a].at.x;
                double xb = layout->nodes[b].at.x;
                if (layers->of[a] == layers->of[b] &&
                    stretch_of(bones, layout, a, xb) + stretch_of(bones, layout, b, xa) <
                        stretch_of(bones, layout, a, xa) + stretch_of(bones, layout, b, xb)) {
                    layout->nodes[a].at.x = xb;
                    layout->nodes[b].at.x = xa;
                }
            }
        }
    }
}

static void place_in_layers(const skeleton *bones, double node_radius, dgc_layout *layout) {
    double border = node_radius + MARGIN;
    layout->width = bones->count > FEW_NODES ? 860 : 400 + 20 * fmax(0, (double)bones->count - 3);
    size_t room = (size_t)((layout->width - 2 * border) / (2 * node_radius + 20));
    layering layers = find_layers(bones, room);
    double steps = (double)layers.count - 1;
    double spare = (bones->count > FEW_NODES ? 420 : 230) / fmax(steps, 1);
    double gap = 2 * node_radius + fmax(layers.skipped ? 6 : 22, fmin(90, spare));
    layout->height = 2 * border + gap * steps;
    for (size_t layer = 0; layer < layers.count; layer++) {
        place_layer(bones, &layers, layer, border + gap * (double)layer, border, layout);
    }
    untangle(bones, &layers, layout);
}

dgc_layout *dgc_lay_out(const dgc_view *view, const dgc_flows *flows) {
    size_t count = DGC_MOST_NODES;
    const int32_t *clusters = dgc_list_clusters(view, flows, &count);
    dgc_layout *layout = dgc_take_zero(view->pool, 1, sizeof *layout);
    skeleton *bones = dgc_take_zero(view->pool, 1, sizeof *bones);
    if (!view->pool->ok) {
        return NULL;
    }
    layout->node_count = count;
    size_nodes(view, clusters, layout);
    list_curves(flows, layout);
    find_skeleton(layout, flows->threshold, bones);
    order_nodes(bones);
    layout->ring = circulates(bones);
    if (layout->ring) {
        place_on_ring(bones, largest_radius(view, count), layout);
    } else {
        place_in_layers(bones, largest_radius(view, count), layout);
    }
    return layout;
}
