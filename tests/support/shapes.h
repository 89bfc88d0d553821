/* Graphs of known shapes. In each, every vertex has an edge, so rows and vertices coincide. */
#ifndef DGC_TESTS_SHAPES_H
#define DGC_TESTS_SHAPES_H

#include "support/edges.h"

/* Appends to a list that starts zeroed. */
void add_edge(edge_arrays *edges, size_t source, size_t target, double weight);

/* Each of these appends one component on `size` new vertices. */
void add_star(edge_arrays *edges, size_t size);
void add_path(edge_arrays *edges, size_t size);
void add_cycle(edge_arrays *edges, size_t size);

/* A random tree and twice as many other edges, a fifth of them with a reverse. The weights are 1,
 * or spread over two decades. */
void add_random(edge_arrays *edges, size_t size, uint64_t seed, bool weighted);

/* Gives every edge a reverse of the same weight. */
void reciprocate(edge_arrays *edges);

/* Makes the graph and frees the list. */
dgc_graph *finish_graph(edge_arrays *edges);

/* A copy whose weights are random, with P(w > x) ~ x^-tail, times 2^exponent. */
dgc_graph *with_pareto_weights(const dgc_graph *graph, double tail, int exponent);

/* For property tests: up to about 200 vertices in one or many components, weighted for odd seeds.
 */
dgc_graph *assorted_graph(uint64_t seed);

#endif
