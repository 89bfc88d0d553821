/* The steps from which the refined method makes its candidates. Each works on `candidate`, and all
 * but the offer see the weights of `model`. */
#ifndef DGC_METHOD_SEARCH_H
#define DGC_METHOD_SEARCH_H

#include "method/solve.h"

typedef struct dgc_search {
    dgc_run *run;
    dgc_context *ctx;
    const dgc_csr *model; /* the tempered graph, unless a start chooses the true one */
    dgc_pool pool;
    dgc_clustering candidate; /* with room for twice the plan's k */
    uint64_t draws;
    bool has_offer;
    dgc_cost cost; /* of the best offer, which is in the run's state.current */
} dgc_search;

/* Close it whether or not this succeeds. */
bool dgc_search_open(dgc_run *run, dgc_search *search);
void dgc_search_close(dgc_search *search);

static inline bool dgc_search_uses(const dgc_search *search, dgc_stage stage) {
    return !(search->run->plan.skipped_stages & stage);
}

/* How many clusters to look for on the way to k. Too many are easily merged, whereas two true
 * clusters that start as one tend to stay so. */
size_t dgc_overclustered_k(const dgc_search *search, size_t k);

/* Ways to begin a candidate. */
bool dgc_search_from_points(dgc_search *search, const dgc_points *points, size_t k);
bool dgc_search_from_random(dgc_search *search, size_t k);
bool dgc_search_from(dgc_search *search, const dgc_clustering *clustering);

/* Halves each cluster, if there are not too many to merge again. */
bool dgc_search_split(dgc_search *search);

/* A few sweeps of the block model: enough to tell which clusters belong together. If it is to
 * be settled next, `k` says at how many. With 0 it stays a clustering in its own right. */
bool dgc_search_sketch(dgc_search *search, size_t k);

/* Merges down to k clusters, and sweeps until converged. */
bool dgc_search_settle(dgc_search *search, size_t k);

/* Finishes the candidate for the run's objective, and keeps it if it is the best so far. */
bool dgc_search_offer(dgc_search *search);

/* The same for a clustering of the true graph, with no finishing. */
bool dgc_search_offer_as_is(dgc_search *search, const dgc_clustering *clustering);

#endif
