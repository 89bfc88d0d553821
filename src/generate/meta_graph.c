#include "generate/meta_graph.h"

#include "generate/model.h"

/* The clusters of one group, and the random numbers that join them. */
typedef struct group {
    const dgc_model *model;
    dgc_blueprint *plan;
    size_t first, size;
    dgc_random stream;
    uint64_t draws;
} group;

static void join(dgc_blueprint *plan, size_t from, size_t to) {
    plan->links[from * plan->k + to] = DGC_LINK_OUT;
    plan->links[to * plan->k + from] = DGC_LINK_IN;
}

static dgc_link unjoined_link(const dgc_model *model) {
    return model->background ? DGC_LINK_FAIR : DGC_LINK_NONE;
}

static void join_members(const group *g, size_t from, size_t to) {
    join(g->plan, g->first + from, g->first + to % g->size);
}

static void join_at_random(group *g) {
    for (size_t j = 1; j < g->size; j++) {
        for (size_t i = 0; i < j; i++) {
            bool joined = dgc_random_unit(g->stream, g->draws++) < g->model->gamma;
            bool heads = dgc_random_unit(g->stream, g->draws++) < 0.5;
            bool rising = heads || g->model->meta.shape == DGC_META_ACYCLIC;
            if (joined) {
                join_members(g, rising ? i : j, rising ? j : i);
            }
        }
    }
}

/* Moves the head of a meta-edge to a cluster that its tail is not joined to. Its old head is one.
 */
static void rewire(group *g, size_t from, size_t to) {
    dgc_blueprint *plan = g->plan;
    plan->links[from * plan->k + to] = plan->links[to * plan->k + from] = unjoined_link(g->model);
    do {
        to = g->first + dgc_random_below(g->stream, g->draws++, (uint32_t)g->size);
    } while (to == from || dgc_link_between(plan, from, to) != unjoined_link(g->model));
    join(plan, from, to);
}

/* A ring lattice with every edge rewired (Watts and Strogatz 1998). Drawing the successors outright
 * could leave the last clusters too few to draw from. */
static void join_to_successors(group *g) {
    size_t successors = (size_t)g->model->successors;
    for (size_t i = 0; i < g->size; i++) {
        for (size_t step = 1; step <= successors; step++) {
            join_members(g, i, i + step);
        }
    }
    for (size_t i = 0; i < g->size; i++) {
        for (size_t step = 1; step <= successors; step++) {
            rewire(g, g->first + i, g->first + (i + step) % g->size);
        }
    }
}

static void join_inside(group *g) {
    dgc_meta_shape shape = g->model->meta.shape;
    if (g->model->successors > 0) {
        join_to_successors(g);
    } else if (shape == DGC_META_ANY || shape == DGC_META_ACYCLIC) {
        join_at_random(g);
    } else {
        for (size_t i = 0; i + (shape != DGC_META_CYCLE) < g->size; i++) {
            join_members(g, i, i + 1);
        }
    }
}

static void join_to_next_group(const group *g) {
    size_t next = (g->first + g->size) % g->plan->k;
    for (size_t i = 0; i < g->size; i++) {
        for (size_t j = 0; j < g->size; j++) {
            join(g->plan, g->first + i, next + j);
        }
    }
}

static bool join_as_given(dgc_context *ctx, const dgc_meta *meta, dgc_blueprint *plan) {
    for (size_t e = 0; e < meta->edge_count; e++) {
        dgc_meta_edge edge = meta->edges[e];
        if (dgc_link_between(plan, (size_t)edge.from, (size_t)edge.to) == DGC_LINK_IN) {
            return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                            "the meta-graph joins %d and %d both ways; keep one direction",
                            edge.from, edge.to);
        }
        join(plan, (size_t)edge.from, (size_t)edge.to);
    }
    return true;
}

bool dgc_link_clusters(dgc_context *ctx, const dgc_model *model, dgc_blueprint *plan) {
    size_t k = plan->k;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            plan->links[i * k + j] = i == j ? DGC_LINK_FAIR : unjoined_link(model);
        }
    }
    if (model->meta.shape == DGC_META_GIVEN) {
        return join_as_given(ctx, &model->meta, plan);
    }
    group g = {model, plan, .size = (size_t)dgc_group_size(model),
               .stream = dgc_random_fork(plan->random, DGC_DRAW_META)};
    for (; g.first < k; g.first += g.size) {
        join_inside(&g);
        if (model->groups > 0) {
            join_to_next_group(&g);
        }
    }
    return true;
}
