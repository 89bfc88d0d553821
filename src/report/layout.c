/* A layered drawing after Sugiyama, Tagawa and Toda (1981): order the nodes so that few arrows
 * point backwards, assign layers, and order each layer by barycentres. Sizes are in pixels, and
 * they and the other constants here only affect the picture's looks. */
#include "report/layout.h"

#include <math.h>

enum {
    N = DGC_MAX_NODES,
    FEW_NODES = 12,
    MARGIN = 16,
    UNTANGLING_ROUNDS = 8
};

/* An arrow under this share of its clusters' strongest ones does not affect the layout. */
#define NOISE 0.05

/* The arrows that shape the picture, by their net strength. */
typedef struct backbone {
    size_t count;
    double net[N][N];
    size_t order[N]; /* an order in which few arrows lead backwards */
} backbone;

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
    for (size_t e = 0; e < flows->count && layout->curve_count < DGC_MAX_CURVES; e++) {
        const dgc_arrow *arrow = &flows->arrows[e];
        dgc_curve curve = {
            .arrow = arrow, .from = node_of(layout, arrow->from), .to = node_of(layout, arrow->to)};
        if (curve.from < layout->node_count && curve.to < layout->node_count) {
            layout->curves[layout->curve_count++] = curve;
        }
    }
}

/* A cluster's strongest arrow always counts, so that none is placed at random. */
static void find_backbone(const dgc_layout *layout, double threshold, backbone *main_arrows) {
    double strongest[N] = {0};
    for (size_t e = 0; e < layout->curve_count; e++) {
        const dgc_curve *curve = &layout->curves[e];
        strongest[curve->from] = fmax(strongest[curve->from], dgc_net_strength(curve->arrow));
        strongest[curve->to] = fmax(strongest[curve->to], dgc_net_strength(curve->arrow));
    }
    main_arrows->count = layout->node_count;
    for (size_t e = 0; e < layout->curve_count; e++) {
        const dgc_curve *curve = &layout->curves[e];
        double net = dgc_net_strength(curve->arrow);
        double reference = fmin(strongest[curve->from], strongest[curve->to]);
        if (net >= (curve->arrow->share > threshold ? NOISE : 1) * reference) {
            main_arrows->net[curve->from][curve->to] = net;
        }
    }
}

typedef struct balance {
    double in, out;
} balance;

static balance balance_of(const backbone *main_arrows, const bool *removed, size_t node) {
    balance sum = {0};
    for (size_t other = 0; other < main_arrows->count; other++) {
        if (!removed[other]) {
            sum.in += main_arrows->net[other][node];
            sum.out += main_arrows->net[node][other];
        }
    }
    return sum;
}

/* Orders the nodes greedily. The next is a source among those left or, failing that, the one with
 * the largest share of outflow. */
static void order_nodes(backbone *main_arrows) {
    bool removed[N] = {0};
    for (size_t place = 0; place < main_arrows->count; place++) {
        double best = -1;
        for (size_t node = 0; node < main_arrows->count; node++) {
            balance sum = balance_of(main_arrows, removed, node);
            double outward = sum.in > 0 ? sum.out / (sum.in + sum.out) : 1;
            if (!removed[node] && outward > best) {
                best = outward;
                main_arrows->order[place] = node;
            }
        }
        removed[main_arrows->order[place]] = true;
    }
}

static bool circulates(const backbone *main_arrows) {
    const bool removed[N] = {0};
    for (size_t node = 0; node < main_arrows->count; node++) {
        balance sum = balance_of(main_arrows, removed, node);
        if (sum.in == 0 || sum.out == 0) {
            return false;
        }
    }
    return true;
}

static void place_on_ring(const backbone *main_arrows, double node_radius, dgc_layout *layout) {
    double radius = fmax(140, (double)main_arrows->count * (2 * node_radius + 30) / (2 * M_PI));
    double centre = radius + node_radius + MARGIN;
    layout->width = layout->height = 2 * centre;
    size_t top = 0;
    while (main_arrows->order[top] != 0) {
        top++;
    }
    for (size_t place = 0; place < main_arrows->count; place++) {
        double angle = 2 * M_PI * ((double)place - (double)top) / (double)main_arrows->count;
        layout->nodes[main_arrows->order[place]].at =
            (dgc_point){centre + radius * sin(angle), centre - radius * cos(angle)};
    }
}

typedef struct layering {
    size_t of[N];
    size_t sizes[N];
    size_t count;
    bool skipped; /* some arrow passes a layer by */
} layering;

