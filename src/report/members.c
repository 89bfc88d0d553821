#include "report/members.h"

#include "graph/graph.h"

#include <string.h>

static void offer(dgc_members *members, const double *degrees, size_t cluster, uint32_t row) {
    uint32_t *rows = members->rows + cluster * members->most;
    size_t place = members->counts[cluster];
    members->counts[cluster] += place < members->most;
    for (; place > 0 && degrees[rows[place - 1]] < degrees[row]; place--) {
        if (place < members->most) {
            rows[place] = rows[place - 1];
        }
    }
    if (place < members->most) {
        rows[place] = row;
    }
}

static bool any_named(const dgc_view *view, const dgc_members *members) {
    for (int32_t c = 0; c < view->result->k; c++) {
        for (size_t rank = 0; rank < members->counts[c]; rank++) {
            dgc_name_buffer buffer;
            const char *name = dgc_member_name(view, members, c, rank, &buffer);
            if (name[strspn(name, "-0123456789")]) {
                return true;
            }
        }
    }
    return false;
}

bool dgc_find_members(const dgc_view *view, size_t most, dgc_members *members) {
    size_t k = (size_t)view->result->k;
    *members = (dgc_members){.most = most};
    members->counts = dgc_take_zero(view->pool, k, sizeof *members->counts);
    members->rows = dgc_take(view->pool, k * most, sizeof *members->rows);
    if (!view->pool->ok) {
        return false;
    }
    for (uint32_t row = 0; view->graph && row < view->graph->csr.rows; row++) {
        int32_t cluster = view->result->labels[dgc_vertex_of_row(view->graph, row)];
        offer(members, view->graph->csr.degrees, (size_t)cluster, row);
    }
    members->named = view->graph && any_named(view, members);
    return true;
}

const char *dgc_member_name(const dgc_view *view, const dgc_members *members, int32_t cluster,
                            size_t rank, dgc_name_buffer *buffer) {
    size_t vertex =
        dgc_vertex_of_row(view->graph, members->rows[(size_t)cluster * members->most + rank]);
    const char *name = view->options.names ? view->options.names[vertex] : NULL;
    if (!name || !*name) {
        name = dgc_graph_vertex_title(view->graph, vertex);
    }
    return name && *name ? name : dgc_graph_vertex_name(view->graph, vertex, buffer);
}
