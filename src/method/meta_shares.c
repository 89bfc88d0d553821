#include "method/meta_shares.h"

#include "refine/held_out.h"

#include <math.h>

/* Widens the interval to hold that of this share of so many independent edges. */
static void widen(dgc_meta_edge_share *edge, double share, double edges) {
    const double z = 1.959964;
    double centre = (edges * share + z * z / 2) / (edges + z * z);
    double radius = z * sqrt(edges * share * (1 - share) + z * z / 4) / (edges + z * z);
    edge->low = fmax(fmin(edge->low, centre - radius), 0);
    edge->high = fmin(fmax(edge->high, centre + radius), 1);
}

typedef struct count {
    double share;
    double both;
} count;

static count count_of(const double *flow, size_t k, dgc_meta_edge edge) {
    double forward = flow[(size_t)edge.from * k + (size_t)edge.to];
    double both = forward + flow[(size_t)edge.to * k + (size_t)edge.from];
    return (count){both > 0 ? forward / both : 0.5, both};
}

bool dgc_measure_meta_shares(const dgc_posterior *posterior, dgc_result *result) {
    size_t k = dgc_posterior_k(posterior);
    double *held_out = dgc_alloc(posterior->ctx, k * k, sizeof *held_out);
    result->meta_shares =
        dgc_alloc(posterior->ctx, result->meta_edge_count, sizeof *result->meta_shares);
    bool ok = held_out && result->meta_shares && dgc_measure_held_out_flow(posterior, held_out);
    for (size_t e = 0; ok && e < result->meta_edge_count; e++) {
        dgc_meta_edge ends = result->meta_graph[e];
        double share = count_of(result->flow, k, ends).share;
        count fitted = count_of(posterior->model.flow.between, k, ends);
        count unbiased = count_of(held_out, k, ends);
        dgc_meta_edge_share *edge = &result->meta_shares[e];
        *edge = (dgc_meta_edge_share){
            ends.from, ends.to, result->flow[(size_t)ends.from * k + (size_t)ends.to],
            share,     share,   share};
        widen(edge, share, fitted.both);
        widen(edge, fitted.share, fitted.both);
        widen(edge, unbiased.share, unbiased.both);
    }
    dgc_free(held_out);
    return ok;
}

void dgc_doubt_shares_within(const dgc_label *groups, dgc_result *result) {
    for (size_t e = 0; e < result->meta_edge_count; e++) {
        dgc_meta_edge_share *edge = &result->meta_shares[e];
        if (groups[edge->from] == groups[edge->to]) {
            edge->high = fmax(edge->high, 1 - edge->low);
            edge->low = 1 - edge->high;
        }
    }
}
