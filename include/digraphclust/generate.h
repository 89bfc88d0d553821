/* Random digraphs with planted clusters: the paper's directed stochastic block model. */
#ifndef DIGRAPHCLUST_GENERATE_H
#define DIGRAPHCLUST_GENERATE_H

#include "common.h"
#include "graph.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Two vertices of one cluster, or of two that the meta-graph joins, get one edge with probability
 * p. It follows the meta-graph with probability eta; inside a cluster a fair coin directs it. */
typedef struct dgc_model {
    int32_t k;
    uint64_t size; /* the vertices in each cluster; their mean if size_ratio is above 1 */

    /* Set one of these two. */
    double p;
    uint64_t edges; /* p becomes whatever makes this the expected number */

    /* DGC_META_ANY, the default, joins each pair of clusters with probability gamma and directs it
     * by a fair coin. DGC_META_ACYCLIC directs it from the lower number to the higher. */
    dgc_meta meta;
    double gamma; /* default 0.5 */
    double eta;   /* from 0.5 to 1; default 0.9 */

    /* The last cluster's size over the first's, with even steps between. Default 1. */
    double size_ratio;
    /* 0 for none, or from 1: vertices get propensities t with P(t > x) ~ x^-degree_tail and mean 1
     * in each cluster, and a pair's probability becomes min(1, p t t'). */
    double degree_tail;
    /* Also join the other pairs of clusters with probability p, directed by a fair coin. */
    bool background;

    uint64_t seed;
    int32_t threads; /* 0: as many as the environment allows */
    dgc_monitor monitor;

    /* 0 for none, or up to 10: each vertex gets independent propensities a to send and b to
     * receive, from log-normal(0, lopsided), times its t, and scaled to mean 1 in each cluster. The
     * edge from u to v has the probability p s a(u) b(v), where s is eta, 1 - eta or 1/2. A pair
     * still gets at most one edge: if its two probabilities add up to over 1, both are scaled down.
     */
    double lopsided;
    /* 0 for one p everywhere, or the expected share of the edges that lie inside clusters. p then
     * holds inside clusters, and the probability between them is whatever gives this share. */
    double inside;
    /* 0, or under DGC_META_ANY the number of clusters that each sends to, drawn at random in
     * place of gamma. */
    int32_t successors;
    /* 0, or from 3 and dividing k: the clusters form this many groups of consecutive numbers. The
     * meta-graph's shape holds inside each group, and each cluster also sends to every cluster of
     * the next group, around a cycle. */
    int32_t groups;
    uint64_t reserved[13];
} dgc_model;

/* A graph with the truth that it was drawn from. */
typedef struct dgc_planted dgc_planted;

DGC_API void dgc_model_init(dgc_model *model);

/* Finds what is wrong with the model before anything is drawn. dgc_generate checks it too. */
DGC_API dgc_status dgc_model_check(const dgc_model *model, dgc_error *error);

/* Draws a graph on k * size vertices, numbered at random, in time linear in its size. A seed gives
 * the same graph at any thread count. Free the result with dgc_planted_free. */
DGC_API dgc_status dgc_generate(const dgc_model *model, dgc_planted **planted, dgc_error *error);

DGC_API void dgc_planted_free(dgc_planted *planted);

/* These live as long as `planted` does. A vertex that drew no edge still has its true label. */
DGC_API const dgc_graph *dgc_planted_graph(const dgc_planted *planted);
DGC_API const int32_t *dgc_planted_labels(const dgc_planted *planted);
DGC_API const dgc_meta_edge *dgc_planted_meta_graph(const dgc_planted *planted, size_t *count);

/* The model's p, or the one found for its number of edges. Under `inside` it is that of a pair in
 * one cluster. */
DGC_API double dgc_planted_p(const dgc_planted *planted);

#ifdef __cplusplus
}
#endif

#endif
