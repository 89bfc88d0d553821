#include "model/partners.h"

#include <math.h>

/* A cell with less than this share of its list's weight is too rare to be of use. One at no
 * more than chance's rate needs the second. */
#define LEAST_SHARE 0.002
#define LEAST_SHARE_AT_CHANCE 0.1

size_t dgc_elect(dgc_ballot *ballot, size_t most, float least, dgc_label *elected) {
    dgc_partner_list leaders;
    leaders.count = 0;
    for (size_t i = 0; i < ballot->count; i++) {
        dgc_label cluster = ballot->named[i];
        if (most > 0 && ballot->votes[cluster] > least) {
            dgc_rank_partner(&leaders, most, cluster, ballot->votes[cluster]);
        }
        ballot->votes[cluster] = 0;
    }
    ballot->count = 0;
    memcpy(elected, leaders.clusters, leaders.count * sizeof *elected);
    return leaders.count;
}

typedef struct listing {
    const dgc_flow *flow;
    const double *sent;
    const double *received;
    double total;
    dgc_partner_list *lists;
} listing;

static double rate_of(const listing *job, size_t from, size_t to) {
    return dgc_flow_at(job->flow, from, to) * job->total / (job->sent[from] * job->received[to]);
}

/* While a list is made, it holds each partner's merit: its weight, less where chance explains it.
 */
static void offer(const listing *job, dgc_partner_list *list, size_t partner, size_t from,
                  size_t to, double whole) {
    double rate = rate_of(job, from, to);
    double weight = dgc_flow_at(job->flow, from, to);
    if (rate > 1 || weight > LEAST_SHARE_AT_CHANCE * whole) {
        dgc_rank_partner(list, DGC_MOST_PARTNERS, partner, (float)(weight * rate / (1 + rate)));
    }
}

static void list_block(const void *data, const dgc_block *block) {
    const listing *job = data;
    size_t k = job->flow->k;
    dgc_partner_list *senders = job->lists;
    dgc_partner_list *receivers = job->lists + k;
    for (size_t c = block->begin; c < block->end; c++) {
        senders[c].count = receivers[c].count = 0;
        for (size_t to = 0; to < k; to++) {
            if (dgc_flow_at(job->flow, c, to) > LEAST_SHARE * job->sent[c]) {
                offer(job, &receivers[c], to, c, to, job->sent[c]);
            }
        }
    }
    for (size_t from = 0; from < k; from++) {
        for (size_t c = block->begin; c < block->end; c++) {
            if (dgc_flow_at(job->flow, from, c) > LEAST_SHARE * job->received[c]) {
                offer(job, &senders[c], from, from, c, job->received[c]);
            }
        }
    }
    for (size_t c = block->begin; c < block->end; c++) {
        for (size_t p = 0; p < senders[c].count; p++) {
            senders[c].votes[p] = log1pf((float)rate_of(job, senders[c].clusters[p], c));
        }
        for (size_t p = 0; p < receivers[c].count; p++) {
            receivers[c].votes[p] = log1pf((float)rate_of(job, c, receivers[c].clusters[p]));
        }
    }
}

bool dgc_list_partners(dgc_context *ctx, const dgc_flow *flow, dgc_partner_list *lists) {
    const size_t clusters_a_block = 128; /* whose columns of F are then read in long runs */
    size_t k = flow->k;
    double *margins = dgc_alloc(ctx, 2 * k, sizeof *margins);
    if (!margins) {
        return false;
    }
    dgc_flow_margins(flow, margins, margins + k);
    listing job = {flow, margins, margins + k, .lists = lists};
    for (size_t c = 0; c < k; c++) {
        job.total += margins[c];
    }
    dgc_for_blocks(ctx, (dgc_blocks){.count = k / clusters_a_block + 1, .items = k}, list_block,
                   &job);
    dgc_free(margins);
    return true;
}
