/* One search of the refined method: its candidate, and the best that it has been offered. */
#ifndef DGC_METHOD_SEARCH_STATE_H
#define DGC_METHOD_SEARCH_STATE_H

#include "method/solve.h"

/* What a candidate's beliefs say of how hard the graph is. */
typedef struct dgc_doubt {
    bool faint;          /* many vertices are unsure */
    bool contested;      /* other merges were about as good */
    bool confused;       /* some clusters cannot be told apart */
    bool vague;          /* far more are unsure than makes it faint */
    bool lopsided;       /* within clusters, vertices differ in the share that they send */
    bool lacks_clusters; /* the labels alone paid for fewer than k */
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
    /* If positive, it then lets the beliefs part the clusters whose mean degree is less. */
    double closer_below;
    bool has_parted;   /* the clusters that its starts had joined */
    bool has_new_kind; /* an update met new vertices that fit no cluster */
    uint64_t draws;
    bool has_offer;
    dgc_cost cost;   /* of the best offer, which is in the run's state.current */
    dgc_doubt doubt; /* likewise */
    int repeats;     /* how many later offers were as good, to within rounding */
} dgc_search;

#endif
