#include "method/candidates.h"

#include "refine/circulation.h"
#include "refine/split.h"
#include "spectral/kmeans/bisect.h"
#include "spectral/kmeans/kmeans.h"

enum {
    SPLIT_PASSES = 8,
    SPARSE_PASSES = 48,   /* power iteration is slow where few edges stay inside */
    MOST_CENTRES = 64,    /* of plain k-means; more clusters come from bisecting those */
    KMEANS_PASSES = 25,   /* later ones only shift the borders inside a cluster */
    SAMPLE_POINTS = 4096, /* for k-means, and SAMPLE_POINTS_A_CLUSTER more */
    SAMPLE_POINTS_A_CLUSTER = 128
};

static dgc_random draw(dgc_search *search) {
    dgc_random stream = dgc_random_fork(dgc_run_random(search->run), DGC_FOR_SEARCH);
    return dgc_random_fork(stream, search->draws++);
}

bool dgc_search_from_points(dgc_search *search, const dgc_points *points,
                            const dgc_clustering *from, size_t k) {
    size_t centres = k < MOST_CENTRES ? k : MOST_CENTRES;
    dgc_kmeans_request request = {
        .k = centres,
        .starts = search->run->plan.kmeans_starts,
        .sample_step =
            search->run->csr->total_rows / (SAMPLE_POINTS + SAMPLE_POINTS_A_CLUSTER * centres),
        .random = draw(search),
        .most_passes = KMEANS_PASSES,
        .from = from,
    };
    search->is_random = false;
    search->start_k = k;
    dgc_label *labels = search->candidate.labels;
    if (from && k > centres) {
        memcpy(labels, from->labels, points->count * sizeof *labels);
        return dgc_bisect_clusters(search->ctx, points, from->flow.k, k, request.random, labels);
    }
    bool ok = dgc_kmeans(search->ctx, points, &request, labels);
    for (size_t u = 0; ok && from && k > from->flow.k && u < points->count; u++) {
        labels[u] = labels[u] < from->flow.k ? from->labels[u] : labels[u];
    }
    return ok && (k == centres ||
                  dgc_bisect_clusters(search->ctx, points, centres, k, draw(search), labels));
}

void dgc_search_from_random(dgc_search *search, size_t k) {
    search->is_random = true;
    search->start_k = k;
    dgc_label_at_random(search->ctx, search->run->csr, draw(search), (uint32_t)k,
                        search->candidate.labels);
}

void dgc_search_from_labels(dgc_search *search, const dgc_label *labels, size_t k) {
    search->is_random = false;
    search->start_k = k;
    memcpy(search->candidate.labels, labels, search->run->csr->columns * sizeof *labels);
}

void dgc_search_from(dgc_search *search, const dgc_clustering *clustering) {
    dgc_search_from_labels(search, clustering->labels, clustering->flow.k);
    dgc_flow_copy(&search->candidate.flow, &clustering->flow);
}

static bool halve(dgc_search *search, bool tied, int passes) {
    const dgc_csr *csr = search->observed->factors.csr;
    search->start_k *= 2;
    return dgc_measure_flow(search->ctx, csr, &search->candidate) &&
           dgc_split_clusters(search->ctx, csr, tied, passes, draw(search), &search->candidate);
}

bool dgc_search_from_halves(dgc_search *search, const dgc_clustering *clustering, bool tied) {
    dgc_search_from(search, clustering);
    /* With shortlists, sweeps are the dearer way to bring a split out. */
    return halve(search, tied, (dgc_has_shortlists(clustering->flow.k) ? 2 : 1) * SPLIT_PASSES);
}

bool dgc_count_candidate_edges(dgc_search *search) {
    dgc_csr unweighted = *search->run->csr;
    unweighted.weights = NULL;
    dgc_flow_set_k(&search->candidate.flow, search->start_k);
    return dgc_measure_flow(search->ctx, &unweighted, &search->candidate);
}

bool dgc_halve_below_degree(dgc_search *search, double degree, bool tied) {
    const dgc_flow *flow = &search->candidate.flow;
    dgc_label *labels = search->candidate.labels;
    size_t k = search->start_k;
    dgc_label *second_halves = dgc_alloc(search->ctx, k, sizeof *second_halves);
    bool ok = second_halves && dgc_count_candidate_edges(search);
    size_t count = k;
    for (size_t c = 0; ok && c < k; c++) {
        bool is_sparse = flow->volumes[c] < degree * flow->sizes[c];
        second_halves[c] = (dgc_label)(is_sparse ? count++ : c);
    }
    ok = ok && (count == k || halve(search, tied, SPARSE_PASSES));
    for (size_t u = 0; ok && count > k && u < search->run->csr->rows; u++) {
        labels[u] = labels[u] < k ? labels[u] : second_halves[labels[u] - k];
    }
    search->start_k = count;
    dgc_free(second_halves);
    return ok;
}

bool dgc_search_from_thirds(dgc_search *search, const dgc_clustering *clustering) {
    const dgc_csr *csr = search->observed->factors.csr;
    dgc_search_from(search, clustering);
    return dgc_measure_flow(search->ctx, csr, &search->candidate) &&
           dgc_split_by_circulation(search->ctx, csr, draw(search), &search->candidate,
                                    &search->start_k);
}
