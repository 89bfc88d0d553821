#include "support/shapes.h"

#include "base/random.h"
#include "support/dense.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

static void *grown(void *array, size_t count, size_t size) {
    void *larger = realloc(array, (2 * count + 1) * size);
    if (!larger) {
        abort();
    }
    return larger;
}

void add_edge(edge_arrays *edges, size_t source, size_t target, double weight) {
    size_t e = edges->count++;
    if ((e & (e - 1)) == 0) {
        edges->sources = grown(edges->sources, e, sizeof *edges->sources);
        edges->targets = grown(edges->targets, e, sizeof *edges->targets);
        edges->weights = grown(edges->weights, e, sizeof *edges->weights);
    }
    edges->sources[e] = (uint32_t)source;
    edges->targets[e] = (uint32_t)target;
    edges->weights[e] = weight;
    size_t higher = source > target ? source : target;
    edges->vertices = higher < edges->vertices ? edges->vertices : higher + 1;
}

void add_star(edge_arrays *edges, size_t size) {
    size_t hub = edges->vertices;
    for (size_t leaf = 1; leaf < size; leaf++) {
        add_edge(edges, hub, hub + leaf, 1);
    }
}

void add_path(edge_arrays *edges, size_t size) {
    size_t first = edges->vertices;
    for (size_t u = first + 1; u < first + size; u++) {
        add_edge(edges, u - 1, u, 1);
    }
}

void add_cycle(edge_arrays *edges, size_t size) {
    add_path(edges, size);
    add_edge(edges, edges->vertices - 1, edges->vertices - size, 1);
}

void add_random(edge_arrays *edges, size_t size, uint64_t seed, bool weighted) {
    size_t first = edges->vertices;
    for (size_t e = 1; e < 3 * size; e++) {
        dgc_random draw = dgc_random_fork(dgc_random_seeded(seed), e);
        size_t u = e < size ? e : dgc_random_below(draw, 0, (uint32_t)size);
        size_t v = dgc_random_below(draw, 1, (uint32_t)(e < size ? e : size));
        double weight = weighted ? pow(100, dgc_random_unit(draw, 2)) : 1;
        add_edge(edges, first + u, first + v, weight);
        if (dgc_random_below(draw, 3, 5) == 0) {
            add_edge(edges, first + v, first + u, dgc_random_below(draw, 4, 2) ? weight : 1);
        }
    }
}

void reciprocate(edge_arrays *edges) {
    for (size_t e = 0, count = edges->count; e < count; e++) {
        add_edge(edges, edges->targets[e], edges->sources[e], edges->weights[e]);
    }
}

dgc_graph *finish_graph(edge_arrays *edges) {
    dgc_graph *graph = graph_of_edges(*edges, NULL);
    free(edges->sources);
    free(edges->targets);
    free(edges->weights);
    *edges = (edge_arrays){0};
    return graph;
}

dgc_graph *assorted_graph(uint64_t seed) {
    dgc_random draw = dgc_random_seeded(seed);
    edge_arrays edges = {0};
    bool weighted = seed % 2;
    add_random(&edges, 20 + dgc_random_below(draw, 0, 100), seed, weighted);
    for (uint64_t more = seed % 3 == 0 ? 0 : 1 + seed % 9; more > 0; more--) {
        size_t largest = more == 1 ? 80 : 8;
        add_random(&edges, 2 + dgc_random_below(draw, more, (uint32_t)largest), seed + more,
                   weighted);
    }
    if (seed % 7 == 0) {
        reciprocate(&edges); /* so that every pair of clusters is tied */
    }
    return finish_graph(&edges);
}

dgc_graph *with_pareto_weights(const dgc_graph *graph, double tail, int exponent) {
    size_t m = dgc_graph_edges(graph);
    edge_arrays edges = {dgc_graph_vertices(graph), m, zeros(m, sizeof(uint32_t)),
                         zeros(m, sizeof(uint32_t)), zeros(m, sizeof(double))};
    dgc_graph_copy_edges(graph, edges.sources, edges.targets, NULL);
    for (size_t e = 0; e < m; e++) {
        double weight = pow(1 - dgc_random_unit(dgc_random_seeded(1), e), -1 / tail);
        edges.weights[e] = ldexp(round(16 * weight), exponent);
    }
    return finish_graph(&edges);
}
