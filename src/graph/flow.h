/* A labelling of the rows with its flow matrix F, from which every score follows. */
#ifndef DGC_GRAPH_FLOW_H
#define DGC_GRAPH_FLOW_H

#include "base/memory.h"
#include "base/random.h"
#include "graph/csr.h"

/* Over all ranks, in the CSR's units. The arrays lie end to end, in this order. */
typedef struct dgc_flow {
    size_t k;
    double *between; /* between[i * k + j] is the weight going from cluster i to cluster j */
    double *sizes;
    double *volumes;
} dgc_flow;

typedef struct dgc_clustering {
    dgc_label *labels; /* for each of the CSR's columns */
    dgc_flow flow;
} dgc_clustering;

/* These allocate for k clusters. dgc_flow_set_k may later lower k. */
dgc_flow dgc_take_flow(dgc_pool *pool, size_t k);
dgc_clustering dgc_take_clustering(dgc_pool *pool, const dgc_csr *csr, size_t k);

/* Lays the arrays out for another k. Their contents are lost. */
void dgc_flow_set_k(dgc_flow *flow, size_t k);

void dgc_flow_copy(dgc_flow *to, const dgc_flow *from);
void dgc_clustering_copy(const dgc_csr *csr, dgc_clustering *to, const dgc_clustering *from);

/* Sets what each cluster sends and receives. */
void dgc_flow_margins(const dgc_flow *flow, double *sent, double *received);

/* Adds each cluster c of `flow` to new_label[c] of `pooled`. */
void dgc_pool_flow(const dgc_flow *flow, const dgc_label *new_label, const dgc_flow *pooled);

/* Sets the volumes from `between`. */
void dgc_flow_add_up(dgc_flow *flow);

/* dgc_sum_blocks over the rows, for a task in which a row adds only to sums that are its cluster's
 * own. If they are many, each thread takes the rows of some clusters, and adds to the totals. */
bool dgc_sum_by_label(dgc_context *ctx, dgc_blocks rows, const dgc_label *labels, size_t k,
                      dgc_task *task, const void *job, dgc_sum sum);

/* Sets the flow, and the ghosts' labels, from the rows' labels, in one parallel pass. */
bool dgc_measure_flow(dgc_context *ctx, const dgc_csr *csr, dgc_clustering *clustering);

/* Labels the rows uniformly at random, leaving no cluster empty. */
void dgc_label_at_random(const dgc_context *ctx, const dgc_csr *csr, dgc_random random, uint32_t k,
                         dgc_label *labels);

/* The same, and measures the flow. */
bool dgc_cluster_at_random(dgc_context *ctx, const dgc_csr *csr, dgc_random random,
                           dgc_clustering *clustering);

/* Replaces each label c by new_label[c], one of `k`, and adds up the flow to match. */
bool dgc_relabel(dgc_context *ctx, const dgc_csr *csr, const dgc_label *new_label, size_t k,
                 dgc_clustering *clustering);

static inline double dgc_flow_at(const dgc_flow *flow, size_t from, size_t to) {
    return flow->between[from * flow->k + to];
}

#endif
