/* The steps from which the refined method makes its candidates. */
#ifndef DGC_METHOD_SEARCH_H
#define DGC_METHOD_SEARCH_H

#include "method/solve.h"

/* Five sweeps that add less than this share leave a few tenths of a percent to gain, which is what
 * the seeds differ by on a real graph. */
#define DGC_RISE_WHERE_RICH 0.02

/* What a candidate's beliefs say of how hard the graph is. */
typedef struct dgc_doubt {
    bool faint;     /* many vertices are unsure */
    bool contested; /* other merges were about as good */
    bool confused;  /* some clusters cannot be told apart */
    bool lopsided;  /* within clusters, vertices differ in the share that they send */
} dgc_doubt;

typedef struct dgc_search {
    dgc_run *run;
    dgc_context *ctx;
    const dgc_observed *observed; /* the run's, unless a start chooses the true weights */
    dgc_pool pool;
    dgc_clustering candidate; /* its flow is not kept up */
    size_t start_k;           /* its labels begin with so many clusters, up to twice the plan's k */
    bool is_random;           /* the candidate's labels hold no structure yet */
    dgc_posterior posterior;  /* of the candidate, while that is refined */
    /* NULL, or the best clustering so far, of which the candidate has the numbering. */
    const dgc_clustering *origin;
    bool hurries; /* the next offer expects clear clusters, and tries dgc_descend_greedily first */
    bool has_new_kind; /* an update met new vertices that fit no cluster */
    uint64_t draws;
    bool has_offer;
    dgc_cost cost;   /* of the best offer, which is in the run's state.current */
    dgc_doubt doubt; /* likewise */
    int repeats;     /* how many later offers were as good, to within rounding */
} dgc_search;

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

/* Ways to begin a candidate. Lloyd's algorithm starts from the clusters of `from` unless that is
 * NULL, and adds centres of its own up to k. A vertex then leaves its cluster only for a new one.
 */
bool dgc_search_from_points(dgc_search *search, const dgc_points *points,
                            const dgc_clustering *from, size_t k);
void dgc_search_from_random(dgc_search *search, size_t k);
void dgc_search_from(dgc_search *search, const dgc_clustering *clustering);

/* Halves each cluster. */
bool dgc_search_from_halves(dgc_search *search, const dgc_clustering *clustering, bool tied);

/* Cuts into thirds those clusters whose edges go round inside them, if any. */
bool dgc_search_from_thirds(dgc_search *search, const dgc_clustering *clustering);

/* Opens the candidate's posterior. */
bool dgc_search_believe(dgc_search *search, dgc_model_form form);

/* Refines the candidate down to k clusters, finishes it for the run's objective, and keeps it if it
 * is the best so far. */
bool dgc_search_offer(dgc_search *search, size_t k);

/* The same for the open posterior as it is numbered, with no merging. */
bool dgc_search_offer_posterior(dgc_search *search);

/* Offers a clustering of the true graph with no refining, after some other offer. */
bool dgc_search_offer_as_is(dgc_search *search, const dgc_clustering *clustering);

#endif
