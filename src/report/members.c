#include "report/members.h"

#include "graph/graph.h"
#include "report/coarse.h"

#include <string.h>

typedef struct candidate {
    double degree; /* 0 for a place that is not taken */
    uint64_t row;
} candidate;

/* Inserts into a list sorted by falling degree. Of equal degrees, the earlier stays ahead. */
static void insert_candidate(candidate *places, size_t most, candidate next) {
    if (next.degree <= places[most - 1].degree) {
        return;
    }
    size_t place = most - 1;
    for (; place > 0 && places[place - 1].degree < next.degree; place--) {
        places[place] = places[place - 1];
    }
    places[place] = next;
}

static void take_places(const candidate *places, size_t count, dgc_members *members) {
    for (size_t i = 0; i < count; i++) {
        members->rows[i] = (uint32_t)places[i].row;
        members->counts[i / members->most] += places[i].degree > 0;
    }
}

/* Each rank selects the highest degrees among its own rows, and then merges the lists of all ranks.
 */
static bool select_top(const dgc_view *view, dgc_members *members) {
    const dgc_csr *csr = &view->graph->csr;
    dgc_pool pool = dgc_pool_open(view->pool->ctx);
    size_t most = members->most;
    size_t places = (size_t)view->result->k * most;
    size_t candidates = places * (size_t)dgc_team_size(pool.ctx);
    candidate *mine = dgc_take_zero(&pool, places, sizeof *mine);
    candidate *all = dgc_take(&pool, candidates, sizeof *all);
    for (uint32_t u = 0; pool.ok && u < csr->rows; u++) {
        uint32_t row = csr->first_row + u;
        size_t cluster = (size_t)view->result->labels[dgc_vertex_of_row(view->graph, row)];
        insert_candidate(mine + cluster * most, most, (candidate){csr->degrees[u], row});
    }
    bool ok = pool.ok && dgc_team_gather(pool.ctx, mine, places * sizeof *mine, all);
    for (size_t i = places; ok && i < candidates; i++) {
        insert_candidate(all + i % places / most * most, most, all[i]);
    }
    if (ok) {
        take_places(all, places, members);
    }
    dgc_pool_close(&pool);
    return ok;
}

static void take_first(const dgc_members *kept, size_t k, dgc_members *members) {
    for (size_t c = 0; c < k; c++) {
        members->counts[c] = kept->counts[c] < members->most ? kept->counts[c] : members->most;
        memcpy(members->rows + c * members->most, kept->rows + c * kept->most,
               members->counts[c] * sizeof *members->rows);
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

bool dgc_find_members(const dgc_view *view, size_t most, const dgc_members *kept,
                      dgc_members *members) {
    size_t k = (size_t)view->result->k;
    *members = (dgc_members){.most = most};
    members->counts = dgc_take_zero(view->pool, k, sizeof *members->counts);
    members->rows = dgc_take(view->pool, k * most, sizeof *members->rows);
    if (!view->pool->ok) {
        return false;
    }
    if (view->graph && kept) {
        take_first(kept, k, members);
    } else if (view->graph && !select_top(view, members)) {
        return false;
    }
    members->named = view->graph && any_named(view, members);
    return true;
}

bool dgc_pool_members(const dgc_view *view, const dgc_members *leaders, size_t most,
                      dgc_members *members) {
    const dgc_result *clusters = view->finer->result;
    size_t groups = (size_t)view->result->k;
    *members = (dgc_members){.most = most, .named = leaders->named};
    members->counts = dgc_take_zero(view->pool, groups, sizeof *members->counts);
    members->rows = dgc_take(view->pool, groups * most, sizeof *members->rows);
    candidate *places = dgc_take_zero(view->pool, groups * most, sizeof *places);
    for (size_t c = 0; view->pool->ok && c < (size_t)clusters->k; c++) {
        if (leaders->counts[c] > 0) {
            insert_candidate(places + view->finer->coarse->group_of[c] * most, most,
                             (candidate){clusters->volumes[c], leaders->rows[c * leaders->most]});
        }
    }
    if (view->pool->ok) {
        take_places(places, groups * most, members);
    }
    return view->pool->ok;
}

void dgc_add_member_list(dgc_text *out, const dgc_view *view, const dgc_members *members,
                         int32_t cluster, size_t begin, size_t end, size_t longest) {
    dgc_add(out, "<ul>");
    for (size_t rank = begin; rank < end; rank++) {
        dgc_name_buffer buffer;
        dgc_add(out, "<li>");
        dgc_add_escaped(out, DGC_SYNTAX_XML, dgc_member_name(view, members, cluster, rank, &buffer),
                        longest);
        dgc_add(out, "</li>");
    }
    dgc_add(out, "</ul>");
}

size_t dgc_member_vertex(const dgc_view *view, const dgc_members *members, int32_t cluster,
                         size_t rank) {
    return dgc_vertex_of_row(view->graph, members->rows[(size_t)cluster * members->most + rank]);
}

const char *dgc_member_name(const dgc_view *view, const dgc_members *members, int32_t cluster,
                            size_t rank, dgc_name_buffer *buffer) {
    return dgc_shown_name(view, dgc_member_vertex(view, members, cluster, rank), buffer);
}

const char *dgc_shown_name(const dgc_view *view, size_t vertex, dgc_name_buffer *buffer) {
    const char *name = view->options.names ? view->options.names[vertex] : NULL;
    if (!name || !*name) {
        name = dgc_graph_vertex_title(view->graph, vertex);
    }
    return name && *name ? name : dgc_graph_vertex_name(view->graph, vertex, buffer);
}
