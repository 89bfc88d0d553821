/* How the refined method refines its candidates, and keeps the best. */
#ifndef DGC_METHOD_SEARCH_H
#define DGC_METHOD_SEARCH_H

#include "method/candidates.h"

/* Five sweeps that add less than this share leave a few tenths of a percent to gain, which is what
 * the seeds differ by on a real graph. */
#define DGC_RISE_WHERE_RICH 0.02

/* Close it whether or not this succeeds. */
bool dgc_search_open(dgc_run *run, dgc_search *search);
void dgc_search_close(dgc_search *search);

static inline bool dgc_search_uses(const dgc_search *search, dgc_stage stage) {
    return !(search->run->plan.skipped_stages & stage);
}

/* The form of the model that refines the candidates, before a directed family restricts it. */
dgc_model_form dgc_search_form(const dgc_run *run);

/* How many clusters to look for on the way to k. */
size_t dgc_overclustered_k(const dgc_search *search, size_t k);

/* Opens the candidate's posterior. */
bool dgc_search_believe(dgc_search *search, dgc_model_form form);

/* The same, but if the open posterior has one rate between all clusters, the new one keeps to that
 * until its `must_share` is cleared. Its spare rates would otherwise fit noise. */
bool dgc_search_believe_as_before(dgc_search *search, dgc_model_form form);

/* Refines the candidate down to k clusters, finishes it for the run's objective, and keeps it if it
 * is the best so far. */
bool dgc_search_offer(dgc_search *search, size_t k);

/* The same for the open posterior as it is numbered, with no merging. */
bool dgc_search_offer_posterior(dgc_search *search);

/* Offers a clustering of the true graph with no refining, after some other offer. */
bool dgc_search_offer_as_is(dgc_search *search, const dgc_clustering *clustering);

#endif
