#include "method/memberships.h"

#include <math.h>

static void keep_likeliest(const dgc_beliefs *beliefs, size_t u, size_t count,
                           dgc_kept_belief *kept) {
    memset(kept, 0, count * sizeof *kept);
    dgc_belief_list belief;
    dgc_read_belief(beliefs, u, &belief);
    for (size_t s = 0; s < belief.count; s++) {
        dgc_kept_belief next = {belief.clusters[s],
                                (uint16_t)(belief.probabilities[s] * UINT16_MAX)};
        size_t place = count;
        for (; place > 0 && kept[place - 1].probability < next.probability; place--) {
            if (place < count) {
                kept[place] = kept[place - 1];
            }
        }
        if (place < count) {
            kept[place] = next;
        }
    }
}

bool dgc_keep_beliefs(dgc_context *ctx, const dgc_graph *graph, const dgc_beliefs *beliefs,
                      dgc_memberships *memberships) {
    const dgc_csr *csr = &graph->csr;
    size_t k = memberships->k = beliefs->k;
    size_t kept = memberships->kept = k < DGC_KEPT_BELIEFS ? k : DGC_KEPT_BELIEFS;
    size_t bytes = kept * sizeof(dgc_kept_belief);
    dgc_kept_belief *all = memberships->beliefs = dgc_alloc_zero(ctx, graph->vertices, bytes);
    dgc_kept_belief *mine = ctx->team ? dgc_alloc(ctx, csr->rows, bytes) : all;
    memberships->groups = dgc_alloc(ctx, k, sizeof *memberships->groups);
    bool ok = all && mine && memberships->groups;
    if (ok) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, csr->rows))
        for (uint32_t u = 0; u < csr->rows; u++) {
            keep_likeliest(beliefs, u, kept, mine + u * kept);
        }
        for (size_t c = 0; c < k; c++) {
            memberships->groups[c] = (dgc_label)c;
        }
    }
    if (ctx->team) {
        ok = ok && dgc_team_gather(ctx, mine, csr->rows * bytes, all);
        dgc_free(mine);
    }
    /* From rows to vertices, in place: no row's vertex comes before it. */
    for (uint32_t row = csr->total_rows; ok && graph->vertex_of_row && row-- > 0;) {
        if (graph->vertex_of_row[row] != row) {
            memcpy(all + graph->vertex_of_row[row] * kept, all + row * kept, bytes);
            memset(all + row * kept, 0, bytes);
        }
    }
    return ok;
}

/* What each cluster gets of the probability that the kept beliefs leave. */
static double left_over(const dgc_memberships *memberships, const dgc_kept_belief *kept) {
    unsigned total = 0;
    for (size_t i = 0; i < memberships->kept; i++) {
        total += kept[i].probability;
    }
    return fmax(1 - (double)total / UINT16_MAX, 0) / (double)memberships->k;
}

static double confidence_of(const dgc_memberships *memberships, size_t vertex, size_t label) {
    const dgc_kept_belief *kept = memberships->beliefs + vertex * memberships->kept;
    dgc_label group = memberships->groups[label];
    unsigned parts = 0;
    for (size_t i = 0; i < memberships->kept; i++) {
        parts += memberships->groups[kept[i].cluster] == group ? kept[i].probability : 0;
    }
    double probability =
        (double)parts / UINT16_MAX + left_over(memberships, kept) * memberships->members[group];
    return fmin(probability, 1) / memberships->members[group];
}

bool dgc_finish_memberships(dgc_context *ctx, size_t vertices, const int32_t *labels,
                            const int32_t *pins, dgc_memberships *memberships) {
    memberships->members = dgc_alloc_zero(ctx, memberships->k, sizeof *memberships->members);
    double *confidence = dgc_alloc(ctx, vertices, sizeof *confidence);
    bool ok = memberships->members && confidence;
    for (size_t c = 0; ok && c < memberships->k; c++) {
        memberships->members[memberships->groups[c]] += 1;
    }
    size_t known = ok ? vertices : 0;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 4 * vertices))
    for (size_t v = 0; v < known; v++) {
        confidence[v] = labels[v] < 0          ? NAN
                        : pins && pins[v] >= 0 ? 1
                                               : confidence_of(memberships, v, (size_t)labels[v]);
    }
    double total = 0;
    double count = 0;
    for (size_t v = 0; v < known; v++) {
        total += labels[v] < 0 ? 0 : confidence[v];
        count += labels[v] >= 0;
    }
    memberships->confidence = confidence;
    memberships->expected_error = 1 - total / count;
    return ok;
}

void dgc_membership_probabilities(const dgc_memberships *memberships, size_t vertex, size_t label,
                                  double *probabilities) {
    size_t k = memberships->k;
    const dgc_kept_belief *kept = memberships->beliefs + vertex * memberships->kept;
    const dgc_label *groups = memberships->groups;
    memset(probabilities, 0, k * sizeof *probabilities);
    if (memberships->confidence[vertex] == 1) { /* as a pinned vertex is, whatever its group */
        probabilities[label] = 1;
        return;
    }
    double rest = left_over(memberships, kept);
    for (size_t c = 0; c < k; c++) {
        probabilities[groups[c]] += rest;
    }
    for (size_t i = 0; i < memberships->kept; i++) {
        probabilities[groups[kept[i].cluster]] += (double)kept[i].probability / UINT16_MAX;
    }
    /* No cluster's group has a higher number than its own, so this reads each before it is set. */
    for (size_t c = k; c-- > 0;) {
        probabilities[c] = probabilities[groups[c]] / memberships->members[groups[c]];
    }
    probabilities[label] = memberships->confidence[vertex]; /* to the last bit */
}

void dgc_memberships_release(dgc_memberships *memberships) {
    dgc_free(memberships->beliefs);
    dgc_free(memberships->groups);
    dgc_free(memberships->members);
    dgc_free(memberships->confidence);
    *memberships = (dgc_memberships){0};
}