/* Each node goes below all that send to it, in the first layer that is not full. */
static layering find_layers(const backbone *main_arrows, size_t capacity) {
    layering layers = {0};
    for (size_t place = 0; place < main_arrows->count; place++) {
        size_t node = main_arrows->order[place];
        size_t layer = 0;
        size_t highest = N;
        for (size_t before = 0; before < place; before++) {
            size_t other = main_arrows->order[before];
            if (main_arrows->net[other][node] > 0 || main_arrows->net[node][other] > 0) {
                layer = layers.of[other] >= layer ? layers.of[other] + 1 : layer;
                highest = layers.of[other] < highest ? layers.of[other] : highest;
            }
        }
        while (layers.sizes[layer] == capacity) {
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
static double barycentre_of(const backbone *main_arrows, const layering *layers,
                            const dgc_layout *layout, size_t node) {
    double moment = 0;
    double total = 0;
    for (size_t other = 0; other < main_arrows->count; other++) {
        if (layers->of[other] < layers->of[node]) {
            moment += main_arrows->net[other][node] * layout->nodes[other].at.x;
            total += main_arrows->net[other][node];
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

static void place_layer(const backbone *main_arrows, const layering *layers, size_t layer, double y,
                        double border, dgc_layout *layout) {
    double barycentres[N];
    for (size_t node = 0; node < main_arrows->count; node++) {
        barycentres[node] = barycentre_of(main_arrows, layers, layout, node);
    }
    for (size_t node = 0; node < main_arrows->count; node++) {
        if (layers->of[node] != layer) {
            continue;
        }
        double slot = 0.5 + shift_of(layers, layer);
        for (size_t other = 0; other < main_arrows->count; other++) {
            slot += layers->of[other] == layer &&
                    (barycentres[other] < barycentres[node] ||
                     (barycentres[other] == barycentres[node] && other < node));
        }
        double x = border + (layout->width - 2 * border) * slot / (double)layers->sizes[layer];
        layout->nodes[node].at = (dgc_point){x, y};
    }
}

static double squared_lengths(const backbone *main_arrows, const dgc_layout *layout, size_t node,
                              double x) {
    double stretch = 0;
    for (size_t other = 0; other < main_arrows->count; other++) {
        double apart = layout->nodes[other].at.x - x;
        stretch += (main_arrows->net[node][other] + main_arrows->net[other][node]) * apart * apart;
    }
    return stretch;
}

/* Swaps nodes of a layer while that shortens their arrows, which also undoes most crossings. */
static void untangle(const backbone *main_arrows, const layering *layers, dgc_layout *layout) {
    for (int round = 0; round < UNTANGLING_ROUNDS; round++) {
        for (size_t a = 0; a < main_arrows->count; a++) {
            for (size_t b = 0; b < a; b++) {
                double xa = layout->nodes[a].at.x;
                double xb = layout->nodes[b].at.x;
                if (layers->of[a] == layers->of[b] &&
                    squared_lengths(main_arrows, layout, a, xb) +
                            squared_lengths(main_arrows, layout, b, xa) <
                        squared_lengths(main_arrows, layout, a, xa) +
                            squared_lengths(main_arrows, layout, b, xb)) {
                    layout->nodes[a].at.x = xb;
                    layout->nodes[b].at.x = xa;
                }
            }
        }
    }
}

static void place_in_layers(const backbone *main_arrows, double node_radius, dgc_layout *layout) {
    double border = node_radius + MARGIN;
    layout->width =
        main_arrows->count > FEW_NODES ? 860 : 400 + 20 * fmax(0, (double)main_arrows->count - 3);
    size_t capacity = (size_t)((layout->width - 2 * border) / (2 * node_radius + 20));
    layering layers = find_layers(main_arrows, capacity);
    double steps = (double)layers.count - 1;
    double spare = (main_arrows->count > FEW_NODES ? 420 : 230) / fmax(steps, 1);
    double gap = 2 * node_radius + fmax(layers.skipped ? 6 : 22, fmin(90, spare));
    layout->height = 2 * border + gap * steps;
    for (size_t layer = 0; layer < layers.count; layer++) {
        place_layer(main_arrows, &layers, layer, border + gap * (double)layer, border, layout);
    }
    untangle(main_arrows, &layers, layout);
}

dgc_layout *dgc_lay_out(const dgc_view *view, const dgc_flows *flows) {
    size_t count = DGC_MAX_NODES;
    const int32_t *clusters = dgc_list_clusters(view, flows, &count);
    dgc_layout *layout = dgc_take_zero(view->pool, 1, sizeof *layout);
    backbone *main_arrows = dgc_take_zero(view->pool, 1, sizeof *main_arrows);
    if (!view->pool->ok) {
        return NULL;
    }
    layout->node_count = count;
    size_nodes(view, clusters, layout);
    list_curves(flows, layout);
    find_backbone(layout, flows->threshold, main_arrows);
    order_nodes(main_arrows);
    layout->ring = circulates(main_arrows);
    if (layout->ring) {
        place_on_ring(main_arrows, largest_radius(view, count), layout);
    } else {
        place_in_layers(main_arrows, largest_radius(view, count), layout);
    }
    return layout;
}
