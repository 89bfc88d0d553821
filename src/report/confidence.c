#include "report/confidence.h"

#include "digraphclust/trust.h"

static bool is_listed(const dgc_examples *examples, size_t vertex) {
    for (size_t i = 0; i < examples->count; i++) {
        if (examples->vertices[i] == vertex) {
            return true;
        }
    }
    return false;
}

/* Of equal keys, the earlier offer stays ahead. */
static void offer(dgc_examples *examples, size_t vertex, double key) {
    bool full = examples->count == DGC_MOST_EXAMPLES;
    if ((full && key >= examples->keys[DGC_MOST_EXAMPLES - 1]) || is_listed(examples, vertex)) {
        return;
    }
    examples->count += !full;
    size_t place = examples->count - 1;
    for (; place > 0 && examples->keys[place - 1] > key; place--) {
        examples->keys[place] = examples->keys[place - 1];
        examples->vertices[place] = examples->vertices[place - 1];
    }
    examples->keys[place] = key;
    examples->vertices[place] = vertex;
}

static void add_vertex(dgc_cluster_confidence *cluster, size_t vertex, double confidence) {
    cluster->mean += confidence;
    cluster->sure += confidence >= DGC_SURE;
    cluster->unlikely += confidence < 0.5;
    offer(confidence >= DGC_SURE ? &cluster->typical : &cluster->doubtful, vertex,
          confidence >= DGC_SURE ? -confidence : confidence);
}

dgc_cluster_confidence *dgc_sum_up_confidence(const dgc_view *view, const dgc_members *leading) {
    const dgc_result *result = view->result;
    const double *confidence = dgc_result_confidence(result);
    size_t k = (size_t)result->k;
    dgc_cluster_confidence *clusters =
        confidence ? dgc_take_zero(view->pool, k, sizeof *clusters) : NULL;
    if (!clusters) {
        return NULL;
    }
    for (size_t c = 0; leading && c < k; c++) {
        for (size_t rank = 0; rank < leading->counts[c]; rank++) {
            size_t vertex = dgc_member_vertex(view, leading, (int32_t)c, rank);
            if (confidence[vertex] >= DGC_SURE) {
                offer(&clusters[c].typical, vertex, -confidence[vertex]);
            }
        }
    }
    for (size_t vertex = 0; vertex < result->vertices; vertex++) {
        if (result->labels[vertex] >= 0) {
            add_vertex(&clusters[result->labels[vertex]], vertex, confidence[vertex]);
        }
    }
    for (size_t c = 0; c < k; c++) {
        clusters[c].mean /= result->sizes[c] > 0 ? (double)result->sizes[c] : 1;
    }
    return clusters;
}
