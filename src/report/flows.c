#include "report/flows.h"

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

static int by_falling_weight(const void *left, const void *right) {
    const dgc_arrow *a = left;
    const dgc_arrow *b = right;
    if (a->weight == b->weight) {
        return by_clusters(a, b);
    }
    return a->weight < b->weight ? 1 : -1;
}

static void fill_arrows(const dgc_result *result, dgc_arrow *arrows) {
    size_t k = (size_t)result->k;
    size_t measured = 0;
    const dgc_meta_edge_share *shares = dgc_result_meta_edges(result, &measured);
    for (size_t e = 0; e < result->meta_edge_count; e++) {
        dgc_meta_edge edge = result->meta_graph[e];
        double along = result->flow[(size_t)edge.from * k + (size_t)edge.to];
        double against = result->flow[(size_t)edge.to * k + (size_t)edge.from];
        double share = ratio(bounded(along), bounded(along) + bounded(against));
        arrows[e] = (dgc_arrow){edge.from, edge.to, along, share, 0, NAN, NAN};
        if (shares && e < measured) {
            arrows[e].low = shares[e].low;
            arrows[e].high = shares[e].high;
        }
    }
    qsort(arrows, result->meta_edge_count, sizeof *arrows, by_falling_weight);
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
    if (!view->pool->ok) {
        return false;
    }
    fill_arrows(result, flows->arrows);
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
