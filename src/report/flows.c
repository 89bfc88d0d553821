#include "report/flows.h"

#include "base/ranking.h"
#include "digraphclust/trust.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The paper's figures draw an arrow where more than this share of the weight follows it. */
#define PAPERS_THRESHOLD 0.8

/* Sums of huge weights may be infinite, and this keeps two of them addable. */
static double bounded(double weight) {
    return fmin(weight, DBL_MAX / 2);
}

static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

static int by_clusters(const void *left, const void *right) {
    const dgc_arrow *a = left;
    const dgc_arrow *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static double weight_from(const dgc_result *result, int32_t from, int32_t to) {
    return result->flow[(size_t)from * (size_t)result->k + (size_t)to];
}

/* Random labels have millions of meta-edges, and a stop cannot wait for qsort. Those of equal
 * weight stay as the result lists them, which is by their clusters. */
static const uint32_t *rank_meta_edges(dgc_pool *pool, const dgc_result *result) {
    double *weights = dgc_take(pool, result->meta_edge_count, sizeof *weights);
    for (size_t e = 0; weights && e < result->meta_edge_count; e++) {
        weights[e] = weight_from(result, result->meta_graph[e].from, result->meta_graph[e].to);
    }
    return dgc_rank_falling(pool, weights, result->meta_edge_count);
}

static bool fill_arrows(dgc_context *ctx, const dgc_result *result, dgc_arrow *arrows) {
    size_t measured = 0;
    const dgc_meta_edge_share *shares = dgc_result_meta_edges(result, &measured);
    dgc_pool pool = dgc_pool_open(ctx);
    const uint32_t *places = rank_meta_edges(&pool, result);
    for (size_t rank = 0; places && rank < result->meta_edge_count; rank++) {
        size_t e = places[rank];
        dgc_meta_edge edge = result->meta_graph[e];
        double along = weight_from(result, edge.from, edge.to);
        double against = weight_from(result, edge.to, edge.from);
        double share = ratio(bounded(along), bounded(along) + bounded(against));
        arrows[rank] = (dgc_arrow){edge.from, edge.to, along, share, 0, NAN, NAN};
        if (shares && e < measured) {
            arrows[rank].low = shares[e].low;
            arrows[rank].high = shares[e].high;
        }
    }
    dgc_pool_close(&pool);
    return places != NULL;
}

static void fill_volume_shares(const dgc_result *result, double *shares) {
    double largest = 0;
    for (int32_t i = 0; i < result->k; i++) {
        largest = fmax(largest, bounded(result->volumes[i]));
    }
    double total = 0;
    for (int32_t i = 0; i < result->k; i++) {
        shares[i] = ratio(bounded(result->volumes[i]), largest);
        total += shares[i];
    }
    for (int32_t i = 0; i < result->k; i++) {
        shares[i] = ratio(shares[i], total);
    }
}

double dgc_net_strength(const dgc_arrow *arrow) {
    return arrow->share > 0.5 ? arrow->strength * (2 - 1 / arrow->share) : 0;
}

/* Keeps the paper's threshold, unless it would hide more net flow than it shows. */
static double choose_threshold(const dgc_flows *flows) {
    double shown_less_hidden = 0;
    for (size_t e = 0; e < flows->count; e++) {
        const dgc_arrow *arrow = &flows->arrows[e];
        shown_less_hidden += (arrow->share > PAPERS_THRESHOLD ? 1 : -1) * dgc_net_strength(arrow);
    }
    return shown_less_hidden >= 0 ? PAPERS_THRESHOLD : 0.5;
}

/* Sets the strengths and the threshold. */
static void weigh_arrows(const dgc_view *view, dgc_flows *flows) {
    dgc_arrow *arrows = flows->arrows;
    for (size_t e = 0; e < flows->count; e++) {
        arrows[e].strength = ratio(bounded(arrows[e].weight), bounded(arrows[0].weight));
    }
    double asked = view->options.threshold;
    flows->threshold = asked > 0 ? asked : choose_threshold(flows);
}

bool dgc_find_flows(const dgc_view *view, dgc_flows *flows) {
    const dgc_result *result = view->result;
    *flows = (dgc_flows){.count = result->meta_edge_count};
    flows->arrows = dgc_take(view->pool, flows->count, sizeof *flows->arrows);
    flows->volume_shares = dgc_take(view->pool, (size_t)result->k, sizeof *flows->volume_shares);
    view->pool->ok = view->pool->ok && fill_arrows(view->pool->ctx, result, flows->arrows);
    if (!view->pool->ok) {
        return false;
    }
    fill_volume_shares(result, flows->volume_shares);
    weigh_arrows(view, flows);
    return true;
}

dgc_arrow *dgc_list_arrows(const dgc_view *view, const dgc_flows *flows, size_t *count) {
    *count = *count < flows->count ? *count : flows->count;
    dgc_arrow *arrows = dgc_take(view->pool, *count, sizeof *arrows);
    if (arrows) {
        memcpy(arrows, flows->arrows, *count * sizeof *arrows);
        qsort(arrows, *count, sizeof *arrows, by_clusters);
    }
    return arrows;
}

static int32_t shown_at(const dgc_flows *flows, size_t index) {
    return flows->among ? flows->among[index] : (int32_t)index;
}

int32_t *dgc_list_clusters(const dgc_view *view, const dgc_flows *flows, size_t *count) {
    const double *shares = flows->volume_shares;
    size_t k = flows->among ? flows->among_count : (size_t)view->result->k;
    int32_t *clusters = dgc_take(view->pool, *count, sizeof *clusters);
    size_t listed = 0;
    for (size_t i = 0; clusters && i < k; i++) {
        double share = shares[shown_at(flows, i)];
        size_t ahead = 0;
        for (size_t j = 0; j < k && ahead < *count; j++) {
            double other = shares[shown_at(flows, j)];
            ahead += other > share || (other == share && j < i);
        }
        if (ahead < *count) {
            clusters[listed++] = shown_at(flows, i);
        }
    }
    *count = listed;
    return clusters;
}

bool dgc_narrow_flows(const dgc_view *view, size_t clusters, size_t arrows, dgc_flows *flows) {
    const int32_t *among = dgc_list_clusters(view, flows, &clusters);
    bool *kept = dgc_take_zero(view->pool, (size_t)view->result->k, sizeof *kept);
    dgc_flows narrow = {
        .volume_shares = flows->volume_shares, .among = among, .among_count = clusters};
    narrow.arrows = dgc_take(view->pool, arrows, sizeof *narrow.arrows);
    if (!view->pool->ok) {
        return false;
    }
    for (size_t i = 0; i < clusters; i++) {
        kept[among[i]] = true;
    }
    for (size_t e = 0; e < flows->count && narrow.count < arrows; e++) {
        if (kept[flows->arrows[e].from] && kept[flows->arrows[e].to]) {
            narrow.arrows[narrow.count++] = flows->arrows[e];
        }
    }
    weigh_arrows(view, &narrow);
    *flows = narrow;
    return true;
}
