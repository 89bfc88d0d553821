/* For each cluster, the few that it mostly exchanges edges with. Among many clusters most of F is
 * empty or background, so these lists say where a vertex may belong and which clusters are alike.
 */
#ifndef DGC_MODEL_PARTNERS_H
#define DGC_MODEL_PARTNERS_H

#include "graph/flow.h"

#include <float.h>
#include <string.h>

enum {
    DGC_MOST_PARTNERS = 16
};

typedef struct dgc_partner_list {
    uint32_t count;
    dgc_label clusters[DGC_MOST_PARTNERS]; /* the closest first */
    /* log(1 + R), for the rate R of the pair: about what one such edge says for the partner. */
    float votes[DGC_MOST_PARTNERS];
} dgc_partner_list;

/* Puts a cluster in its place in a list of at most `most`, by falling votes. */
static inline void dgc_rank_partner(dgc_partner_list *list, size_t most, size_t cluster,
                                    float votes) {
    if (list->count == most && votes <= list->votes[most - 1]) {
        return;
    }
    list->count += list->count < most;
    size_t place = list->count - 1;
    for (; place > 0 && list->votes[place - 1] < votes; place--) {
        list->votes[place] = list->votes[place - 1];
        list->clusters[place] = list->clusters[place - 1];
    }
    list->votes[place] = votes;
    list->clusters[place] = (dgc_label)cluster;
}

/* Sets 2k lists: for each cluster those that send to it, and then those that it sends to. O(k^2).
 */
bool dgc_list_partners(dgc_context *ctx, const dgc_flow *flow, dgc_partner_list *lists);

/* A count of the votes for each cluster. */
typedef struct dgc_ballot {
    float *votes;
    dgc_label *named;
    size_t count;
} dgc_ballot;

static inline size_t dgc_ballot_bytes(size_t k) {
    return (k + 1) * (sizeof(float) + sizeof(dgc_label));
}

/* Room that an emptied ballot has left is not `fresh`, and needs no clearing. */
static inline dgc_ballot dgc_open_ballot(void *room, size_t k, bool fresh) {
    float *votes = fresh ? memset(room, 0, k * sizeof *votes) : room;
    return (dgc_ballot){votes, (dgc_label *)(votes + k + 1), 0};
}

/* Adds the votes of so much weight for the first `depth` partners of a list. */
static inline void dgc_cast_votes(dgc_ballot *ballot, const dgc_partner_list *list, size_t depth,
                                  float weight) {
    size_t count = list->count < depth ? list->count : depth;
    for (size_t p = 0; p < count; p++) {
        dgc_label cluster = list->clusters[p];
        ballot->named[ballot->count] = cluster;
        ballot->count += ballot->votes[cluster] == 0;
        ballot->votes[cluster] += weight * list->votes[p] + FLT_MIN; /* so it is named once */
    }
}

/* Keeps a cluster from being elected. Call it once all votes are cast. */
static inline void dgc_bar_from_ballot(const dgc_ballot *ballot, size_t cluster) {
    ballot->votes[cluster] = 0;
}

/* Lists the clusters with most votes above `least`, at most DGC_MOST_PARTNERS, and empties the
 * ballot. */
size_t dgc_elect(dgc_ballot *ballot, size_t most, float least, dgc_label *elected);

#endif
