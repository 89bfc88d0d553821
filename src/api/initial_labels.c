#include "api/initial_labels.h"

const int32_t *dgc_number_from_zero(dgc_pool *pool, const dgc_graph *graph, const int32_t *labels,
                                    size_t k) {
    if (!labels) {
        return NULL;
    }
    bool used[DGC_MAX_CLUSTERS + 1] = {0};
    int32_t highest = 0;
    for (uint32_t row = 0; row < graph->csr.total_rows; row++) {
        int32_t label = labels[dgc_vertex_of_row(graph, row)];
        if (label < 0 || label > DGC_MAX_CLUSTERS) {
            return labels;
        }
        used[label] = true;
        highest = label > highest ? label : highest;
    }
    int32_t numbers[DGC_MAX_CLUSTERS + 1] = {0};
    int32_t count = 0;
    for (int32_t label = 0; label <= highest; label++) {
        numbers[label] = count;
        count += used[label];
    }
    if ((size_t)count != k || highest < count) {
        return labels;
    }
    int32_t *renumbered = dgc_take_zero(pool, graph->vertices, sizeof *renumbered);
    for (uint32_t row = 0; renumbered && row < graph->csr.total_rows; row++) {
        uint32_t vertex = dgc_vertex_of_row(graph, row);
        renumbered[vertex] = numbers[labels[vertex]];
    }
    return renumbered;
}
