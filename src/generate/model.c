#include "generate/model.h"

#include <math.h>

static bool require(dgc_context *ctx, bool holds, const char *message) {
    return holds || dgc_fail(ctx, DGC_ERROR_ARGUMENT, "%s", message);
}

static bool within(double value, double low, double high) {
    return isfinite(value) && value >= low && value <= high;
}

static bool check_counts(dgc_context *ctx, const dgc_model *model) {
    if (model->k < 2 || model->k > DGC_MAX_CLUSTERS) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT, "k must be from 2 to %d, not %d", DGC_MAX_CLUSTERS,
                        model->k);
    }
    int most = DGC_MAX_VERTICES / model->k;
    if (model->size < 1 || model->size > (uint64_t)most) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "the size of a cluster must be from 1 to %d when k is %d", most, model->k);
    }
    return require(ctx, model->threads >= 0, "the number of threads must not be negative");
}

static bool check_given_meta(dgc_context *ctx, const dgc_meta *meta, int32_t k) {
    if (!meta->edges) {
        return require(ctx, meta->edge_count == 0, "the meta-graph's edges are NULL");
    }
    for (size_t e = 0; e < meta->edge_count; e++) {
        dgc_meta_edge edge = meta->edges[e];
        if (edge.from < 0 || edge.from >= k || edge.to < 0 || edge.to >= k ||
            edge.from == edge.to) {
            return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                            "the meta-edge %d -> %d must join two different clusters from 0 to %d",
                            edge.from, edge.to, k - 1);
        }
    }
    return true;
}

static bool check_groups(dgc_context *ctx, const dgc_model *model) {
    return model->groups == 0 ||
           (require(ctx, model->groups >= 3 && model->k % model->groups == 0,
                    "`groups` must be 3 or more, and divide k") &&
            require(ctx, model->meta.shape != DGC_META_GIVEN,
                    "a given meta-graph names all its edges, so it cannot go with `groups`"));
}

static bool check_successors(dgc_context *ctx, const dgc_model *model, int32_t members) {
    if (model->successors < 0 || model->successors > (members - 1) / 2) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "`successors` can be at most %d among %d clusters, since no two are joined "
                        "both ways",
                        (members - 1) / 2, members);
    }
    return require(ctx, model->successors == 0 || model->meta.shape == DGC_META_ANY,
                   "give the meta-graph by one of `successors` and `meta`");
}

static bool check_meta(dgc_context *ctx, const dgc_model *model) {
    dgc_meta_shape shape = model->meta.shape;
    int32_t members = dgc_group_size(model);
    return require(ctx, (unsigned)shape <= DGC_META_GIVEN, "the meta-graph's shape is unknown") &&
           require(ctx, shape != DGC_META_CYCLE || members >= 3,
                   model->groups ? "a cycle needs 3 clusters or more in each group"
                                 : "a cycle needs k of 3 or more") &&
           check_successors(ctx, model, members) &&
           (shape != DGC_META_GIVEN || check_given_meta(ctx, &model->meta, model->k));
}

bool dgc_check_model(dgc_context *ctx, const dgc_model *model) {
    return check_counts(ctx, model) &&
           require(ctx, within(model->p, 0, 1), "p must be from 0 to 1") &&
           require(ctx, (model->p > 0) != (model->edges > 0),
                   "give either p or the number of edges, and above 0") &&
           require(ctx, within(model->gamma, 0, 1), "gamma must be from 0 to 1") &&
           require(ctx, within(model->eta, 0.5, 1), "eta must be from 0.5 to 1") &&
           require(ctx, within(model->size_ratio, 1, INFINITY),
                   "the size ratio, largest to smallest, must be at least 1") &&
           require(ctx, model->degree_tail == 0 || within(model->degree_tail, 1, INFINITY),
                   "the degree tail's exponent must be at least 1") &&
           require(ctx, within(model->lopsided, 0, 10), "`lopsided` must be from 0 to 10") &&
           require(ctx, within(model->inside, 0, 1),
                   "`inside` is a share, so it must be from 0 to 1") &&
           check_groups(ctx, model) && check_meta(ctx, model);
}
