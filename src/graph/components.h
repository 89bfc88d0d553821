/* The weakly connected components. */
#ifndef DGC_GRAPH_COMPONENTS_H
#define DGC_GRAPH_COMPONENTS_H

#include "base/memory.h"
#include "graph/csr.h"

typedef struct dgc_component {
    const uint32_t *rows; /* this rank's rows in it, rising; NULL if the graph is connected */
    uint32_t row_count;
    /* Over all ranks. */
    uint32_t total_rows;
    uint64_t entries;
    double largest_degree;
} dgc_component;

/* The same list on every rank, by falling number of edges. */
typedef struct dgc_components {
    dgc_component *list;
    size_t count;
} dgc_components;

/* A parallel union-find, nearly linear in the edges. The result lives in `pool`. */
bool dgc_find_components(dgc_pool *pool, const dgc_csr *csr, dgc_components *components);

static inline uint32_t dgc_component_row(const dgc_component *component, size_t index) {
    return component->rows ? component->rows[index] : (uint32_t)index;
}

#endif
